//! Output formats. They know what a finding is, not how it was found.
//!
//! A [`Reporter`] holds the [`Format`] and the options of one run, and writes the [`Finding`]s of
//! one file at a time. Files are searched in parallel, so what stands around and between their
//! output is a separate [`Frame`], which the caller writes as it puts the files in order. Each
//! format has a module of its own. [`ClonesReport`] writes groups of clones in the same formats.
//!
//! Text for people is a [`Message`], often with an [`Excerpt`] of code in which each [`Mark`] is
//! underlined. A [`Painter`] draws it with miette. The results of a whole file are a `Listing` in
//! the same style. Users' text passes through [`printable`] on its way to a terminal.
//!
//! Diffs, statistics and the text of `arbo explain` do not depend on the format.

mod ansi;
mod clones;
mod context;
mod diff;
mod difference;
mod emphasis;
mod excerpt;
pub mod explain;
mod finding;
mod format;
mod freedom;
mod github;
mod json;
mod line;
mod listing;
mod message;
mod painter;
mod pretty;
mod reporter;
mod sarif;
mod stats;
mod template;
mod text;
mod uri;

pub use clones::ClonesReport;
pub use context::ContextLines;
pub use diff::{DiffStyle, write_diff};
pub use excerpt::{Excerpt, Mark};
pub use finding::Finding;
pub use format::{Format, Frame};
pub use freedom::describe_looseness;
pub use message::Message;
pub use painter::Painter;
pub use reporter::Reporter;
pub use stats::{RunSummary, write_stats};
pub use template::LineTemplate;
pub use text::{brief, counted, printable};
pub use uri::uri;
