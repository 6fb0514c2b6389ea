//! The syntax errors that may hide a match.
//!
//! The parser's recovery can spoil the statement that an error is in, and the lines next to it. An
//! error is worth a warning if a pattern's words stand there.

use crate::language::{Concrete, Node};
use crate::source::Lines;
use crate::tree::Span;

/// The line of each such error, counted from 1, in order and each once.
pub fn lines(concrete: &Concrete, code: &str, may_match_in: impl Fn(&str) -> bool) -> Vec<usize> {
    let lines = Lines::of(code);
    let mut errors = Vec::new();
    let mut has_place = false;
    // The latest region and its verdict. Many errors in one region must not each search it again.
    let mut latest: Option<(Span, bool)> = None;
    let mut outer_error_end = 0;
    for node in concrete.root().subtree() {
        let span = node.span();
        if !node.is_fault() || span.start < outer_error_end {
            continue;
        }
        has_place = true;
        outer_error_end = span.end;
        let region = region_of(node, &lines);
        let may_match = match latest {
            Some((known, verdict)) if known == region => verdict,
            _ => may_match_in(region.of(code)),
        };
        latest = Some((region, may_match));
        if may_match {
            errors.push(lines.line_at(span.start) + 1);
        }
    }
    // The parser can invent a token that shows in no tree, such as the end of a line.
    if !has_place && may_match_in(code) {
        errors.push(1);
    }
    errors.dedup();
    errors
}

/// The lines of an error with one more on each side, and the simple statement that it is in.
fn region_of(error: Node<'_>, lines: &Lines<'_>) -> Span {
    let first = lines.line_at(error.span().start).saturating_sub(1);
    let last = (lines.line_at(error.span().end) + 1).min(lines.count().saturating_sub(1));
    let mut region = lines.span(first).to(lines.span(last));
    if let Some(statement) = statement_around(error) {
        region.start = region.start.min(statement.span().start);
        region.end = region.end.max(statement.span().end);
    }
    region
}

/// The outermost node around an error that is no block and has none as a child.
fn statement_around(error: Node<'_>) -> Option<Node<'_>> {
    /// Keeps the work for each error small in a very deep or very large expression.
    const MOST_NODES: usize = 1000;
    let language = error.language();
    let is_block = |node: Node<'_>| {
        language
            .profile()
            .pattern
            .is_block(language.label_of(node.kind()))
    };
    let is_simple = |node: &Node<'_>| {
        node.size() <= MOST_NODES && !is_block(*node) && !node.children().any(is_block)
    };
    error.ancestors().take_while(is_simple).last()
}
