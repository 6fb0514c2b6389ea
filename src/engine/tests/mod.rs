//! The engines against the oracle, on the papers' examples and on seeded random input.
//!
//! `notation` reads trees and patterns from short strings, and `random` makes such strings. `oracle`
//! says what matches, by the definition. The other files hold the tests. Those of the index use the
//! same three.

mod automaton;
mod fragments;
mod near;
mod notation;
mod oracle;
mod papers;
pub mod random;
mod selkow;
mod trees;

pub use notation::{alphabet, pattern, ranked, tree};
pub use oracle::matching;
