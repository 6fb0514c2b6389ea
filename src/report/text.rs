//! Making users' text fit for a terminal: harmless, and short enough.

use std::borrow::Cow;

use crate::source::Lines;
use crate::tree::Span;

/// The most bytes of one line that are shown on either side of a match.
pub const MARGIN: u32 = 400;

/// The most characters of code that a message quotes.
const BRIEF_LENGTH: usize = 40;

/// Unicode has a picture for each character below the space, in order from this one on.
const FIRST_CONTROL_PICTURE: u32 = 0x2400;

/// One line of text, with each control character replaced by a picture of it.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain_ascii = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
    if is_plain_ascii || !text.contains(is_command) {
        return Cow::Borrowed(text);
    }
    text.chars()
        .map(|c| if is_command(c) { picture(c) } else { c })
        .collect()
}

/// Whether a terminal would act on the character instead of showing it.
fn is_command(c: char) -> bool {
    let changes_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    (c.is_control() && c != '\t') || changes_direction
}

fn picture(command: char) -> char {
    if command >= ' ' {
        return char::REPLACEMENT_CHARACTER;
    }
    let code_point = FIRST_CONTROL_PICTURE + u32::from(command);
    char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Text of any number of lines, each made printable.
pub fn printable_lines(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(printable).collect();
    lines.join("\n")
}

/// A message, which may quote code of many lines, as one printable line.
pub fn one_line(message: &str) -> String {
    let lines: Vec<_> = message
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    printable(&lines.join(" ")).into_owned()
}

/// The start of some code, on one line.
pub fn brief(code: &str) -> String {
    let first_line = code.lines().next().unwrap_or_default();
    let start: String = first_line.chars().take(BRIEF_LENGTH).collect();
    let mut shown = printable(&start).into_owned();
    if start.len() < code.len() {
        shown.push_str(" …");
    }
    shown
}

/// A number with its noun, such as "1 match" or "2 matches".
pub fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// The part of `whole` that lies within the margin of `focus`, cut between characters.
pub fn window(text: &str, whole: Span, focus: Span) -> Span {
    if whole.end - whole.start <= 2 * MARGIN {
        return whole;
    }
    let within_whole = |offset: u32| offset.clamp(whole.start, whole.end);
    let is_boundary = |&offset: &u32| text.is_char_boundary(offset as usize);
    let earliest = within_whole(focus.start.saturating_sub(MARGIN));
    let latest = within_whole(focus.end.saturating_add(MARGIN));
    let start = (earliest..).find(is_boundary).unwrap_or(whole.start);
    let end = (start..=latest).rfind(is_boundary).unwrap_or(start);
    Span { start, end }
}

/// The span, cut at the end of the line on which it begins.
pub fn on_first_line(lines: &Lines<'_>, span: Span) -> Span {
    let line = lines.span(lines.line_at(span.start));
    Span {
        start: span.start,
        end: span.end.min(line.end),
    }
}
