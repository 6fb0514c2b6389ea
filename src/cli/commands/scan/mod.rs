//! `arbo scan`. `run` drives a `ScanTask` on each thread. A `BaselineUse` hides the findings that a
//! baseline has, or records them in one.

mod baseline;
mod run;
mod task;

pub use run::run;
