//! The types that only the library has. Each is a small front for the code that the command uses.
//!
//! [`FileMatches`] is what a query finds in one file. A [`Replacement`] rewrites a query's matches,
//! and [`Rules`] give [`Finding`]s and fix them. Both produce a [`Rewritten`] text, with the matches
//! that were [`LeftAlone`]. [`trees`] matches trees that are not code.

mod paths;
mod rewrite;
mod rules;
pub mod trees;

pub use paths::FileMatches;
pub use rewrite::{LeftAlone, Replacement, Rewritten};
pub use rules::{Finding, Rules};
