//! Findings for people: those of a file are the highlights of one listing.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::excerpt::Mark;
use super::finding::FileReport;
use super::listing::{Highlight, Listing};
use super::text::{brief, one_line};
use super::{ansi, difference};
use crate::engine::approximate::Change;
use crate::pattern::Match;
use crate::rewrite::Edit;
use crate::rule::{Severity, Violation};
use crate::tree::Span;

pub fn write(report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let mut highlights = Vec::new();
    let mut rules_explained = FxHashSet::default();
    for finding in report.findings {
        match finding.violation {
            Some(violation) => {
                let is_first = rules_explained.insert(&violation.rule.id);
                highlights.extend(of_violation(violation, finding.edit, is_first));
            }
            None => highlights.extend(of_match(report, finding.found)),
        }
    }
    let listing = Listing {
        name: &report.file.path.to_string_lossy(),
        lines: &report.lines,
        context: report.context,
        painter: report.painter,
    };
    output.write_all(listing.draw(highlights).as_bytes())
}

fn of_match(report: &FileReport<'_>, found: &Match<'_>) -> Vec<Highlight> {
    let mut whole = Highlight::result(found.span);
    if found.distance() > 0 {
        whole.label = Some(difference::distance(found));
        let marks = difference_marks(found, report.lines.text()).into_iter();
        let remarks = marks.map(|mark| Highlight::remark(mark.span, mark.label));
        return [whole].into_iter().chain(remarks).collect();
    }
    if report.patterns.len() > 1 && !report.painter.colour {
        whole.label = report
            .patterns
            .get(found.pattern)
            .map(|pattern| brief(pattern));
    }
    let captures = capture_marks(found).enumerate();
    let captures = captures.map(|(number, mark)| Highlight::capture(mark.span, number, mark.label));
    [whole].into_iter().chain(captures).collect()
}

/// Marks a match and its differences from the pattern, or if it has none, its captures.
pub fn match_marks(found: &Match<'_>, text: &str) -> Vec<Mark> {
    let mut marks = vec![Mark::plain(found.span)];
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

/// The rule's note and address stand only at its first violation in the file.
fn of_violation(violation: &Violation<'_>, fix: Option<&Edit>, is_first: bool) -> Vec<Highlight> {
    let rule = violation.rule;
    let mut whole = Highlight::result(violation.found.span);
    whole.colour = match rule.severity {
        Severity::Error => ansi::BOLD_RED,
        Severity::Warning => ansi::BOLD_YELLOW,
        _ => ansi::BOLD_CYAN,
    };
    whole.label = Some(format!(
        "{}[{}]: {}",
        rule.severity.name(),
        rule.id,
        one_line(&violation.message)
    ));
    if is_first {
        whole
            .notes
            .extend(rule.note.as_ref().map(|note| format!("help: {note}")));
        whole.notes.extend(rule.url.clone());
    }
    whole.notes.extend(fix.map(describe_fix));
    let mut highlights = vec![whole];
    for label in &violation.labels {
        if label.message.is_some() || (label.is_primary && label.span != violation.found.span) {
            highlights.push(Highlight::remark(label.span, label.message.clone()));
        }
    }
    highlights
}

fn describe_fix(fix: &Edit) -> String {
    let code = fix.text.trim();
    if code.is_empty() {
        "--fix deletes it.".to_owned()
    } else {
        format!("--fix writes `{}`.", brief(code))
    }
}
