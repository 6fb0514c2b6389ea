//! Leaving exactly one `;` or `,` after a replacement that needs one.

use super::placed::Placed;
use crate::language::{Node, Role};
use crate::rewrite::request::Request;
use crate::rewrite::template::TemplateShape;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

pub fn settle_terminator(file: &OriginalFile<'_>, request: &Request<'_>, placed: &mut Placed) {
    if placed.length_without_terminator == 0 {
        return;
    }
    let ending = MatchEnding::of(file, request, placed.span);
    let fragment = &mut placed.composed.fragment;
    if let Some(needed) = ending.needed_terminator(&fragment.text)
        && !fragment.text.ends_with(needed)
    {
        fragment.push(needed);
    } else {
        ending.take_over_follower(placed);
    }
}

/// Adds the `;` that a statement did without because it ended in a brace. Returns false if the
/// replacement cannot lack one.
pub fn add_spared_semicolon(file: &OriginalFile<'_>, placed: &mut Placed) -> bool {
    let container = file.container_of(placed.span);
    let holds_statements =
        file.is_block(container) || container.has_role(Role::NeedsInnerStatement);
    let fragment = &mut placed.composed.fragment;
    let may_lack_one = file.profile.rewrite.braces_group_statements
        && placed.span.of(file.code).ends_with('}')
        && !fragment.text.ends_with(';')
        && holds_statements;
    if may_lack_one {
        fragment.push(";");
    }
    may_lack_one
}

/// The tokens on both sides of the end of a match.
struct MatchEnding<'a> {
    file: &'a OriginalFile<'a>,
    request: &'a Request<'a>,
    span: Span,
    /// The text of the match's last token.
    last: &'a str,
    /// The token after the match, if only white space stands between them.
    follower: Option<Span>,
}

impl<'a> MatchEnding<'a> {
    fn of(file: &'a OriginalFile<'a>, request: &'a Request<'a>, span: Span) -> Self {
        let is_adjacent = |next: &Span| file.between(span.end, next.start).trim().is_empty();
        Self {
            file,
            request,
            span,
            last: file.token_text(file.tokens_in(span).last().copied()),
            follower: file.token_after(span.end).filter(is_adjacent),
        }
    }

    /// The terminator that `replacement` must end with, though the template need not state it.
    fn needed_terminator(&self, replacement: &str) -> Option<&'a str> {
        match self.last {
            "}" if !replacement.ends_with('}') => {
                let spared = self.spared_by_brace()?;
                (spared != self.file.token_text(self.follower)).then_some(spared)
            }
            ";" if !self.pattern_states_semicolon() => Some(";"),
            "," => Some(","),
            _ => None,
        }
    }

    /// If the pattern states the match's `;` or carries it over, the template decides whether it stays.
    fn pattern_states_semicolon(&self) -> bool {
        let Some(reading) = self.request.found.reading else {
            return true;
        };
        let unsaid = self.request.found.unsaid.iter().map(|&(_, span)| span);
        let mut carried = self.request.captured().chain(unsaid);
        reading.snippet.trim_end().ends_with(';') || carried.any(|span| span.end == self.span.end)
    }

    /// The terminator that the match did without because it ends in a brace.
    fn spared_by_brace(&self) -> Option<&'a str> {
        let file = self.file;
        let node = file.node_at(self.span)?;
        let terminator = file.profile.rewrite.spared_by_brace.get(node.kind())?;
        let parent = node.parent()?;
        let next = file.token_after(node.span().end);
        let is_last = next.is_some_and(|next| next.end == parent.span().end);
        let is_value_of_block = is_last && parent.has_role(Role::BlockWithValue);
        let is_statement = file.is_block(parent) && !is_value_of_block;
        (terminator == "," || is_statement).then_some(terminator)
    }

    /// Makes the terminator after the match a part of the edit, if the replacement has its own or
    /// is a run of statements.
    fn take_over_follower(&self, placed: &mut Placed) {
        let Some(follower) = self.follower else {
            return;
        };
        let terminator = follower.of(self.file.code);
        if !matches!(terminator, ";" | ",") || self.last == terminator {
            return;
        }
        let fragment = &mut placed.composed.fragment;
        if fragment.text.ends_with(terminator) {
            placed.span.end = follower.end;
        } else if terminator == ";" && self.is_statement() && self.may_need_braces(placed.shape) {
            placed.span.end = follower.end;
            if !self.template_ends_in_block() {
                fragment.push(terminator);
            }
        }
    }

    fn may_need_braces(&self, shape: TemplateShape) -> bool {
        let file = self.file;
        let statement = file.node_at(file.widen_to_statement(self.span));
        let place = statement.and_then(Node::parent);
        let is_open = self.request.template.is_open_statement(file.profile);
        shape == TemplateShape::Run || (is_open && place.is_some_and(|place| !file.is_block(place)))
    }

    fn is_statement(&self) -> bool {
        let file = self.file;
        let parent = file.node_at(self.span).and_then(Node::parent);
        file.widen_to_statement(self.span) != self.span
            || parent.is_none_or(|parent| file.is_block(parent))
    }

    fn template_ends_in_block(&self) -> bool {
        let template = self.request.template;
        template.has_block && template.text.ends_with('}')
    }
}
