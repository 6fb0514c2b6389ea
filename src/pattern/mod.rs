//! From a snippet to its readings, their tree patterns, and the text that a match requires.
//!
//! A [`Reader`] turns each snippet of one language into [`Reading`]s, or into a [`PatternError`].
//! The work has three layers, and each uses those after it:
//!
//! - `read` chooses the contexts in which to try a snippet, and the readings to keep.
//! - `lower` turns the tree of a snippet into a tree pattern, with its [`Guard`]s, its free
//!   [`Part`]s and its [`Requirement`].
//! - `parse` makes a snippet parse in one context, and finds it and its holes in the tree.
//!
//! A [`Selection`] is a pattern that is no snippet: a role, a kind or a comment.
//!
//! A search reports what a reading finds as a [`Match`]. For near matches a reading is prepared as
//! a [`NearReading`], and each match lists its [`Difference`]s.
//!
//! This module knows nothing of files or output.

pub mod adjacent;
mod difference;
mod error;
mod holes;
mod layout;
mod lower;
mod matches;
mod near;
mod options;
mod parse;
mod part;
mod punctuation;
mod read;
mod reading;
mod requirement;
mod selection;

pub use difference::{Comparison, Difference};
pub use error::PatternError;
pub use holes::{HoleInText, is_hole_character, written_holes};
pub use matches::{Capture, Match, in_order};
pub use near::{NearReading, NearWord};
pub use options::SnippetOptions;
pub use part::{Freedom, Part, PartContent};
pub use punctuation::separator;
pub use read::{Reader, Unread};
pub use reading::{Guard, Reading, Readings};
#[expect(
    unused_imports,
    reason = "the filters use clauses without naming the type"
)]
pub use requirement::Clause;
pub use requirement::{Requirement, TokenRun};
pub use selection::Selection;
