//! From the flags on a pattern's meaning to the options of a query, and from its errors to messages.

use super::args::{ConditionArguments, MeaningArguments};
use super::conditions;
use crate::language::Language;
use crate::pattern::{PatternError, Reader};
use crate::report::{ContextLines, Excerpt, Mark, Message};
use crate::rule::nearest;
use crate::search::QueryOptions;
use crate::source::Lines;
use crate::tree::Span;

const AROUND_FAULT: ContextLines = ContextLines {
    before: 3,
    after: 3,
};

pub fn options(
    patterns: &[String],
    meaning: &MeaningArguments,
    asked: &ConditionArguments,
) -> Result<QueryOptions, Message> {
    let conditions = conditions::conditions(asked);
    conditions::check(patterns, &conditions, meaning.lang)?;
    if let Some(kind) = &meaning.kind {
        check_kind(kind, meaning.lang)?;
    }
    Ok(QueryOptions {
        language: meaning.lang,
        exact: meaning.exact,
        loose: meaning.loose,
        conditions,
        kind: meaning.kind.clone(),
        ..QueryOptions::default()
    })
}

pub fn in_pattern(error: PatternError, only: Option<Language>) -> Message {
    conditions::unknown_role(&error.pattern, only).unwrap_or_else(|| describe(&error, "pattern"))
}

pub fn in_template(error: PatternError) -> Message {
    describe(&error, "template")
}

pub fn in_import(error: PatternError) -> Message {
    describe(&error, "--import")
}

fn describe(error: &PatternError, name: &str) -> Message {
    let mut message = Message::error(&error.message, &error.help);
    if !error.pattern.trim().is_empty() {
        let mark = Mark {
            span: Span::new(error.range.start, error.range.end),
            label: Some(error.label.clone()),
        };
        let lines = Lines::of(&error.pattern);
        message.excerpt = Some(Excerpt::new(name, &lines, vec![mark], AROUND_FAULT));
    }
    message
}

/// It stops at the first language that has the kind, so that the others need not be loaded.
fn check_kind(kind: &str, only: Option<Language>) -> Result<(), Message> {
    let mut kinds = Vec::new();
    for language in Language::chosen(only) {
        kinds.extend(Reader::kinds(language));
        if kinds.iter().any(|known| known == kind) {
            return Ok(());
        }
    }
    let suggestion = nearest(kind, kinds.iter().map(String::as_str));
    Err(Message::error(
        format!("`{kind}` is no kind of node"),
        format!("{suggestion} `arbo explain FILE --tree` shows the kinds of node in a file."),
    ))
}
