//! What a name stands for in one file.

pub mod imports;

pub use imports::Imports;
