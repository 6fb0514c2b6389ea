//! Finding files, decoding them and counting their lines. This module knows nothing of trees.
//!
//! [`walk()`] leads from the user's paths, each a [`WalkRoot`], to [`Input`]s. An input tells its
//! language, and is then read into a [`SourceFile`]. That holds a [`Source`]: the text as UTF-8,
//! with a way back to the stored bytes. [`Lines`] turns offsets in a text into lines and columns,
//! and [`replace_file`] writes a changed file back.
//!
//! What goes wrong on the way is a [`FileError`], which is a path and a [`Problem`].

mod attributes;
mod decode;
mod encoding;
mod error;
mod folder;
mod input;
mod lines;
mod path;
mod read;
mod shard;
mod walk;
mod walk_options;
mod write;

pub use decode::Source;
pub use error::{FileError, Problem};
pub use input::Input;
pub use lines::{Lines, Place};
pub use path::path_from_bytes;
pub use read::{ReadOptions, SourceFile, read_text};
pub use shard::Shard;
pub use walk::{WalkRoot, walk};
pub use walk_options::{WalkBudget, WalkOptions};
pub use write::{create_or_replace, replace_file};
