//! Tests of behaviour, through the real binary or the public functions. They share one executable,
//! which links faster than many.

mod cases;
mod explain;
mod indexing;
mod inputs;
mod output;
mod project;
mod rewriting;
mod scanning;
mod sweep;
mod sweeps;
