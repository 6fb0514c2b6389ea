//! What a match consists of.

use std::ops::Range;

use crate::tree::{PartId, Position};

/// For each hole, the code at its first occurrence, or none if the hole is not bound.
pub type Captures = Vec<Option<Range<Position>>>;

/// One match. Every range is a run of siblings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub run: Range<Position>,
    pub captures: Captures,
    /// The code that the pattern allows but does not mention, each with the part that allows it.
    pub unsaid: Vec<(PartId, Range<Position>)>,
}
