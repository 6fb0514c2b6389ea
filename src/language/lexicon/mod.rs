//! A language's words, comments and strings.
//!
//! The [`Lexicon`] is the one description of them. Holes, the prefilter and the rewriter ask it what
//! a word or a comment is. The outline asks it for the [`Lexeme`] at an offset, to pass over comments
//! and strings without parsing. A [`Literal`] takes a string apart and gives its value. Repairs work on
//! [`Tokens`]. `spelling` knows which words are equal.

mod description;
mod escapes;
mod literal;
mod prose;
mod scan;
mod spelling;
mod tokens;
mod translation;
mod unicode_escapes;

pub use description::Lexicon;
pub use literal::Literal;
pub use scan::{Lexeme, Unsure};
pub use tokens::{TokenClass, Tokens};
pub use translation::Translation;
pub use unicode_escapes::Spelt;
