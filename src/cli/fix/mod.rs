//! What `search -r` and `scan --fix` share: showing, asking for and writing changes.
//!
//! One [`Fixer`] serves all threads. It does with each file's changes what its [`FixMode`] says, and
//! keeps the `counts` for the last line. To ask, it holds a `review`, which reads keys through a
//! `prompt` and may start the user's `editor`.

mod counts;
mod editor;
mod fixer;
mod prompt;
mod refusals;
mod review;

pub use fixer::{FixMode, Fixed, Fixer};
