//! Finding a place in the template for the comments between a match's own tokens.
//!
//! A comment goes with the capture that it touches. Failing that, it stays by a neighbouring token
//! that the template has too. A *remark* is a comment that follows code and ends its line.

use std::cell::OnceCell;

use super::alignment::{KeptCode, TokenPair, align};
use super::splice::{Splice, SpliceContent};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// The comments that go with one capture.
#[derive(Clone, Copy, Debug, Default)]
pub struct AttachedComments {
    pub before: Option<Span>,
    pub after: Option<TrailingComment>,
}

#[derive(Clone, Copy, Debug)]
pub struct TrailingComment {
    pub span: Span,
    /// Whether a comma stands between the capture and the comment.
    pub follows_comma: bool,
}

impl AttachedComments {
    pub fn begin_with_line_comment(&self, file: &OriginalFile<'_>) -> bool {
        let first = self.before.or(self.after.map(|comment| comment.span));
        first.is_some_and(|comment| file.is_line_comment(comment))
    }
}

pub struct PlacedComments {
    /// The comments of each capture, until they are written.
    pub attached: Vec<AttachedComments>,
    /// Whether a line comment goes with some capture.
    pub has_line_comments: bool,
    /// The comments that stay by a token of the template.
    pub splices: Vec<Splice<'static>>,
}

pub fn place_comments(
    file: &OriginalFile<'_>,
    request: &Request<'_>,
    kept: &KeptCode,
) -> Result<PlacedComments, Refusal> {
    let mut placer = CommentPlacer {
        file,
        request,
        kept,
        alignment: OnceCell::new(),
        attached: vec![AttachedComments::default(); request.found.captures.len()],
        splices: Vec::new(),
    };
    let loose = loose_comments(file, request, kept);
    let are_adjacent = |one: &Span, next: &Span| {
        let gap = file.between(one.end, next.start);
        gap.trim().is_empty()
    };
    for group in loose.chunk_by(are_adjacent) {
        placer.place(group[0].to(group[group.len() - 1]))?;
    }
    let mut attached = placer.attached.iter();
    Ok(PlacedComments {
        has_line_comments: attached.any(|comments| comments.begin_with_line_comment(file)),
        attached: placer.attached,
        splices: placer.splices,
    })
}

/// The comments of the match that do not come along inside other code.
fn loose_comments(file: &OriginalFile<'_>, request: &Request<'_>, kept: &KeptCode) -> Vec<Span> {
    // A rule that names no pattern replaces its node whole.
    if request.found.reading.is_none() {
        return Vec::new();
    }
    let comments = file.comments_in(file.code_of(request.found.span));
    let comments = comments.iter().copied();
    comments.filter(|&comment| !kept.holds(comment)).collect()
}

struct CommentPlacer<'a> {
    file: &'a OriginalFile<'a>,
    request: &'a Request<'a>,
    kept: &'a KeptCode,
    alignment: OnceCell<Vec<TokenPair>>,
    attached: Vec<AttachedComments>,
    splices: Vec<Splice<'static>>,
}

impl CommentPlacer<'_> {
    /// Places comments that have only white space between them.
    fn place(&mut self, comments: Span) -> Result<(), Refusal> {
        let file = self.file;
        let dropped = || Refusal::DropsComment(comments);
        let previous = file.token_before(comments.start).ok_or_else(dropped)?;
        let next = file.token_after(comments.end).ok_or_else(dropped)?;
        let is_remark = !file.begins_line(comments.start) && file.ends_line(comments.end);
        // A remark after a comma is about the element before the comma.
        let before_comma = if is_remark && previous.of(file.code) == "," {
            file.token_before(previous.start)
        } else {
            None
        };
        let code_end = before_comma.unwrap_or(previous).end;
        let capture_before = self.find_capture(|capture| capture.end == code_end);
        let capture_after = self.find_capture(|capture| capture.start == next.start);

        if let Some(index) = capture_before
            && self.is_used_as_code(index)
            && (is_remark || capture_after.is_none())
        {
            let attached = &mut self.attached[index];
            if attached.after.is_some() {
                return Err(dropped());
            }
            attached.after = Some(TrailingComment {
                span: comments,
                follows_comma: before_comma.is_some(),
            });
            return Ok(());
        }
        if let Some(index) = capture_after
            && self.is_used_as_code(index)
        {
            self.attached[index].before = Some(comments);
            return Ok(());
        }
        // Comments next to a list that the template drops are dropped with it.
        let is_list = |index: usize| self.request.found.captures[index].is_many;
        if capture_before.is_some_and(is_list) || capture_after.is_some_and(is_list) {
            return Ok(());
        }
        let splice = self.splice_between(previous, next).ok_or_else(dropped)?;
        self.splices.push(splice);
        Ok(())
    }

    fn find_capture(&self, is_it: impl Fn(Span) -> bool) -> Option<usize> {
        let mut captures = self.kept.captures.iter();
        captures.position(|capture| capture.is_some_and(&is_it))
    }

    fn is_used_as_code(&self, capture: usize) -> bool {
        let name = self.request.found.captures[capture].name;
        let mut slots = self.request.template.slots.iter();
        slots.any(|slot| !slot.is_text && slot.name == name)
    }

    /// Puts what stands between two tokens of the match next to one of them in the template.
    fn splice_between(&self, previous: Span, next: Span) -> Option<Splice<'static>> {
        let template = self.request.template;
        let range = match self.partner_in_template(previous) {
            Some(partner) => template.space_after(partner.end),
            None => template.space_before(self.partner_in_template(next)?.start),
        };
        let gap = Span {
            start: previous.end,
            end: next.start,
        };
        Some(Splice {
            range,
            content: SpliceContent::Gap(gap),
        })
    }

    fn partner_in_template(&self, token: Span) -> Option<Span> {
        let align = || align(self.file, self.request, self.kept);
        let pairs = self.alignment.get_or_init(align);
        let pair = pairs.iter().find(|pair| pair.in_match == token)?;
        Some(pair.in_template)
    }
}
