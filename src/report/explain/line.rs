//! Why the code on one line matches, or why it does not.

use miette::Severity;

use crate::pattern::{Guard, Match};
use crate::report::context::ContextLines;
use crate::report::excerpt::{Excerpt, Mark};
use crate::report::message::Message;
use crate::report::painter::Painter;
use crate::report::text::{brief, on_first_line};
use crate::search::{Departure, Wanted};
use crate::source::{Lines, SourceFile};

/// `line` counts from 0. `departure` is where its code departs from the pattern, if it has code.
pub fn on_line(
    pattern: &str,
    file: &SourceFile,
    lines: &Lines<'_>,
    line: usize,
    matches: &[Match<'_>],
    departure: Option<Departure>,
    painter: Painter,
) -> String {
    let number = line + 1;
    let name = file.path.to_string_lossy();
    let excerpt = |marks| Excerpt::new(&name, lines, marks, ContextLines::default());
    let first_line = |found: &Match<'_>| lines.line_at(found.span.start);

    if let Some(found) = matches.iter().find(|found| first_line(found) == line) {
        let title = format!("line {number} matches");
        let message = Message::advice(title, excerpt(unsaid_marks(found)));
        return painter.paint(&message);
    }
    if let Some(departure) = departure {
        let fault = on_first_line(lines, departure.fault);
        let reason = reason(&departure, pattern, lines.text());
        return painter.paint(&Message {
            severity: Severity::Warning,
            title: format!("line {number} does not match"),
            excerpt: Some(excerpt(vec![Mark::labelled(fault, reason)])),
            help: help(&departure),
        });
    }
    let whole_line = lines.span(line);
    if let Some(around) = matches.iter().find(|found| found.span.overlaps(whole_line)) {
        let start = first_line(around) + 1;
        return format!("Line {number} is inside the match that begins on line {start}.\n");
    }
    format!("No code begins on line {number}.\n")
}

/// Marks a match, and the code in it that the pattern does not state.
fn unsaid_marks(found: &Match<'_>) -> Vec<Mark> {
    let mut marks = vec![Mark::plain(found.span)];
    for &(part, span) in &found.unsaid {
        let label = if part.takes.is_imported() {
            "through an import"
        } else {
            "left unsaid"
        };
        marks.push(Mark::labelled(span, label));
    }
    marks
}

fn reason(departure: &Departure, pattern: &str, text: &str) -> String {
    let code = brief(departure.fault.of(text));
    let kind = departure.found.as_deref();
    match (&departure.wanted, kind) {
        (Wanted::End, _) => format!("the pattern has nothing for `{code}`"),
        (Wanted::Code(part) | Wanted::Same(part), None) => {
            let stated = brief(part.of(pattern));
            format!("this has nothing for the pattern's `{stated}`")
        }
        (Wanted::Code(part), Some(kind)) => {
            let stated = brief(part.of(pattern));
            format!("`{code}` ({kind}) where the pattern has `{stated}`")
        }
        (Wanted::Same(hole), Some(_)) => {
            let hole = hole.of(pattern);
            format!("`{code}` is not what `{hole}` stands for earlier in the match")
        }
        (Wanted::Guard(guard), _) => guard_reason(guard, &code, kind.unwrap_or_default()),
    }
}

/// Why `code`, which is a node of this `kind`, does not pass the guard.
fn guard_reason(guard: &Guard, code: &str, kind: &str) -> String {
    match guard {
        Guard::Resolves { path, .. } => {
            format!("the imports do not make `{code}` mean `{}`", path.join("."))
        }
        Guard::ImportedFrom { path, .. } => {
            format!("`{code}` is not imported from `{}`", path.join("."))
        }
        Guard::NamePath(_) => format!("`{code}` is no qualifier"),
        Guard::Labelled(_) | Guard::NotLabelled(_) => format!("no {kind} can stand here"),
        Guard::Quoted(opening) => format!("--exact wants a string that begins with {opening}"),
        Guard::Is(wanted) => format!("`{code}` is no {wanted}"),
        Guard::Adjacent(..) => format!("`{code}` is not made of such adjacent strings"),
        Guard::Operator => format!("`{code}` is not the only operator of its expression"),
        Guard::NotApart => {
            format!("the pattern is read as an expression; for this, add --as {kind}")
        }
    }
}

fn help(departure: &Departure) -> Option<String> {
    match departure.wanted {
        Wanted::End => Some(
            "Lists are never free. Write `$$$` where more may follow, or try --loose.".to_owned(),
        ),
        _ => None,
    }
}
