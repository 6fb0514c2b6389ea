//! Unified diffs of the stored bytes, so that `git apply` and `patch` accept them.
//!
//! `compare` finds the lines that a file's edits change, `unified` writes them in a [`DiffStyle`],
//! and `git_path` spells the file's name for the header.

mod compare;
mod git_path;
mod unified;

pub use unified::{DiffStyle, write_diff};
