//! Keeping the line breaks of a chain of method calls.

use super::alignment::{KeptCode, align};
use super::splice::{Splice, SpliceContent};
use crate::rewrite::request::Request;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// The line breaks before the links of a chain, where the template has the same links on one line.
pub fn chain_breaks(
    file: &OriginalFile<'_>,
    request: &Request<'_>,
    kept: &KeptCode,
) -> Vec<Splice<'static>> {
    let template = request.template;
    let begins_link = |token: &Span| token.of(file.code) == "." && file.begins_line(token.start);
    let mut splices = Vec::new();
    if !may_begin_alike(request)
        || template.text.contains('\n')
        || !file.tokens_in(request.found.span).iter().any(begins_link)
    {
        return splices;
    }
    for pair in align(file, request, kept) {
        if !begins_link(&pair.in_match) || template.brackets_around(pair.in_template).is_some() {
            continue;
        }
        let Some(previous) = file.token_before(pair.in_match.start) else {
            continue;
        };
        let gap = Span {
            start: previous.end,
            end: pair.in_match.start,
        };
        // A gap with comments has been given its place together with them.
        if file.comments_in(gap).is_empty() {
            splices.push(Splice {
                range: template.space_before(pair.in_template.start),
                content: SpliceContent::Gap(gap),
            });
        }
    }
    splices
}

/// Whether the template begins with a hole, or as the pattern does.
fn may_begin_alike(request: &Request<'_>) -> bool {
    let template = request.template;
    let Some(head) = template.leaves.tokens.first() else {
        return false;
    };
    let Some(reading) = request.found.reading else {
        return false;
    };
    let first_slot = template.slots.first();
    first_slot.is_some_and(|slot| slot.span.start == 0)
        || reading.snippet.starts_with(head.of(&template.text))
}
