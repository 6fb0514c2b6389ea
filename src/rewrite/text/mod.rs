//! The texts that every step of a rewrite reads and writes.
//!
//! An [`OriginalFile`] answers questions about the file before any edit, mostly from its [`Leaves`].
//! New code is a [`NewCode`], which can be indented anew. A [`Change`] is the fragment that replaces
//! one match, and [`render`] gives a part of the file with such changes made. [`BracketDepth`]
//! follows brackets through code that has no tree at hand.

mod change;
mod leaves;
mod nesting;
mod new_code;
mod original;

pub use change::{Change, render};
pub use leaves::{Leaves, holding, within};
pub use nesting::{BracketDepth, BracketKinds, BracketPair, CLOSERS, OPENERS, brackets_around};
pub use new_code::{BLANK, LINE_ENDS, NewCode, SPACE, indentation_of};
pub use original::OriginalFile;
