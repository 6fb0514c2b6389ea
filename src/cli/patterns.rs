//! From patterns and flags to a query.

use super::Refusal;
use super::args::MeaningArguments;
use crate::engine::Engine;
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::{PatternError, Reader};
use crate::report::{ContextLines, Excerpt, Mark, Message};
use crate::search::{Query, QueryOptions};
use crate::source::Lines;
use crate::tree::Span;

pub fn compile(
    patterns: Vec<String>,
    meaning: &MeaningArguments,
    (engine, tolerance): (Engine, Tolerance),
    likely: Option<Language>,
) -> Result<Query, Refusal> {
    if let Some(kind) = &meaning.kind {
        check_kind(kind, meaning.lang)?;
    }
    let options = QueryOptions {
        language: meaning.lang,
        exact: meaning.exact,
        kind: meaning.kind.clone(),
        engine,
        tolerance,
    };
    Query::expecting(likely, patterns, options).map_err(|error| describe(&error, "pattern"))
}

pub fn describe(error: &PatternError, name: &str) -> Message {
    let mark = Mark {
        span: Span::new(error.range.start, error.range.end),
        label: Some(error.label.clone()),
    };
    let excerpt = (!error.pattern.trim().is_empty()).then(|| {
        Excerpt::new(
            name,
            &Lines::of(&error.pattern),
            vec![mark],
            ContextLines {
                before: 3,
                after: 3,
            },
        )
    });
    Message {
        excerpt,
        ..Message::error(&error.message, &error.help)
    }
}

fn check_kind(kind: &str, only: Option<Language>) -> Result<(), Refusal> {
    let languages = Language::ALL
        .iter()
        .filter(|&&language| only.is_none_or(|only| only == language));
    let kinds: Vec<_> = languages
        .flat_map(|&language| Reader::kinds(language))
        .collect();
    if kinds.iter().any(|known| known == kind) {
        return Ok(());
    }

    let help = format!(
        "{} `arbo explain FILE --tree` shows the kinds of node in a file.",
        crate::rule::nearest(kind, kinds.iter().map(String::as_str))
    );
    Err(Message::error(format!("`{kind}` is no kind of node"), help))
}
