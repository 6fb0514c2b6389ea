//! Tests of behaviour, through the real binary or the public functions. They share one executable,
//! which links faster than many.

mod cases;
mod clones;
mod explain;
mod indexing;
mod inputs;
mod library;
mod limits;
mod listing;
mod lsp;
mod manual;
mod near;
mod output;
mod project;
mod questions;
#[cfg(unix)]
mod released;
mod rewriting;
mod scanning;
mod schemas;
mod skipping;
mod structure;
mod sweep;
mod sweeps;
mod warnings;
