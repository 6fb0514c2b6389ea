//! `arbo scan`. `run` drives a `ScanTask` on each thread. A `BaselineUse` hides the findings that a
//! baseline has, or records them in one. `IdleRules` watches for rules that apply to no file.

mod baseline;
mod idle_rules;
mod run;
mod task;

pub use run::run;
