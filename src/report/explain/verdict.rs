//! Whether a file matches, and if not, where it comes closest.

use crate::pattern::Match;
use crate::report::context::ContextLines;
use crate::report::difference;
use crate::report::excerpt::Excerpt;
use crate::report::message::Message;
use crate::report::painter::Painter;
use crate::report::pretty::match_marks;
use crate::report::text::printable;
use crate::search::{CompiledPatterns, Examined};
use crate::source::{Lines, SourceFile};

/// The most matches whose lines are listed.
const MATCHES_LISTED: usize = 10;

pub fn verdict(
    compiled: &CompiledPatterns,
    examined: &Examined<'_>,
    file: &SourceFile,
    lines: &Lines<'_>,
) -> String {
    let outcome = if !examined.matches.is_empty() {
        list_matches(&examined.matches, lines)
    } else if compiled.filters.passes_file(&file.source.code()) {
        "no match".to_owned()
    } else {
        "no match; it lacks the required text, so a search does not parse it".to_owned()
    };
    let name = file.path.to_string_lossy();
    let mut text = format!("{}: {outcome}\n", printable(&name));

    let mut nodes = examined.syntax().concrete.nodes();
    if let Some(error) = nodes.find(|node| node.is_error() || node.is_missing()) {
        let number = lines.line_at(error.span().start) + 1;
        text += &format!("It has syntax errors, the first on line {number}. ");
        text += "Code near them may not match.\n";
    }
    text
}

fn list_matches(matches: &[Match<'_>], lines: &Lines<'_>) -> String {
    let mut numbers = Vec::new();
    for found in matches.iter().take(MATCHES_LISTED) {
        let number = lines.line_at(found.span.start) + 1;
        numbers.push(number.to_string());
    }
    if matches.len() > MATCHES_LISTED {
        numbers.push("…".to_owned());
    }
    let numbers = numbers.join(", ");
    match matches.len() {
        1 => format!("1 match, on line {numbers}"),
        count => format!("{count} matches, on lines {numbers}"),
    }
}

pub fn nearest_miss(
    file: &SourceFile,
    lines: &Lines<'_>,
    found: &Match<'_>,
    painter: Painter,
) -> String {
    let number = lines.line_at(found.span.start) + 1;
    let distance = difference::distance(found);
    let title = format!("the nearest miss is on line {number}, {distance}");

    let name = file.path.to_string_lossy();
    let marks = match_marks(found, None, lines.text());
    let excerpt = Excerpt::new(&name, lines, marks, ContextLines::default());
    let painted = painter.paint(&Message::advice(title, excerpt));
    format!("{}\n", painted.trim_end())
}
