//! Keeping the line breaks of the source: lists that hang below their bracket, and method chains.

use super::comments::align;
use super::compose::{Content, Splice};
use super::document::{Document, within};
use super::template::Template;
use crate::pattern::Match;
use crate::tree::Span;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// The first bracket among `tokens` that has no partner there.
fn unpaired(
    mut tokens: impl Iterator<Item = Span>,
    text: &str,
    wanted: [&str; 3],
    others: [&str; 3],
) -> Option<Span> {
    let mut depth = 0_usize;
    tokens.find(|token| {
        depth += usize::from(others.contains(&token.of(text)));
        wanted.contains(&token.of(text)) && depth.checked_sub(1).map(|less| depth = less).is_none()
    })
}

/// The innermost pair of brackets among `tokens` that is around `inner`.
pub fn brackets_around(tokens: &[Span], text: &str, inner: Span) -> Option<(Span, Span)> {
    let before = &tokens[..tokens.partition_point(|token| token.end <= inner.start)];
    let after = &tokens[tokens.partition_point(|token| token.start < inner.end)..];
    let opener = unpaired(before.iter().rev().copied(), text, OPENERS, CLOSERS)?;
    Some((
        opener,
        unpaired(after.iter().copied(), text, CLOSERS, OPENERS)?,
    ))
}

/// How a list is laid out in which a captured element begins a line.
pub struct Hanging<'a> {
    pub opener: &'a str,
    /// How much deeper the element is than the opener's line.
    pub step: &'a str,
    pub closer_has_line: bool,
    pub has_trailing_comma: bool,
}

impl<'a> Hanging<'a> {
    pub fn of(document: &'a Document<'a>, matched: Span, capture: Span) -> Option<Self> {
        let previous = document.token_before(capture.start)?.of(document.code);
        if !document.begins_line(capture.start) || !(previous == "," || OPENERS.contains(&previous))
        {
            return None;
        }
        let (opener, closer) = brackets_around(
            within(&document.leaves.tokens, matched),
            document.code,
            capture,
        )?;
        let step = document
            .indentation_at(capture.start)
            .strip_prefix(document.indentation_at(opener.start));
        Some(Self {
            opener: opener.of(document.code),
            step: step
                .filter(|step| !step.is_empty())
                .unwrap_or(&document.unit),
            closer_has_line: document.begins_line(closer.start),
            has_trailing_comma: document.token_before(closer.start)?.of(document.code) == ",",
        })
    }
}

/// The line breaks before the links of a chain, where the template has the same links on one line.
pub fn chain_breaks(
    document: &Document<'_>,
    found: &Match<'_>,
    template: &Template,
    is_taken: &dyn Fn(Span) -> bool,
) -> Vec<Splice> {
    let begins_link =
        |token: &Span| token.of(document.code) == "." && document.begins_line(token.start);
    let (Some(head), Some(reading)) = (template.leaves.tokens.first(), found.reading) else {
        return Vec::new();
    };
    let has_same_head = template
        .slots
        .first()
        .is_some_and(|slot| slot.span.start == 0)
        || reading.snippet.starts_with(head.of(&template.text));
    if !has_same_head
        || template.text.contains('\n')
        || !within(&document.leaves.tokens, found.span)
            .iter()
            .any(begins_link)
    {
        return Vec::new();
    }
    let links = align(document, found, template, is_taken)
        .into_iter()
        .filter(|(own, theirs)| {
            begins_link(own)
                && brackets_around(&template.leaves.tokens, &template.text, *theirs).is_none()
        });
    let breaks = links.filter_map(|(own, theirs)| {
        let gap = Span {
            start: document.token_before(own.start)?.end,
            end: own.start,
        };
        let splice = Splice {
            range: template.space_before(theirs.start),
            content: Content::Gap(gap),
        };
        within(&document.leaves.comments, gap)
            .is_empty()
            .then_some(splice)
    });
    breaks.collect()
}
