//! Near matches: Selkow's 1-degree edit distance, and the block matching of section 3.1 of Renc's
//! thesis, "Automata Approach to Approximate Tree Pattern Matching".
//!
//! A pattern is [`Prepared`] once for a [`Tolerance`], and a tree has its [`Sizes`] counted once.
//! Together they rule out most nodes. A [`NearSearch`] tries the other nodes of its [`Subject`], and
//! gives each match with its [`Edit`]s: the [`Change`]s by which the code differs from the pattern.
//!
//! The thesis's automaton follows every sequence of edits on its own. Here each is an *alignment*.
//! Alignments that stand at the same place with the same repeated holes are merged, and the
//! cheapest goes on.

mod aligner;
mod alignment;
mod edit;
mod leaves;
mod measures;
mod memory;
mod prepared;
mod search;
mod sizes;
mod subject;
mod terms;

#[cfg(test)]
pub use edit::NearMatch;
pub use edit::{Change, Edit};
pub use prepared::{Prepared, Tolerance};
pub use search::NearSearch;
pub use sizes::Sizes;
pub use subject::Subject;
