//! What an engine hands to the binder.

use crate::tree::Position;

/// A node at which a pattern may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub node: Position,
    /// The pattern's index among those that the engine was built from.
    pub pattern: usize,
}
