//! Finding files, decoding them and counting their lines. This module knows nothing of trees.

mod decode;
mod lines;
mod read;
mod walk;
mod write;

pub use decode::Source;
pub use lines::{Lines, Place};
pub use read::{FileError, Problem, ReadOptions, SourceFile, read_text};
pub use walk::{Input, Pace, Shard, WalkOptions, path_from_bytes, walk};
pub use write::{create_or_replace, replace_file};
