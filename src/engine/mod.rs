//! Matchers over linear trees. They know nothing of languages, files or output.
//!
//! An engine finds the nodes that have a pattern's shape. At those nodes alone, the
//! binder finds the captures and compares repeated holes.

pub mod approximate;
mod backward;
mod binder;
mod fixed;
mod forward;
#[cfg(test)]
pub mod naive;
pub mod pda;
mod planner;
mod subtree;
#[cfg(test)]
pub mod tests;

pub use binder::{Binder, Binding, Miss, TooMuchWork};
pub use fixed::{Cover, Piece, Prefix, covers};
pub use planner::{Engine, Plan};

use crate::tree::Position;

/// A node that has the shape of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub node: Position,
    /// The pattern's index among those that the engine was built from.
    pub pattern: usize,
}
