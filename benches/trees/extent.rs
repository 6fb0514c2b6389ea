//! What a judge says of one node.

use std::ops::{Range, RangeInclusive};

/// A node's bytes. Where the parsers may differ only in the comments or the terminator that they
/// count to it, there are several starts or ends.
pub struct Extent {
    pub starts: RangeInclusive<usize>,
    pub ends: RangeInclusive<usize>,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// An expression or a statement. We must have it.
    Node,
    /// The same, with an operator.
    Operation,
    /// An operation that we may have, though the judge has no node for it: the `a and b` of
    /// `a and b and c`.
    Implied,
    /// Text in which the judge knows no positions.
    Unjudged,
}

impl Extent {
    pub fn fits(&self, range: &Range<usize>) -> bool {
        self.starts.contains(&range.start) && self.ends.contains(&range.end)
    }

    pub fn narrowest(&self) -> Range<usize> {
        *self.starts.end()..*self.ends.start()
    }
}
