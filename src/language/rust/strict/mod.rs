//! Rust as `syn` judges it.
//!
//! `parser` asks the grammar. `checks` then walks the tree for what `syn` leaves to the compiler,
//! and has `macros` parse the arguments of the macros that everybody knows. `operands` finds
//! the ends of an expression for it.

mod checks;
mod macros;
mod operands;
mod parser;

pub use parser::StrictRust;
