//! Matchers over linear trees. They know nothing of languages, files or output.
//!
//! The pushdown automaton finds the nodes that have a pattern's shape. At those nodes alone, the
//! binder finds the captures and compares repeated holes.

mod binder;
#[cfg(test)]
mod naive;
pub mod pda;
#[cfg(test)]
mod tests;

pub use binder::{Binder, Binding, Miss, TooMuchWork};

use crate::tree::Position;

/// A node that has the shape of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub node: Position,
    /// The pattern's index among those that the engine was built from.
    pub pattern: usize,
}
