//! Repeated subtrees and repeated runs of statements, across files. This module knows nothing of
//! flags or output formats.

mod digest;
mod maximal;
mod repeats;

pub use digest::{Digest, Digester};

use crate::tree::Span;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub min_nodes: u32,
    /// Whether copies may differ by a consistent renaming.
    pub renamed: bool,
}

/// Copies of the same code.
#[derive(Debug)]
pub struct Group {
    /// In each copy, without those of imports.
    pub nodes: u32,
    /// In order, and apart.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// An index into the digests.
    pub file: usize,
    pub span: Span,
}

impl Group {
    /// The nodes that would go if one copy served for all.
    pub fn saving(&self) -> u64 {
        u64::from(self.nodes) * (self.members.len() as u64 - 1)
    }
}

/// The maximal groups, the largest saving first. The digests are all from one `Digester`.
pub fn find(files: &[Digest], options: Options) -> Vec<Group> {
    let mut groups = maximal::outermost(repeats::find(files, options.min_nodes));
    groups.sort_unstable_by_key(|group| {
        (
            std::cmp::Reverse((group.saving(), group.nodes)),
            group.members[0],
            group.members[1],
        )
    });
    groups
}
