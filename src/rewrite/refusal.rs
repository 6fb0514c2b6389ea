//! The reasons not to rewrite a match.

use std::fmt;

use crate::limit::ADVICE;
use crate::tree::Span;

const SYNTAX_ERROR: &str = "the result would have a syntax error";
const OTHER_MEANING: &str = "the result would be read as something else, even in brackets";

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
    #[error("{SYNTAX_ERROR}: `{0}`")]
    DoesNotParse(ReplacementExcerpt),
    #[error("{SYNTAX_ERROR}: something must stand here")]
    DeletesRequiredCode,
    #[error("{SYNTAX_ERROR}: with the other changes to this file")]
    BreaksFile,
    #[error("{OTHER_MEANING}: `{0}`")]
    Misread(ReplacementExcerpt),
    #[error("without braces round its statement, the clause's replacement would stand outside it")]
    LeavesStatement,
    #[error("{OTHER_MEANING}: an empty {kind}")]
    EmptiesList { kind: &'static str },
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

/// The beginning of a replacement, on one line, for a message.
#[derive(Clone, Debug)]
pub struct ReplacementExcerpt(String);

impl ReplacementExcerpt {
    const WORDS: usize = 30;
    const CHARACTERS: usize = 60;

    pub(super) fn of(replacement: &str) -> Self {
        let words: Vec<_> = replacement.split_whitespace().take(Self::WORDS).collect();
        Self(words.join(" ").chars().take(Self::CHARACTERS).collect())
    }
}

impl fmt::Display for ReplacementExcerpt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
