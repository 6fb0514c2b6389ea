//! Making users' text fit for a terminal.

use std::borrow::Cow;

use crate::tree::Span;

/// The most bytes of one line that are shown on either side of a match.
pub const MARGIN: u32 = 400;

/// Whether a terminal would act on the character instead of showing it.
fn is_command(c: char) -> bool {
    (c.is_control() && c != '\t') || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line of text, with each control character replaced by a picture of it.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t')) || !text.contains(is_command) {
        return Cow::Borrowed(text);
    }
    let picture = |c: char| {
        char::from_u32(0x2400 + u32::from(c))
            .filter(|_| c < ' ')
            .unwrap_or(char::REPLACEMENT_CHARACTER)
    };
    text.chars()
        .map(|c| if is_command(c) { picture(c) } else { c })
        .collect()
}

/// The part of `whole` that lies within the margin of `focus`, cut between characters.
pub fn window(text: &str, whole: Span, focus: Span) -> Span {
    if whole.end - whole.start <= 2 * MARGIN {
        return whole;
    }
    let start = (focus
        .start
        .saturating_sub(MARGIN)
        .clamp(whole.start, whole.end)..)
        .find(|&offset| text.is_char_boundary(offset as usize));
    let end = (0..=focus
        .end
        .saturating_add(MARGIN)
        .clamp(whole.start, whole.end))
        .rfind(|&offset| text.is_char_boundary(offset as usize));
    let start = start.unwrap_or(whole.start);
    Span {
        start,
        end: end.unwrap_or(start).max(start),
    }
}

/// The start of some code, on one line.
pub fn brief(code: &str) -> String {
    let shown: String = code
        .lines()
        .next()
        .unwrap_or_default()
        .chars()
        .take(40)
        .collect();
    format!(
        "{}{}",
        printable(&shown),
        if shown.len() < code.len() { " …" } else { "" }
    )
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
