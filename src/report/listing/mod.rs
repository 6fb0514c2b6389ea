//! The results of one file for people: one heading, and each line of code once.
//!
//! A [`Listing`] takes the [`Highlight`]s of a file, and chooses the lines to show. `line` cuts one of
//! them to the width and colours it, and `labels` draws what stands below it.
//!
//! Miette cannot do this: it gives distant lines a heading each, and underlines all that it marks.

mod file;
mod highlight;
mod labels;
mod line;

pub use file::Listing;
pub use highlight::Highlight;
