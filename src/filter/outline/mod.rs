//! A file's statements, members and items, found without parsing.
//!
//! An [`Outline`] is a tree of *units*. The profile chooses the scanner that makes it: one for braces,
//! one for indentation, or none. A scanner passes over comments and strings by the language's
//! lexicon. It may join neighbours into one unit, but never cuts one in two. So leaving out whole
//! units does not change how the others parse. Where a scanner is unsure, there is no outline.

mod braces;
mod indentation;
mod scan;
mod stops;
mod units;

pub use units::{Outline, Prose};
