//! Findings for people: each is an excerpt of code with its parts labelled.

use std::io::{self, Write};

use super::difference;
use super::excerpt::{Excerpt, Mark};
use super::finding::FileReport;
use super::message::Message;
use super::text::{brief, on_first_line, one_line};
use crate::engine::approximate::Change;
use crate::pattern::Match;
use crate::rewrite::Edit;
use crate::rule::{Header, Severity, Violation};
use crate::source::Lines;
use crate::tree::Span;

/// A label further than this many lines from a violation would bring too much code along, and so
/// would a violation that is longer.
const REACH_IN_LINES: usize = 12;

pub fn write(report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let name = report.file.path.to_string_lossy();
    for finding in report.findings {
        let painted = match finding.violation {
            Some(violation) => paint_violation(report, &name, violation, finding.edit),
            None => paint_match(report, &name, finding.found),
        };
        output.write_all(painted.as_bytes())?;
    }
    Ok(())
}

fn paint_match(report: &FileReport<'_>, name: &str, found: &Match<'_>) -> String {
    let label = pattern_label(report.patterns, found);
    let marks = match_marks(found, label, report.lines.text());
    let excerpt = Excerpt::new(name, &report.lines, marks, report.context);
    let mut painted = if found.distance() == 0 {
        report.painter.paint_excerpt(excerpt)
    } else {
        let message = Message::advice(difference::distance(found), excerpt);
        report.painter.paint(&message)
    };
    painted.truncate(painted.trim_end().len());
    painted.push('\n');
    if report.is_near {
        painted.push('\n');
    }
    painted
}

/// The first line of the pattern that matched, if the search has several.
fn pattern_label<'a>(patterns: &'a [String], found: &Match<'_>) -> Option<&'a str> {
    if patterns.len() <= 1 {
        return None;
    }
    patterns.get(found.pattern)?.lines().next()
}

/// Marks a match and its differences from the pattern, or if it has none, its captures.
pub fn match_marks(found: &Match<'_>, label: Option<&str>, text: &str) -> Vec<Mark> {
    let mut marks = vec![Mark {
        span: found.span,
        label: label.map(str::to_owned),
    }];
    if found.differences.is_empty() {
        marks.extend(capture_marks(found));
    } else {
        marks.extend(difference_marks(found, text));
    }
    marks
}

fn capture_marks(found: &Match<'_>) -> impl Iterator<Item = Mark> {
    found.named_captures().filter_map(|capture| {
        let span = capture.span?;
        let dollars = if capture.is_many { "$$$" } else { "$" };
        Some(Mark::labelled(span, format!("{dollars}{}", capture.name)))
    })
}

fn difference_marks(found: &Match<'_>, text: &str) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    // The latest code that stands where the pattern has a leaf. Its parts count as extra, but the
    // label of the whole says enough.
    let mut replacement = Span::default();
    for one in &found.differences {
        let is_in_replacement = !replacement.is_empty() && replacement.contains(one.span);
        if is_in_replacement && one.change == Change::Extra {
            continue;
        }
        if difference::replaces_leaf(one) {
            replacement = one.span;
        }
        let label = difference::describe(found, one, text);
        // Miette draws only one label for a span, so labels of the same span are joined.
        if let Some(previous) = marks.last_mut()
            && previous.span == one.span
            && let Some(joined) = &mut previous.label
        {
            joined.push_str("; ");
            joined.push_str(&label);
        } else {
            marks.push(Mark::labelled(one.span, label));
        }
    }
    marks
}

fn paint_violation(
    report: &FileReport<'_>,
    name: &str,
    violation: &Violation<'_>,
    fix: Option<&Edit>,
) -> String {
    let rule = violation.rule;
    let severity = match rule.severity {
        Severity::Error => miette::Severity::Error,
        Severity::Warning => miette::Severity::Warning,
        _ => miette::Severity::Advice,
    };
    let text = one_line(&violation.message);
    let marks = violation_marks(violation, &report.lines);
    let message = Message {
        severity,
        title: format!("{}[{}]: {text}", rule.severity.name(), rule.id),
        excerpt: Some(Excerpt::new(name, &report.lines, marks, report.context)),
        help: violation_help(rule, fix),
    };
    report.painter.paint(&message) + "\n"
}

/// Marks a violation, and those of its labels that are near it and worth showing.
fn violation_marks(violation: &Violation<'_>, lines: &Lines<'_>) -> Vec<Mark> {
    let span = violation.found.span;
    let (first, last) = lines.around(span);
    let shown = if last - first > REACH_IN_LINES {
        on_first_line(lines, span)
    } else {
        span
    };
    let own_label = violation.labels.iter().find(|label| label.span == span);
    let mut marks = vec![Mark {
        span: shown,
        label: own_label.and_then(|label| label.message.clone()),
    }];
    for label in &violation.labels {
        let is_worth_showing = label.message.is_some() || label.is_primary;
        if label.span == span || !is_worth_showing {
            continue;
        }
        let (label_first, label_last) = lines.around(label.span);
        if label_first + REACH_IN_LINES >= first && label_last <= last + REACH_IN_LINES {
            marks.push(Mark {
                span: label.span,
                label: label.message.clone(),
            });
        }
    }
    marks
}

fn violation_help(rule: &Header, fix: Option<&Edit>) -> Option<String> {
    let fix = fix.map(describe_fix);
    let parts = [rule.note.as_deref(), fix.as_deref(), rule.url.as_deref()];
    let parts: Vec<&str> = parts.into_iter().flatten().collect();
    if parts.is_empty() {
        return None;
    }
    Some(parts.join("\n"))
}

fn describe_fix(fix: &Edit) -> String {
    let code = fix.text.trim();
    if code.is_empty() {
        "--fix deletes it.".to_owned()
    } else {
        format!("--fix writes `{}`.", brief(code))
    }
}
