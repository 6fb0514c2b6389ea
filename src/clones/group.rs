//! The clones that a search finds.

use crate::tree::Span;

/// Copies of the same code.
#[derive(Debug)]
pub struct CloneGroup {
    /// The size of each copy, without the nodes of imports.
    pub nodes: u32,
    /// There are at least two. They are in order, and do not overlap.
    pub members: Vec<CloneMember>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CloneMember {
    /// An index into the digests.
    pub file: usize,
    pub span: Span,
}

impl CloneGroup {
    /// The nodes that would go if one copy served for all.
    pub fn saving(&self) -> u64 {
        u64::from(self.nodes) * (self.members.len() as u64 - 1)
    }
}
