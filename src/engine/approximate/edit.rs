//! A near match, and how it differs from the pattern.

use std::ops::Range;

use crate::engine::binding::Binding;
use crate::tree::{Position, TermId};

#[derive(Clone, Debug)]
pub struct NearMatch {
    pub binding: Binding,
    /// The edits in the order of the code. Their costs add up to the least distance.
    pub edits: Vec<Edit>,
}

impl NearMatch {
    pub fn distance(&self) -> u32 {
        self.edits.iter().map(|edit| edit.cost).sum()
    }
}

/// One way in which code differs from a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub change: Change,
    pub cost: u32,
    /// The siblings concerned. For what is missing, this is the empty run at its place.
    pub run: Range<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The node has another label than the term.
    Relabelled(TermId),
    /// The pattern has nothing for the code.
    Extra,
    /// The code has nothing for the term.
    Missing(TermId),
    /// The term is a repeated hole, which stands for other code elsewhere.
    Unequal(TermId),
}
