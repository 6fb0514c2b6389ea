//! The edit that deletes, with the white space that goes and the comments that stay.

use crate::rewrite::text::{NewCode, OriginalFile};
use crate::tree::Span;

pub struct Cut {
    pub span: Span,
    /// What stands there afterwards: nothing, comments, or code that its list cannot do without.
    pub remainder: NewCode,
}

impl Cut {
    /// Deletes `code`, which is `element` and perhaps a separator, with the white space that
    /// would be left over.
    pub fn of(file: &OriginalFile<'_>, element: Span, code: Span) -> Self {
        let span = with_space(file, element, code);
        let before = Span {
            start: span.start,
            end: element.start,
        };
        let after = Span {
            start: element.end,
            end: span.end,
        };
        let mut remainder = NewCode::default();
        remainder.push(comments_to_keep(file, before));
        remainder.push(comments_to_keep(file, after));
        Self { span, remainder }
    }
}

/// Takes the whole lines if nothing else is on them, or else the space on one side.
fn with_space(file: &OriginalFile<'_>, element: Span, code: Span) -> Span {
    let start = file.skip_blanks_backward(code.start);
    let rest = file.after_blanks(code.end);
    let end = (file.code.len() - rest.len()) as u32;
    if file.ends_line(code.end) {
        let mut span = Span { start, end };
        if file.begins_line(code.start) {
            span.end += length_of_spare_lines(file.between(0, start), rest) as u32;
        }
        span
    } else if code.start == element.start {
        Span { end, ..code }
    } else {
        code
    }
}

/// How much of the text below a deleted line goes with it. That is the line's own end, and as many
/// blank lines as there are above it, because the two gaps would add up.
fn length_of_spare_lines(above: &str, below: &str) -> usize {
    let spare_breaks = if above.is_empty() {
        usize::MAX
    } else {
        let space_above = &above[above.trim_end().len()..];
        space_above.matches('\n').count().max(1)
    };
    let space_below = &below[..below.len() - below.trim_start().len()];
    match space_below.match_indices('\n').take(spare_breaks).last() {
        Some((offset, _)) => offset + 1,
        // The line ends in a lone carriage return, or with the file.
        None => below.len().min(1),
    }
}

/// The comments that stood between an element and its separator, with the space around them.
fn comments_to_keep<'a>(file: &OriginalFile<'a>, side: Span) -> &'a str {
    let Some(first) = file.comments_in(side).first() else {
        return "";
    };
    let previous = file.token_before(first.start);
    let next = file.token_after(first.end);
    let start = previous.map_or(side.start, |token| token.end.max(side.start));
    let end = next.map_or(side.end, |token| token.start.min(side.end));
    file.between(start, end)
}
