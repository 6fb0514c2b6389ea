//! Writing the value of one hole.
//!
//! [`fill_slot`] hands the hole to the file for its sort of value: `code` for captured code,
//! `strings` for a hole inside a string, `computed` for text from a rule, and `empty` for a run
//! with nothing in it. Captured code keeps its layout through `hanging`, and its comments through
//! `comments`.

mod code;
mod comments;
mod computed;
mod empty;
mod hanging;
mod slot;
mod strings;

pub use slot::fill_slot;
