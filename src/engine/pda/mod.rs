//! The pushdown automaton of Lahoda and Žďárek, "Simple Tree Pattern Matching for Trees in the
//! Prefix Bar Notation": all patterns at once, in one pass. `docs/algorithms.md` has an example.
//!
//! The [`Automaton`] is nondeterministic. It is built once, and all threads share it. It can be
//! simulated on sets of states, but a search goes through a [`Cache`], one for each thread, which
//! remembers the transitions between those sets. [`Activity`] tells how large the sets were.

mod automaton;
mod builder;
mod cache;
mod dot;
mod simulation;

pub use automaton::Automaton;
pub use cache::Cache;
pub use simulation::Activity;
