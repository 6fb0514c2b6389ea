//! Writing an `arbo-ignore` comment for a violation.

use super::suppression::{OWN_MARKER, UNUSED_SUPPRESSION, ids_in};
use super::violation::Violation;
use crate::language::Concrete;
use crate::rewrite::Edit;
use crate::source::Lines;
use crate::tree::Span;

/// The edit that suppresses just this rule on the violation's line. The comment goes above the line,
/// or else at its end. There is none if neither place can take a comment.
pub fn comment_to_ignore(
    violation: &Violation<'_>,
    concrete: &Concrete,
    text: &str,
) -> Option<Edit> {
    let id = &violation.rule.id;
    let sign = &concrete.profile().lexicon.line_comment;
    let comment = format!("{sign} {OWN_MARKER}: {id}");
    // An id with a space or a comma in it would be read back as something else.
    if id == UNUSED_SUPPRESSION || ids_in(&comment)? != [id] {
        return None;
    }
    let lines = Lines::of(text);
    let line = lines.span(lines.line_at(violation.found.span.start));
    if can_take_comment(line.start, concrete, text) {
        let line_text = line.of(text);
        let indentation = &line_text[..line_text.len() - line_text.trim_start().len()];
        let line_end = lines.line_end_at(line.start);
        return Some(Edit {
            span: Span::empty_at(line.start),
            text: format!("{indentation}{comment}{line_end}"),
        });
    }
    if can_take_comment(line.end, concrete, text) {
        return Some(Edit {
            span: Span::empty_at(line.end),
            text: format!("  {comment}"),
        });
    }
    None
}

/// No comment can go inside a string or a comment, between continued lines, or before a byte order mark.
fn can_take_comment(offset: u32, concrete: &Concrete, text: &str) -> bool {
    for node in concrete.around(Span::empty_at(offset)) {
        let is_inside = node.span().start < offset && offset < node.span().end;
        if is_inside && (node.is_string() || node.is_trivia()) {
            return false;
        }
    }
    let (before, after) = text.split_at(offset as usize);
    let is_continued = before.trim_end_matches(['\r', '\n']).ends_with('\\');
    !is_continued && !after.starts_with('\u{feff}')
}
