//! A file's tree in an index, and what it can tell.

use std::sync::Arc;

use super::load::TreeCache;
use crate::index::{Regions, Segment, SegmentView, TreeRecord};
use crate::syntax::Syntax;

/// A segment of an index, with the places where the patterns may match in it.
pub struct SearchedSegment {
    pub segment: Segment,
    /// None if something may be found where no pattern matches.
    pub regions: Option<Regions>,
}

#[derive(Clone)]
pub struct Stored {
    pub segment: Arc<SearchedSegment>,
    pub tree: TreeRecord,
    /// The hash of the bytes that it was made from.
    pub content: u64,
}

impl Stored {
    pub fn view(&self) -> SegmentView<'_> {
        self.segment.segment.view()
    }
}

impl TreeCache for Stored {
    fn restore(&self, _: &str, syntax: &mut Syntax) -> bool {
        syntax.concrete.unpack(self.view().concrete(self.tree))
    }
}

/// What a stored tree says of its file, before the file is read.
pub enum StoredAnswer<T> {
    /// Nothing matches, so the file need not be read.
    Nothing,
    Matches(T),
    /// Only the text, or its concrete tree, can tell.
    Unknown,
}

/// What an index has for a file that has been read.
pub enum Indexed<'s, T> {
    No,
    Matches(T),
    /// Its trees, in which the matches are still to be found.
    Trees(&'s Stored),
}

impl<'s, T> Indexed<'s, T> {
    pub fn trees(&self) -> Option<&'s dyn TreeCache> {
        match self {
            Self::Trees(stored) => Some(*stored),
            Self::No | Self::Matches(_) => None,
        }
    }
}
