//! The command line: flags, messages and exit codes.
//!
//! `args` defines every flag, and `run` hands each command to its file in `commands`. The commands
//! that read many files share the rest. `Inputs` turns paths and flags into files, and `jobs` pairs
//! those with an index. A `Tally` takes each file's result in order, and a `Fixer` shows or writes
//! rewrites. All text goes out through the `Console` or an `Output`.

mod args;
mod changed;
mod commands;
mod conditions;
mod console;
mod fix;
mod hints;
mod inputs;
mod jobs;
mod output;
mod patterns;
mod rules;
mod run;
mod stats;
mod status;
mod tally;
mod typos;

pub use run::main;
