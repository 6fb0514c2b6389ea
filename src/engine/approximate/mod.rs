//! Near matches: Selkow's 1-degree edit distance, and the block matching of section 3.1 of Renc's
//! thesis, "Automata Approach to Approximate Tree Pattern Matching".
//!
//! The thesis's automaton follows every sequence of edits on its own. Here runs that stand at the
//! same place with the same repeated holes are merged, and the cheapest goes on.

mod bounds;
mod runs;
mod search;

pub use bounds::{Prepared, Sizes};
pub use search::{NearSearch, Subject};

use std::ops::Range;

use super::Binding;
use crate::tree::{Position, TermId};

/// How far code may be from a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tolerance {
    pub distance: u32,
    /// Children before and after those that the pattern names are free.
    pub block: bool,
}

#[derive(Clone, Debug)]
pub struct NearMatch {
    pub binding: Binding,
    /// In the order of the code. Their costs add up to the least distance.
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
    /// The siblings concerned. For what is missing, the empty run at its place.
    pub run: Range<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The node has another label than the term.
    Relabelled(TermId),
    /// The pattern has nothing for this.
    Extra,
    /// The code has nothing for the term.
    Missing(TermId),
    /// The term is a repeated hole, which stands for other code elsewhere.
    Unequal(TermId),
}
