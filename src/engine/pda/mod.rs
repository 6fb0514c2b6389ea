//! The pushdown automaton of Lahoda and Žďárek, "Simple Tree Pattern Matching for Trees in the
//! Prefix Bar Notation": all patterns at once, in one pass. `docs/algorithms.md` has an example.

mod automaton;
mod cache;
mod dot;
mod simulation;

pub use automaton::Automaton;
pub use cache::Cache;
pub use simulation::Activity;
