//! Many files: scheduling and order.

mod files;
mod ordered;
mod schedule;

pub use crate::search::stored::{Item, consult};
pub use files::{FileTask, OWN_FAULT, Outcome, visit_files};
pub use ordered::{Sink, default_threads, thread_pool};
