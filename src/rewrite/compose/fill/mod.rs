//! Writing the value of one hole.
//!
//! [`fill_slot`] hands the hole to the file for its sort of value: `code` for captured code,
//! `strings` for a hole inside a string, `computed` for text from a rule, and `empty` for a run
//! with nothing in it. Captured code keeps its layout through `hanging`, and its comments through
//! `comments`. `operands` says how it must be read, and `tuples` gives a lone element its comma.
//! `string_move` chooses a string's quotes, and `requote` writes its content for them.

mod code;
mod comments;
mod computed;
mod empty;
mod hanging;
mod operands;
mod requote;
mod slot;
mod string_move;
mod strings;
mod tuples;

pub use slot::fill_slot;
