//! Python as `ruff_python_parser` judges it.
//!
//! `parser` asks the grammar. `checks` then walks the tree for the faults that CPython finds while
//! it compiles, such as a repeated keyword. Those checks need to know the `place` of each node,
//! and its `scope`.

mod checks;
mod parser;
mod place;
mod scope;

pub use parser::StrictPython;
