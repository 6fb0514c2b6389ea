//! Trees as flat arrays, and patterns over them. This module knows nothing of parsers or files.
//!
//! A [`LinearTree`] is a list of [`Symbol`]s in prefix ranked bar notation: one where a node opens,
//! and a *bar* where it closes. The notation is Definition 5.2.1 of Trávníček's dissertation,
//! "(Nonlinear) Tree Pattern Indexing and Backward Matching". A node goes by the [`Position`] of its
//! opening symbol, and covers a [`Span`] of the text that the tree was built from.
//!
//! A [`TreePattern`] is a tree of [`Term`]s, which adds holes, branches and loops. Trees and
//! patterns take their [`Label`]s from an [`Alphabet`], so comparing two labels compares two numbers.

mod alphabet;
mod jumps;
mod linear;
mod notation;
mod occurrences;
mod pattern;
mod position;
mod repeats;
mod span;
mod symbol;
mod term;

pub use alphabet::Alphabet;
pub use linear::LinearTree;
pub use pattern::{Run, TreePattern};
pub use position::Position;
pub use repeats::RepeatClass;
pub use span::Span;
pub use symbol::{Label, Sort, Symbol};
pub use term::{GuardId, HoleId, PartId, Term, TermId};
