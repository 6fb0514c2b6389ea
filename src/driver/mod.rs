//! Many files: scheduling and order.
//!
//! [`consult`] pairs each input with its stored tree, if an index has one, which makes a [`FileJob`].
//! [`visit_files`] hands the jobs to one [`FileTask`] on each thread. Their output and each file's
//! [`Outcome`] reach a [`Sink`] in the order of the files, as soon as they can.
//!
//! This module does not know what a task does.

mod indexes;
mod job;
mod ordered;
mod queue;
mod schedule;
mod task;
mod threads;
mod visit;

pub use indexes::{Consulted, consult};
pub use job::FileJob;
pub use queue::Sink;
pub use task::{FileTask, OWN_FAULT, Outcome};
pub use threads::{default_threads, on_threads};
pub use visit::visit_files;
