//! The text of `arbo explain`.
//!
//! Each function returns one section: [`readings()`] says how a pattern is read, [`verdict()`] whether
//! a file matches, [`on_line`] and [`nearest_miss`] why some code does or does not, and [`tree()`]
//! how the file is parsed.

mod indent;
mod line;
mod readings;
mod tree;
mod verdict;

pub use line::on_line;
pub use readings::{no_reading, readings};
pub use tree::tree;
pub use verdict::{loose_match, nearest_miss, rejections, suggestion, verdict};
