//! Whether a file matches, and if not, where it comes closest.

use crate::pattern::Match;
use crate::report::context::ContextLines;
use crate::report::difference;
use crate::report::excerpt::Excerpt;
use crate::report::freedom::describe_looseness;
use crate::report::message::Message;
use crate::report::painter::Painter;
use crate::report::pretty::match_marks;
use crate::report::text::{printable, printable_lines};
use crate::search::{CompiledPatterns, Examined, Rejection};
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
    } else if !examined.rejections.is_empty() || compiled.may_be_in(&file.source.code()) {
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

/// Says which condition rules out each of the first matches.
pub fn rejections(rejections: &[&Rejection<'_>], lines: &Lines<'_>) -> String {
    let mut text = String::new();
    for rejection in rejections.iter().take(MATCHES_LISTED) {
        let number = lines.line_at(rejection.span.start) + 1;
        let condition = rejection.condition.to_string();
        text += &format!(
            "Line {number} has the pattern, but fails {}",
            printable(&condition)
        );
        text += if rejection.fails_alone {
            ".\n"
        } else {
            " together with the other conditions.\n"
        };
    }
    if rejections.len() > MATCHES_LISTED {
        text += &format!(
            "{} more fail a condition.\n",
            rejections.len() - MATCHES_LISTED
        );
    }
    text
}

pub fn loose_match(found: &Match<'_>, lines: &Lines<'_>) -> String {
    let number = lines.line_at(found.span.start) + 1;
    format!(
        "With --loose, line {number} matches ({}).\n",
        describe_looseness(found, lines.text())
    )
}

/// `pattern` matches what is now the near miss `found`.
pub fn suggestion(pattern: &str, found: &Match<'_>, lines: &Lines<'_>) -> String {
    let number = lines.line_at(found.span.start) + 1;
    let indented = printable_lines(pattern).replace('\n', "\n    ");
    format!("This pattern would match line {number}:\n    {indented}\n")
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
    let marks = match_marks(found, lines.text());
    let excerpt = Excerpt::new(&name, lines, marks, ContextLines::default());
    let painted = painter.paint(&Message::advice(title, excerpt));
    format!("{}\n", painted.trim_end())
}
