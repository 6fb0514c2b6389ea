//! A profile resolved against its parser: what to do with each kind of node, by number.

use super::profile::Profile;
use super::selector::{Selector, Selectors};
use crate::tree::{Alphabet, Label, Sort};

/// The index of a kind. Errors and missing nodes come after the parser's own kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KindId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Trivia,
    Punctuation,
    Token,
    Word,
    /// An inner node, or a word if it has no children.
    Named,
    Spliced,
    String,
    TokenTree,
}

#[derive(Debug)]
pub struct Kind {
    pub name: String,
    pub named: bool,
    pub role: Role,
    /// The label of an inner node or a token of this kind.
    pub label: Label,
    /// The children that have another role under this kind.
    pub exceptions: Vec<(KindId, Role)>,
    pub transparent: bool,
    pub reshaped: bool,
    pub is_apart: bool,
    /// Whether the profile has a rule on commas or hidden text that may apply.
    pub irregular: bool,
}

#[derive(Debug)]
pub struct Grammar {
    pub parser: tree_sitter::Language,
    pub kinds: Vec<Kind>,
    pub alphabet: Alphabet,
    pub error: KindId,
    pub missing: KindId,
}

impl Grammar {
    pub fn new(parser: tree_sitter::Language, profile: &Profile) -> Self {
        let tree = &profile.tree;
        let count = parser.node_kind_count() as u16;
        let own = (0..count).map(|id| match parser.node_kind_is_visible(id) {
            true => (
                parser.node_kind_for_id(id).unwrap_or_default(),
                parser.node_kind_is_named(id),
            ),
            false => ("", false),
        });
        let names: Vec<_> = own.chain([("ERROR", true), ("MISSING", false)]).collect();
        let roles = [
            (&tree.trivia, Role::Trivia),
            (&tree.punctuation, Role::Punctuation),
            (&tree.tokens, Role::Token),
            (&tree.words, Role::Word),
            (&tree.spliced, Role::Spliced),
            (&profile.strings.kinds, Role::String),
            (&tree.token_trees, Role::TokenTree),
        ];
        let rules: Vec<_> = roles
            .iter()
            .flat_map(|&(selectors, role)| selectors.0.iter().map(move |selector| (selector, role)))
            .collect();
        let mut alphabet = Alphabet::default();
        let kinds = names.iter().map(|&(name, named)| {
            let is_listed = |selectors: &Selectors| {
                selectors
                    .0
                    .iter()
                    .any(|selector| names_kind(selector, (name, named)))
            };
            let rule = rules.iter().find(|(selector, _)| {
                selector.parent.is_none() && names_kind(selector, (name, named))
            });
            let exceptions = rules
                .iter()
                .filter(|(selector, _)| named && selector.parent.as_deref() == Some(name))
                .flat_map(|&(selector, role)| {
                    (0..)
                        .zip(&names)
                        .filter(|&(_, &child)| names_kind(selector, child))
                        .map(move |(id, _)| (KindId(id), role))
                });
            let shared = tree
                .labels
                .iter()
                .find(|(_, kinds)| named && kinds.iter().any(|kind| kind == name));
            Kind {
                name: name.to_owned(),
                named,
                role: rule.map_or(
                    if named { Role::Named } else { Role::Token },
                    |&(_, role)| role,
                ),
                label: alphabet.intern(
                    if named { Sort::Kind } else { Sort::Token },
                    shared.map_or(name, |(label, _)| label),
                ),
                exceptions: exceptions.collect(),
                transparent: is_listed(&tree.transparent),
                reshaped: is_listed(&tree.reshaped),
                is_apart: is_listed(&profile.pattern.apart),
                irregular: [&tree.lone_comma, &tree.hidden_text, &tree.grouping.kinds]
                    .into_iter()
                    .any(is_listed),
            }
        });
        Self {
            kinds: kinds.collect(),
            alphabet,
            error: KindId(count),
            missing: KindId(count + 1),
            parser,
        }
    }

    pub fn kind(&self, id: KindId) -> &Kind {
        &self.kinds[usize::from(id.0)]
    }
}

fn names_kind(selector: &Selector, (name, named): (&str, bool)) -> bool {
    selector
        .kind
        .as_ref()
        .is_some_and(|kind| kind.0 == name && kind.1 == named)
}
