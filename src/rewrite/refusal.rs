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
    #[error("only --loose finds the match, and no template can keep this code as it is")]
    Loose(Span),
    #[error("this member would stand twice, since the template adds it too")]
    Doubles(Span),
    #[error("the template has no place for this comment, which would be dropped")]
    DropsComment(Span),
    #[error("this string would no longer be a docstring")]
    DemotesDocstring(Span),
    #[error("this name comes from an import, and the template needs `{1}`, which is not imported")]
    NotImported(Span, String),
    #[error("`{1}` cannot be imported, since the name means something else here")]
    NameTaken(Span, String),
    #[error("`{1}` is imported here, but not in a way that surely holds at the match")]
    ImportedUnsurely(Span, String),
    #[error("this string of a macro may or may not name the variable")]
    MayNameVariable(Span),
    #[error("two imports of this rewrite give different meanings to `{0}`")]
    ImportsClash(String),
    #[error("no --import is a statement of this file's language; --lang keeps such files out")]
    ForeignImports,
    #[error("this string's content would mean something else in the template's quotes")]
    Requotes(Span),
    #[error("{SYNTAX_ERROR}: `{0}`{1}")]
    DoesNotParse(ReplacementExcerpt, SyntaxFault),
    #[error("{SYNTAX_ERROR}: something must stand here")]
    DeletesRequiredCode,
    #[error("{SYNTAX_ERROR}: with the other changes to this file{0}")]
    BreaksFile(SyntaxFault),
    #[error("{OTHER_MEANING}: `{0}`")]
    Misread(ReplacementExcerpt),
    #[error("a bare name in the pattern of a case would match any value: `{0}`")]
    CatchAll(ReplacementExcerpt),
    #[error("without braces round its statement, the clause's replacement would stand outside it")]
    LeavesStatement,
    #[error("{OTHER_MEANING}: an empty {kind}")]
    EmptiesList { kind: String },
    #[error("the template ends in a line comment, which would swallow the code after the match")]
    Swallows,
    #[error("this match did not bind `${0}`, which the fix uses")]
    Unbound(String),
    #[error("it overlaps another match, which is rewritten")]
    Conflict,
    #[error("an import or a renamed variable would have to be written inside it")]
    HoldsAddition,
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
            | Self::Loose(span)
            | Self::Doubles(span)
            | Self::DropsComment(span)
            | Self::DemotesDocstring(span)
            | Self::NotImported(span, _)
            | Self::NameTaken(span, _)
            | Self::ImportedUnsurely(span, _)
            | Self::MayNameVariable(span)
            | Self::Requotes(span) => Some(*span),
            _ => None,
        }
    }
}

/// A request that is not to be tried.
pub struct RuledOut {
    pub request: usize,
    pub refusal: Refusal,
}

/// A syntax error. It shows as its reason in parentheses, if it has one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SyntaxFault {
    #[default]
    Unexplained,
    Grammar(String),
    /// The code parses. Whether it may stand there can depend on other changes to the file.
    Misuse(String),
}

impl fmt::Display for SyntaxFault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unexplained => Ok(()),
            Self::Grammar(reason) | Self::Misuse(reason) => write!(formatter, " ({reason})"),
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
