//! `arbo search`. `prepare` makes the query and the templates, `run` drives a `SearchTask` on each
//! thread, and `advice` says afterwards what may have kept matches from being found.

mod advice;
mod prepare;
mod run;
mod task;

pub use run::run;
