//! Asking a parser that refuses what the compiler's does.
//!
//! tree-sitter is lenient, so it cannot say whether rewritten code is valid. A dialect may name a
//! [`StrictParser`], whose answer is a [`StrictReport`]. Such parsers recurse on the text, so a
//! [`StrictJudge`] runs one on a stack that `nesting` shows to be deep enough.

mod judge;
mod nesting;
mod parser;

pub use judge::StrictJudge;
pub use parser::{StrictParser, StrictReport, surplus};
