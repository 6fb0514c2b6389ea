//! A profile resolved against its parser: what to do with each kind of node, by number.

use super::labels;
use super::profile::Profile;
use super::role::RoleSet;
use super::selector::{KindName, Selector};
use crate::tree::{Alphabet, Label, Sort};

/// The index of a kind. Errors, missing nodes and foreign tokens come after the parser's own kinds.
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
    /// Whether the parser may have misread a node of this kind.
    pub is_suspect: bool,
    /// For an operator, how it binds. An entry with a token holds only for nodes with that child.
    pub pulls: Vec<(Option<KindId>, Pull)>,
    pub can_be_operand: bool,
    pub is_see_through: bool,
    pub is_atom: bool,
}

/// The power with which an operator holds the operand on each side. It has none where it takes none.
#[derive(Clone, Copy, Debug)]
pub struct Pull {
    pub left: Option<u8>,
    pub right: Option<u8>,
}

impl Kind {
    /// How a node of this kind with these children binds, if it is an operator.
    pub fn pull(&self, children: impl Iterator<Item = KindId>) -> Option<Pull> {
        if let [(None, pull)] = self.pulls[..] {
            return Some(pull);
        }
        if self.pulls.is_empty() {
            return None;
        }
        let with = |wanted| self.pulls.iter().find(|(token, _)| *token == wanted);
        let mut by_token = children.filter_map(|child| with(Some(child)));
        let (_, pull) = by_token.next().or_else(|| with(None))?;
        Some(*pull)
    }
}

#[derive(Debug)]
pub struct Grammar {
    pub parser: tree_sitter::Language,
    pub profile: &'static Profile,
    pub kinds: Vec<Kind>,
    pub alphabet: Alphabet,
    pub error: KindId,
    pub missing: KindId,
    /// A restored token that the grammar lacks. Its label is its text.
    pub foreign_token: KindId,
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
            foreign_token: KindId(own_kinds + 2),
        }
    }

    pub fn kind(&self, id: KindId) -> &Kind {
        &self.kinds[usize::from(id.0)]
    }

    /// The named kind with this name. The kind of errors stands for one that the grammar lacks.
    pub fn named(&self, name: &str) -> KindId {
        match self.parser.id_for_node_kind(name, true) {
            0 => self.error,
            id => KindId(id.min(self.error.0)),
        }
    }

    /// The kind of the token with this text.
    pub fn token(&self, text: &str) -> KindId {
        match self.parser.id_for_node_kind(text, false) {
            0 => self.foreign_token,
            id => KindId(id.min(self.error.0)),
        }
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
    for name in ["MISSING", "TOKEN"] {
        let is_named = false;
        names.push(KindName { name, is_named });
    }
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
        let operators = &self.profile.operators;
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
            is_suspect: tree.suspects.mention(kind),
            pulls: Vec::new(),
            can_be_operand: kind.is_named && !operators.no_operands.mention(kind),
            is_see_through: operators.see_through.mention(kind),
            is_atom: operators.atoms.mention(kind),
        };
        if kind.is_named {
            resolved.roles = self.profile.roles.of(kind.name);
            resolved.exceptions = self.exceptions(kind.name);
            resolved.pulls = self.pulls(kind);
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

    /// Each level has two powers. The greater goes to the side that wins among equals.
    fn pulls(&self, kind: KindName<'_>) -> Vec<(Option<KindId>, Pull)> {
        let mut pulls = Vec::new();
        for (rank, level) in (1..).zip(&self.profile.operators.levels) {
            let weak = Some(2 * rank);
            let strong = Some(2 * rank + 1);
            for (selectors, left, right) in [
                (&level.left, weak, strong),
                (&level.right, strong, weak),
                (&level.prefix, None, weak),
                (&level.postfix, weak, None),
            ] {
                let pull = Pull { left, right };
                for selector in selectors.iter() {
                    if selector.parent.as_deref() == Some(kind.name) {
                        pulls.extend(self.ids_of(selector).map(|token| (Some(token), pull)));
                    } else if selector.kind() == Some(kind) {
                        pulls.push((None, pull));
                    }
                }
            }
        }
        pulls
    }

    /// The numbers of the kind that a selector names.
    fn ids_of(&self, selector: &Selector) -> impl Iterator<Item = KindId> {
        let numbered = (0..).zip(&self.names);
        let named = numbered.filter(|&(_, &name)| selector.kind() == Some(name));
        named.map(|(id, _)| KindId(id))
    }

    fn exceptions(&self, parent: &str) -> Vec<(KindId, Treatment)> {
        let mut exceptions = Vec::new();
        for &(selector, treatment) in &self.treatments {
            if selector.parent.as_deref() == Some(parent) {
                exceptions.extend(self.ids_of(selector).map(|child| (child, treatment)));
            }
        }
        exceptions
    }
}
