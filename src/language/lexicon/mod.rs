//! A language's words, comments and strings.
//!
//! The [`Lexicon`] is the one description of them. Holes, the prefilter and the rewriter ask it what
//! a word or a comment is. The outline asks it for the [`Lexeme`] at an offset, to pass over comments
//! and strings without parsing. A [`Literal`] takes a string apart and gives its value.

mod description;
mod escapes;
mod literal;
mod scan;

pub use description::Lexicon;
pub use literal::Literal;
pub use scan::{Lexeme, Unsure};
