//! Matchers over linear trees. They know nothing of languages, files or output.
//!
//! Exact matching has two stages. First an [`Engine`] proposes [`Candidate`]s: the nodes that may
//! have a pattern's shape. It may propose too many, but must miss none. Then the [`Binder`] decides
//! at those nodes alone. It compares repeated holes, asks the guards, and gives a [`Binding`] with
//! the captures.
//!
//! The general engine is the pushdown automaton in [`pda`], which reads whole patterns. The other
//! three, `subtree`, `forward` and `backward`, search for *fragments*: the parts of a pattern that
//! have a fixed shape, as lists of [`Piece`]s. [`covers()`] finds the fragments, for the index too,
//! and a [`Plan`] runs one of the three on them.
//!
//! [`approximate`] finds near matches, in one search and without the binder.
//! `docs/algorithms.md` explains the exact engines with examples.

pub mod approximate;
mod backward;
mod binder;
mod binding;
mod candidate;
mod covers;
mod forward;
mod fragments;
pub mod pda;
mod planner;
mod prefix;
mod subtree;
#[cfg(test)]
pub mod tests;

pub use binder::{Binder, Miss, TooMuchWork};
pub use binding::Binding;
pub use candidate::Candidate;
pub use covers::covers;
pub use fragments::{Cover, Fragment, Piece, subpattern_end};
pub use planner::{Engine, Plan};
pub use prefix::Prefix;
