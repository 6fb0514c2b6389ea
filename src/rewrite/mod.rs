//! From matches and templates to edits that break nothing. It knows nothing of flags or formats.
//!
//! A replacement is composed from the template, the captures, and whatever the pattern left unsaid.
//! It is then parsed in its surroundings: that finds where parentheses are needed, and syntax errors.

mod brackets;
mod carry;
mod check;
mod comments;
mod compose;
mod delete;
mod document;
mod fragment;
mod layout;
mod place;
mod rewriter;
mod strings;
mod template;

pub use rewriter::{Request, Rewriter};
pub use template::Template;

use crate::limit::ADVICE;
use crate::source::Source;
use crate::tree::Span;

/// New text for a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Why a match is left alone.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Refusal {
    #[error("the template has no place for this code, which would be dropped")]
    Drops(Span),
    #[error("the template has no place for this comment, which would be dropped")]
    DropsComment(Span),
    #[error("this name comes from an import, and the template needs `{1}`, which is not imported")]
    NotImported(Span, String),
    #[error("this string's content would mean something else in the template's quotes")]
    Requotes(Span),
    #[error("the result would have a syntax error: {0}")]
    Syntax(String),
    #[error("the result would be read as something else, even in brackets: {0}")]
    Meaning(String),
    #[error("the template ends in a line comment, which would swallow the code after the match")]
    Swallows,
    #[error("this match did not bind `${0}`, which the fix uses")]
    Unbound(String),
    #[error("it overlaps another match, which is rewritten")]
    Conflict,
    #[error("it was declined")]
    Declined,
    #[error("the file's encoding, {0}, cannot hold the result")]
    Encoding(&'static str),
    #[error("the matches in this file are too many and too deeply nested to check; {ADVICE}")]
    TooMuchWork,
}

impl Refusal {
    /// The code that is the reason, if it is not the whole match.
    pub fn cause(&self) -> Option<Span> {
        match self {
            Self::Drops(span)
            | Self::DropsComment(span)
            | Self::NotImported(span, _)
            | Self::Requotes(span) => Some(*span),
            _ => None,
        }
    }
}

/// What becomes of one file's matches.
#[derive(Debug, Default)]
pub struct Rewrite {
    /// By request: its edit, with those of the matches inside it made, or why there is none.
    pub outcomes: Vec<Result<Edit, Refusal>>,
    /// The outermost edits, in order and apart.
    pub edits: Vec<Edit>,
}

/// The file's bytes with the edits made. Every other byte stays as it is.
pub fn apply(source: &Source, edits: &[Edit]) -> Vec<u8> {
    let (stored, mut result, mut copied) = (source.stored(), Vec::new(), 0);
    for edit in edits {
        result.extend_from_slice(&stored[copied..source.stored_offset(edit.span.start)]);
        result.extend_from_slice(&source.encode(&edit.text).unwrap_or_default());
        copied = source.stored_offset(edit.span.end);
    }
    result.extend_from_slice(&stored[copied..]);
    result
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
