//! The warnings for matches that are left alone.

use std::io::{self, IsTerminal};

use miette::Severity;

use crate::cli::console::{Console, error_line};
use crate::report::{ContextLines, Excerpt, Mark, Message, brief};
use crate::rewrite::{Refusal, Request, Rewrite};
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

/// One warning for each match that is left alone, though nobody declined it.
pub fn warnings(
    file: &SourceFile,
    requests: &[Request<'_>],
    rewrite: &Rewrite,
    console: &Console,
) -> Vec<String> {
    let mut warnings = Vec::new();
    if rewrite.outcomes.iter().all(Result::is_ok) {
        return warnings;
    }
    let lines = Lines::of(file.source.text());
    let name = file.path.to_string_lossy();
    let is_terminal = io::stderr().is_terminal();
    for (request, outcome) in requests.iter().zip(&rewrite.outcomes) {
        let matched = request.found.span;
        match outcome {
            Ok(_) | Err(Refusal::Declined) => {}
            Err(refusal) if is_terminal => {
                let message = refusal_with_excerpt(&name, &lines, matched, refusal);
                warnings.push(console.errors.paint(&message));
            }
            Err(refusal) => warnings.push(refusal_in_one_line(&name, &lines, matched, refusal)),
        }
    }
    warnings
}

fn refusal_with_excerpt(
    name: &str,
    lines: &Lines<'_>,
    matched: Span,
    refusal: &Refusal,
) -> Message {
    let mut span = refusal.cause().unwrap_or(matched);
    span.end = span.end.min(lines.span(lines.line_at(span.start)).end);
    let marks = vec![Mark { span, label: None }];
    Message {
        severity: Severity::Warning,
        title: format!("left alone: {refusal}"),
        excerpt: Some(Excerpt::new(name, lines, marks, ContextLines::default())),
        help: None,
    }
}

fn refusal_in_one_line(name: &str, lines: &Lines<'_>, matched: Span, refusal: &Refusal) -> String {
    let place = lines.place(matched.start);
    let line = place.line + 1;
    let column = place.column + 1;
    let mut text = format!("{name}:{line}:{column}: left alone: {refusal}");
    if let Some(cause) = refusal.cause() {
        text += &format!(": `{}`", brief(cause.of(lines.text())));
        if !matched.contains(cause) {
            text += &format!(" in line {}", lines.line_at(cause.start) + 1);
        }
    }
    error_line("warning", text)
}
