//! Finding a place in the template for the comments between a match's own tokens.
//!
//! A comment goes with the capture that it touches. Failing that, it stays by a neighbouring token
//! that the template has too.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::Refusal;
use super::compose::{Content, Splice};
use super::document::{Document, holding, within};
use super::template::Template;
use crate::pattern::Match;
use crate::tree::Span;

/// The comments that go with one capture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attached {
    pub before: Option<Span>,
    pub after: Option<Span>,
    /// Whether a comma stands between the capture and those after it.
    pub after_comma: bool,
}

pub struct Comments {
    /// By capture.
    pub attached: Vec<Attached>,
    pub splices: Vec<Splice>,
}

/// `carried` are the spans that come along anyway.
pub fn place(
    document: &Document<'_>,
    found: &Match<'_>,
    template: &Template,
    carried: &[Span],
) -> Result<Comments, Refusal> {
    let mut comments = Comments {
        attached: vec![Attached::default(); found.captures.len()],
        splices: Vec::new(),
    };
    let captured: Vec<_> = found
        .captures
        .iter()
        .map(|capture| capture.span.map(|span| document.code_of(span)))
        .collect();
    let is_taken = |span: Span| {
        captured
            .iter()
            .flatten()
            .chain(carried)
            .any(|taken| taken.contains(span))
    };
    // A rule that names no pattern replaces its node whole.
    let loose = within(&document.leaves.comments, document.code_of(found.span))
        .iter()
        .copied()
        .filter(|&comment| found.reading.is_some() && !is_taken(comment));
    let loose: Vec<_> = loose.collect();
    let is_used = |index: &usize| {
        template
            .slots
            .iter()
            .any(|slot| !slot.is_text && slot.name == found.captures[*index].name)
    };
    let touching = |touches: &dyn Fn(Span) -> bool| {
        (0..captured.len()).find(|&index| captured[index].is_some_and(touches))
    };
    let mut alignment = None;
    for group in loose.chunk_by(|one, next| document.between(one.end, next.start).trim().is_empty())
    {
        let span = group[0].to(group[group.len() - 1]);
        let (Some(previous), Some(next)) = (
            document.token_before(span.start),
            document.token_after(span.end),
        ) else {
            return Err(Refusal::DropsComment(span));
        };
        let is_remark = !document.begins_line(span.start) && document.ends_line(span.end);
        let before_comma = document
            .token_before(previous.start)
            .filter(|_| is_remark && previous.of(document.code) == ",");
        let (ended, beginning) = (
            touching(&|capture| capture.end == before_comma.unwrap_or(previous).end),
            touching(&|capture| capture.start == next.start),
        );
        if let Some(index) = ended
            .filter(is_used)
            .filter(|_| is_remark || beginning.is_none())
        {
            let attached = &mut comments.attached[index];
            if attached.after.replace(span).is_some() {
                return Err(Refusal::DropsComment(span));
            }
            attached.after_comma = before_comma.is_some();
        } else if let Some(index) = beginning.filter(is_used) {
            comments.attached[index].before = Some(span);
        } else if ended
            .into_iter()
            .chain(beginning)
            .any(|index| found.captures[index].is_many)
        {
            // It goes the way of the list that the template drops.
        } else {
            let pairs =
                alignment.get_or_insert_with(|| align(document, found, template, &is_taken));
            let partner =
                |token: Span| pairs.iter().find(|pair| pair.0 == token).map(|pair| pair.1);
            let range = partner(previous)
                .map(|token| template.space_after(token.end))
                .or_else(|| partner(next).map(|token| template.space_before(token.start)));
            let gap = Span {
                start: previous.end,
                end: next.start,
            };
            comments.splices.push(Splice {
                range: range.ok_or(Refusal::DropsComment(span))?,
                content: Content::Gap(gap),
            });
        }
    }
    comments.splices.extend(super::layout::chain_breaks(
        document, found, template, &is_taken,
    ));
    Ok(comments)
}

/// Pairs the match's own tokens with the template's.
pub fn align(
    document: &Document<'_>,
    found: &Match<'_>,
    template: &Template,
    is_taken: &dyn Fn(Span) -> bool,
) -> Vec<(Span, Span)> {
    let own: Vec<_> = within(&document.leaves.tokens, found.span)
        .iter()
        .copied()
        .filter(|&token| !is_taken(token))
        .collect();
    let holes: Vec<_> = template.slots.iter().map(|slot| slot.span).collect();
    let theirs: Vec<_> = template
        .leaves
        .tokens
        .iter()
        .copied()
        .filter(|&token| holding(&holes, token).is_none())
        .collect();
    let own_texts: Vec<_> = own.iter().map(|token| token.of(document.code)).collect();
    let their_texts: Vec<_> = theirs
        .iter()
        .map(|token| token.of(&template.text))
        .collect();
    let equal = capture_diff_slices(Algorithm::Myers, &own_texts, &their_texts)
        .into_iter()
        .filter(|step| matches!(step, DiffOp::Equal { .. }));
    equal
        .flat_map(|step| step.old_range().zip(step.new_range()))
        .map(|(one, other)| (own[one], theirs[other]))
        .collect()
}
