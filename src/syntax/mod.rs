//! From text to the concrete tree, and from that to the linear tree.
//!
//! A [`Parser`] fills in a [`Syntax`], which holds both trees of one text. `parse` runs tree-sitter
//! and lets the dialect correct the result. `normalise` then makes the linear tree. A [`Reparser`]
//! does the first step for an editor, from the previous version of the text. [`Code`] is a file as
//! the parser gets it, with the stretches of it that are code.
//!
//! This module never asks which language it has, and knows nothing of patterns or rules.

pub mod arena;
mod code;
mod correction;
mod first_error;
mod irregular;
mod macros;
mod normalise;
mod parser;
mod reparse;
mod restore;
mod strings;
mod timeout;
mod trees;

pub use code::Code;
pub use macros::MacroPart;
pub use parser::Parser;
pub use reparse::Reparser;
pub use timeout::NoTree;
#[cfg(fuzzing)]
pub use timeout::READINGS_LEFT;
pub use trees::Syntax;
