//! A profile resolved against its parser: what to do with each kind of node, by number.

use super::labels;
use super::profile::Profile;
use super::role::RoleSet;
use super::selector::{KindName, Selector};
use crate::tree::{Alphabet, Label, Sort};

/// The index of a kind. Errors and missing nodes come after the parser's own kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KindId(pub u16);

/// What becomes of a node in the linear tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// A comment or the like. It is left out.
    Trivia,
    /// It is left out, because the parent's label implies it.
    Punctuation,
    /// A leaf that no hole can stand for.
    Token,
    /// A leaf that a hole can stand for.
    Word,
    /// An inner node, or a word if it has no children.
    Named,
    /// Its children take its place.
    Spliced,
    /// It is replaced by its value.
    String,
    /// The dialect shapes it.
    TokenTree,
}

#[derive(Debug)]
pub struct Kind {
    pub name: String,
    pub is_named: bool,
    pub treatment: Treatment,
    pub roles: RoleSet,
    /// The label of an inner node or a token of this kind.
    pub label: Label,
    /// The children that get another treatment under this kind than elsewhere.
    pub exceptions: Vec<(KindId, Treatment)>,
    pub is_transparent: bool,
    pub is_reshaped: bool,
    pub is_apart: bool,
    /// Whether the profile has a rule on commas, grouping or hidden text that may apply.
    pub is_irregular: bool,
}

#[derive(Debug)]
pub struct Grammar {
    pub parser: tree_sitter::Language,
    pub profile: &'static Profile,
    pub kinds: Vec<Kind>,
    pub alphabet: Alphabet,
    pub error: KindId,
    pub missing: KindId,
}

impl Grammar {
    pub fn new(parser: tree_sitter::Language, profile: &'static Profile) -> Self {
        let own_kinds = parser.node_kind_count() as u16;
        let resolver = Resolver {
            profile,
            names: kind_names(&parser),
            treatments: treatments(profile),
        };
        let mut alphabet = Alphabet::default();
        let mut kinds = Vec::new();
        for &name in &resolver.names {
            kinds.push(resolver.kind(name, &mut alphabet));
        }
        Self {
            parser: parser.clone(),
            profile,
            kinds,
            alphabet,
            error: KindId(own_kinds),
            missing: KindId(own_kinds + 1),
        }
    }

    pub fn kind(&self, id: KindId) -> &Kind {
        &self.kinds[usize::from(id.0)]
    }
}

/// The kinds by number. One that never shows in a tree has an empty name.
fn kind_names(parser: &tree_sitter::Language) -> Vec<KindName<'_>> {
    let mut names = Vec::new();
    for id in 0..parser.node_kind_count() as u16 {
        let is_visible = parser.node_kind_is_visible(id);
        let name = match parser.node_kind_for_id(id) {
            Some(name) if is_visible => name,
            _ => "",
        };
        let is_named = is_visible && parser.node_kind_is_named(id);
        names.push(KindName { name, is_named });
    }
    names.push(KindName {
        name: labels::ERROR,
        is_named: true,
    });
    names.push(KindName {
        name: "MISSING",
        is_named: false,
    });
    names
}

/// Each selector that gives a treatment. The first that fits a node decides.
fn treatments(profile: &Profile) -> Vec<(&Selector, Treatment)> {
    let tree = &profile.tree;
    let lists = [
        (&tree.trivia, Treatment::Trivia),
        (&tree.punctuation, Treatment::Punctuation),
        (&tree.tokens, Treatment::Token),
        (&tree.words, Treatment::Word),
        (&tree.spliced, Treatment::Spliced),
        (&tree.strings, Treatment::String),
        (&tree.token_trees, Treatment::TokenTree),
    ];
    let mut all = Vec::new();
    for (selectors, treatment) in lists {
        all.extend(selectors.iter().map(|selector| (selector, treatment)));
    }
    all
}

struct Resolver<'a> {
    profile: &'a Profile,
    names: Vec<KindName<'a>>,
    treatments: Vec<(&'a Selector, Treatment)>,
}

impl Resolver<'_> {
    fn kind(&self, kind: KindName<'_>, alphabet: &mut Alphabet) -> Kind {
        let tree = &self.profile.tree;
        let mut resolved = Kind {
            name: kind.name.to_owned(),
            is_named: kind.is_named,
            treatment: self.treatment(kind),
            roles: RoleSet::default(),
            label: self.label(kind, alphabet),
            exceptions: Vec::new(),
            is_transparent: tree.transparent.mention(kind),
            is_reshaped: tree.reshaped.mention(kind),
            is_apart: self.profile.pattern.apart.mention(kind),
            is_irregular: tree.lone_comma.mention(kind)
                || tree.hidden_text.mention(kind)
                || tree.grouping.kinds.mention(kind),
        };
        if kind.is_named {
            resolved.roles = self.profile.roles.of(kind.name);
            resolved.exceptions = self.exceptions(kind.name);
        }
        resolved
    }

    fn label(&self, kind: KindName<'_>, alphabet: &mut Alphabet) -> Label {
        if kind.is_named {
            alphabet.intern(Sort::Kind, self.profile.tree.label_of(kind.name))
        } else {
            alphabet.intern(Sort::Token, kind.name)
        }
    }

    fn treatment(&self, kind: KindName<'_>) -> Treatment {
        for &(selector, treatment) in &self.treatments {
            if selector.parent.is_none() && selector.kind() == Some(kind) {
                return treatment;
            }
        }
        if kind.is_named {
            Treatment::Named
        } else {
            Treatment::Token
        }
    }

    fn exceptions(&self, parent: &str) -> Vec<(KindId, Treatment)> {
        let mut exceptions = Vec::new();
        for &(selector, treatment) in &self.treatments {
            if selector.parent.as_deref() != Some(parent) {
                continue;
            }
            for (id, &child) in (0..).zip(&self.names) {
                if selector.kind() == Some(child) {
                    exceptions.push((KindId(id), treatment));
                }
            }
        }
        exceptions
    }
}
