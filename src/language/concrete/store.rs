//! The array that holds a concrete tree.

use crate::language::grammar::{Grammar, KindId};
use crate::language::id::Language;
use crate::language::profile::Profile;
use crate::tree::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) const ROOT: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub kind: KindId,
    /// The parser's number for its field in its parent, or 0.
    pub field: u16,
    pub span: Span,
    /// The root is its own parent.
    pub parent: NodeId,
    /// The first later node that is no descendant.
    pub after: NodeId,
}

/// The root of a macro argument that was parsed as code. The order of the fields sorts grafts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Graft {
    pub token_tree: NodeId,
    pub start: u32,
    pub root: NodeId,
}

#[derive(Debug)]
pub struct Concrete {
    language: Language,
    pub(super) grammar: &'static Grammar,
    pub(super) entries: Vec<Entry>,
    /// Sorted, once the linear tree is complete.
    pub(super) grafts: Vec<Graft>,
    /// Whether the parser had to skip or invent text.
    pub has_errors: bool,
    /// Whether to copy the nodes' fields. They cost a tenth of the walk, and few searches need them.
    pub wants_fields: bool,
}

impl Concrete {
    pub(in crate::language) fn new(language: Language, grammar: &'static Grammar) -> Self {
        Self {
            language,
            grammar,
            entries: Vec::new(),
            grafts: Vec::new(),
            has_errors: false,
            wants_fields: true,
        }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn profile(&self) -> &'static Profile {
        self.grammar.profile
    }

    /// The id that the next new entry gets.
    pub(super) fn next_id(&self) -> NodeId {
        NodeId(self.entries.len() as u32)
    }

    pub(super) fn grafts_of(&self, token_tree: NodeId) -> &[Graft] {
        let start = self
            .grafts
            .partition_point(|graft| graft.token_tree < token_tree);
        let later = &self.grafts[start..];
        &later[..later.partition_point(|graft| graft.token_tree == token_tree)]
    }
}
