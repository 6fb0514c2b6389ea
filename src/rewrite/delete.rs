//! Deleting a match: a statement takes its line, and a list element its separator.

use rustc_hash::FxHashMap;

use super::Refusal;
use super::document::{Document, within};
use super::fragment::{BLANK, Fragment};
use crate::language::{Node, NodeId};
use crate::tree::Span;

/// Of one list, what stays.
#[derive(Clone, Copy, Debug, Default)]
struct Survivors {
    count: usize,
    /// Where the last of them ends.
    end: u32,
    first_element: u32,
}

/// The deletions of one file. What each takes with it depends on the others in its list.
pub struct Deletions {
    /// In order.
    spans: Vec<Span>,
    survivors: FxHashMap<NodeId, Survivors>,
}

/// The match, or the statement that it is all of.
pub fn target(document: &Document<'_>, matched: Span) -> Span {
    let span = document.code_of(matched);
    let statement = document
        .concrete
        .around(span)
        .into_iter()
        .rfind(|node| node.kind() == "expression_statement");
    let is_all = |statement: &Span| {
        statement.start == span.start
            && within(
                &document.leaves.tokens,
                Span {
                    start: span.end,
                    end: statement.end,
                },
            )
            .iter()
            .all(|token| token.of(document.code) == ";")
    };
    statement
        .map(|statement| document.code_of(statement.span()))
        .filter(is_all)
        .unwrap_or(span)
}

/// The node that loses a child.
pub fn parent<'a>(document: &Document<'a>, span: Span) -> Node<'a> {
    let is_more =
        |&node: &Node<'_>| document.code_of(node.span()) != span || document.is_bare_block(node);
    document
        .concrete
        .around(span)
        .into_iter()
        .rfind(is_more)
        .unwrap_or(document.concrete.root())
}

impl Deletions {
    pub fn new(mut spans: Vec<Span>) -> Self {
        spans.sort();
        spans.dedup_by(|inner, outer| outer.contains(*inner));
        Self {
            spans,
            survivors: FxHashMap::default(),
        }
    }

    fn survivors(&mut self, document: &Document<'_>, list: Node<'_>) -> Survivors {
        *self.survivors.entry(list.id).or_insert_with(|| {
            let is_element = |child: &Node<'_>| {
                child.is_named() && (list.kind() != "subscript" || child.field() != Some("value"))
            };
            let elements: Vec<_> = list
                .code()
                .filter(is_element)
                .map(|child| document.code_of(child.span()))
                .collect();
            let deleted = within(&self.spans, list.span());
            let staying = elements
                .iter()
                .filter(|&&element| super::document::holding(deleted, element).is_none());
            Survivors {
                count: staying.clone().count(),
                end: staying.clone().next_back().map_or(0, |last| last.end),
                first_element: elements.first().map_or(0, |first| first.start),
            }
        })
    }

    /// The edit that deletes `span`.
    pub fn edit(
        &mut self,
        document: &Document<'_>,
        span: Span,
    ) -> Result<(Span, Fragment), Refusal> {
        let list = parent(document, span);
        let (profile, survivors) = (&document.profile.rewrite, self.survivors(document, list));
        let text_of = |token: Option<Span>| token.map_or("", |token| token.of(document.code));
        let (previous, next) = (
            document.token_before(span.start),
            document.token_after(span.end),
        );
        let is_indented_block = document.profile.outline.is_indented() && list.kind() == "block";
        let is_sole_body = !document.is_block(list)
            && list.kind().ends_with("statement")
            && !document.profile.outline.is_indented()
            && span.of(document.code).ends_with([';', '}']);
        if is_sole_body
            || (is_indented_block && survivors.count == 0 && survivors.first_element == span.start)
        {
            return Ok((span, Fragment::of(&profile.empty_statement)));
        }
        if survivors.count == 0 && profile.never_empty.iter().any(|label| label == list.kind()) {
            return Err(Refusal::Meaning(format!("an empty {}", list.kind())));
        }
        let separator =
            if document.is_block(list) && text_of(next) != "," && text_of(previous) != "," {
                ";"
            } else {
                ","
            };
        let is_separator = |token: &Span| {
            token.of(document.code) == separator
                && (list.span().contains(*token) || document.is_bare_block(list))
                && !span.of(document.code).ends_with(separator)
        };
        let (before, after) = (
            previous.filter(is_separator).filter(|_| {
                separator == ","
                    || is_indented_block
                    || list.parent().is_none() && document.profile.outline.is_indented()
            }),
            next.filter(is_separator),
        );
        let is_tuple_of_one = survivors.count == 1 && is_tuple(document, list);
        let with_after = after.map_or(span, |after| span.to(after));
        let has_own_line = document.begins_line(span.start)
            && (document.ends_line(with_after.end) || has_remark(document, with_after.end));
        let is_in_tail = (survivors.count > 0 && survivors.end <= span.start)
            || (separator == ";" && after.is_none());
        let cut = match before {
            Some(before)
                if is_in_tail
                    && !(has_own_line && (after.is_some() || separator == ";"))
                    && !(is_tuple_of_one
                        && document
                            .token_before(before.start)
                            .is_some_and(|last| last.end == survivors.end)) =>
            {
                before.to(span)
            }
            Some(before) if is_in_tail && !has_own_line => Span {
                start: before.end,
                end: span.end,
            },
            _ => with_after,
        };
        // `(a, b)` without `a` is still a tuple.
        let last_needs_comma = is_tuple_of_one
            && next
                .and_then(|comma| document.token_after(comma.end))
                .is_some_and(|survivor| {
                    survivor.start < survivors.end
                        && !self.spans.iter().any(|other| other.contains(survivor))
                })
            && text_of(document.token_after(survivors.end)) != ","
            && !within(&self.spans, list.span())
                .iter()
                .any(|other| other.start >= survivors.end);
        if let Some(survivor) = next
            .and_then(|comma| document.token_after(comma.end))
            .filter(|_| last_needs_comma)
        {
            let mut text = document.render(
                Span {
                    start: survivor.start,
                    end: survivors.end,
                },
                &[],
            );
            text.push(",");
            return Ok((
                Span {
                    start: span.start,
                    end: survivors.end,
                },
                text,
            ));
        }
        Ok(without_comments(
            document,
            span,
            with_space(document, cut, cut.start == span.start),
        ))
    }
}

fn is_tuple(document: &Document<'_>, node: Node<'_>) -> bool {
    document
        .profile
        .rewrite
        .tuples
        .iter()
        .any(|tuple| tuple == document.label_of(node))
        && node.children().any(|child| child.kind() == ",")
}

fn has_remark(document: &Document<'_>, offset: u32) -> bool {
    let rest = document.code[offset as usize..].trim_start_matches(BLANK);
    document.profile.lexicon.begins_comment(rest)
}

/// Takes the whole lines if nothing else is on them, or else the space on one side.
fn with_space(document: &Document<'_>, cut: Span, takes_space: bool) -> Span {
    let start = document.between(0, cut.start).trim_end_matches(BLANK).len() as u32;
    let rest = document.code[cut.end as usize..].trim_start_matches(BLANK);
    let end = (document.code.len() - rest.len()) as u32;
    match (document.begins_line(cut.start), document.ends_line(cut.end)) {
        (true, true) => {
            // The blank lines above and below would add up.
            let above = document.between(0, start);
            let blank_above = above[above.trim_end().len()..]
                .matches('\n')
                .count()
                .saturating_sub(1);
            let blank_above = if above.is_empty() {
                usize::MAX - 1
            } else {
                blank_above
            };
            let space = &rest[..rest.len() - rest.trim_start().len()];
            let last_break = space.match_indices('\n').take(blank_above + 1).last();
            Span {
                start,
                end: end + last_break.map_or(rest.len().min(1), |(offset, _)| offset + 1) as u32,
            }
        }
        (false, true) => Span { start, end },
        _ if takes_space => Span { end, ..cut },
        _ => cut,
    }
}

/// Keeps the comments that stood between the element and its separator.
fn without_comments(document: &Document<'_>, element: Span, cut: Span) -> (Span, Fragment) {
    let mut kept = Fragment::default();
    for side in [
        Span {
            start: cut.start,
            end: element.start,
        },
        Span {
            start: element.end,
            end: cut.end,
        },
    ] {
        if let Some(&first) = within(&document.leaves.comments, side).first() {
            let start = document
                .token_before(first.start)
                .map_or(side.start, |token| token.end.max(side.start));
            kept.push(
                document.between(
                    start,
                    document
                        .token_after(first.end)
                        .map_or(side.end, |token| token.start.min(side.end)),
                ),
            );
        }
    }
    (cut, kept)
}
