//! The commands. Each has a `run` that takes its arguments and returns how it ended. Those that read
//! many files also define the `FileTask` that the driver runs on each.

pub mod clones;
pub mod explain;
pub mod index;
pub mod init;
pub mod manual;
pub mod scan;
pub mod search;
pub mod test;
