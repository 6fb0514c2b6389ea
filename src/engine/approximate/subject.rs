//! What a near search needs to know about the code.

use super::sizes::Sizes;
use crate::tree::{GuardId, Label, LinearTree, Position, Span};

/// A tree to search.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub tree: &'a LinearTree,
    pub sizes: &'a Sizes,
    /// Whether a guard holds for a node.
    pub guard: &'a dyn Fn(GuardId, Position) -> bool,
    /// The other labels that a guarded leaf may have.
    pub synonyms: &'a [(GuardId, Label)],
    /// Whether code was left out of these bytes. What is left then counts as equal to any code.
    pub has_gap: &'a dyn Fn(Span) -> bool,
}
