//! The line breaks and remarks around a capture.

use super::{Closing, Composer};
use crate::rewrite::fragment::BLANK;
use crate::rewrite::layout::{Hanging, brackets_around};
use crate::rewrite::template::Slot;
use crate::tree::Span;

impl Composer<'_> {
    /// If the slot is an element of a bracketed list on one line, goes on in a new line.
    pub(super) fn hang(&mut self, slot: &Slot, hanging: &Hanging<'_>, elements: usize) -> bool {
        let template = self.template;
        let Some((opener, closer)) =
            brackets_around(&template.leaves.tokens, &template.text, slot.span)
        else {
            return false;
        };
        let is_element = template.text[..slot.span.start as usize]
            .trim_end()
            .ends_with([',', '(', '[', '{'])
            && template
                .after(slot.span.end)
                .starts_with([',', ')', ']', '}']);
        if !is_element || slot.list.is_none() || opener.to(closer).of(&template.text).contains('\n')
        {
            return false;
        }
        if self
            .closings
            .last()
            .is_none_or(|closing| closing.offset != closer.start)
        {
            let outer = self.indentation();
            // A comma would make a tuple of `(a)` and `x[a]`, and cannot follow `..base`.
            let takes_comma = slot.list.as_ref().is_some_and(|(label, children)| {
                let is_list = self.document.profile.pattern.is_list(label)
                    && !matches!(label.as_str(), "parenthesized_expression" | "subscript");
                (elements > 1 || is_list)
                    && !children
                        .last()
                        .is_some_and(|last| last.of(&template.text).starts_with(".."))
            });
            self.closings.push(Closing {
                offset: closer.start,
                inner: format!("{outer}{}", hanging.step),
                outer: hanging.closer_has_line.then_some(outer),
                has_comma: hanging.has_trailing_comma
                    && takes_comma
                    && hanging.opener == opener.of(&template.text),
            });
        }
        self.draft
            .text
            .break_line(self.closings.last().map_or("", |closing| &closing.inner));
        true
    }

    /// Gives the element after a hanging one a line too.
    pub(super) fn continue_list(&mut self, indentation: &str) {
        let has_line = self.draft.text.is_on_fresh_line();
        if self.template.after(self.at).starts_with(',') && !has_line {
            self.draft.text.push(",");
            self.at = self.template.space_after(self.at).end + 1;
        }
        self.draft.text.break_line(indentation);
        self.at = self.template.space_after(self.at).end;
    }

    /// If the template has just opened a block, goes on in a new line. Returns the block's indentation.
    pub(super) fn begin_lines(&mut self) -> Option<String> {
        let outer = self.indentation();
        let opener = if self.document.profile.outline.is_indented() {
            ':'
        } else {
            '{'
        };
        self.draft
            .text
            .text
            .trim_end_matches(BLANK)
            .ends_with(opener)
            .then(|| {
                self.draft.text.trim_end(&BLANK);
                self.draft
                    .text
                    .push(&format!("\n{outer}{}", self.document.unit));
                outer
            })
    }

    /// Writes the comments after a capture, and a line break if they need one. Returns whether a
    /// comma came first.
    pub(super) fn put_remark(
        &mut self,
        capture: Span,
        comment: Span,
        after_comma: bool,
        (from, to): (&str, &str),
        block_ends: bool,
    ) -> bool {
        let (document, template) = (self.document, self.template);
        let next = document.token_after(comment.end).unwrap_or(comment);
        let closes = |text: &str| text.starts_with([')', ']', '}']);
        let takes_comma = after_comma && template.after(self.at).starts_with(',');
        let ends_list = self.closings.last().is_some_and(|closing| {
            closing.has_comma && closing.offset == template.space_after(self.at).end
        });
        let has_comma = takes_comma
            || ends_list
            || (after_comma
                && closes(next.of(document.code))
                && closes(template.after(self.at))
                && self.template.slots.iter().any(|slot| {
                    slot.span.end == self.at
                        && slot.list.as_ref().is_some_and(|(label, _)| {
                            label != "parenthesized_expression" && label != "subscript"
                        })
                }));
        if takes_comma {
            self.at = template.space_after(self.at).end + 1;
        }
        self.draft.text.push(if has_comma { "," } else { "" });
        let start = if after_comma {
            document
                .token_before(comment.start)
                .map_or(capture.end, |comma| comma.end)
        } else {
            capture.end
        };
        self.draft.text.append(&self.source(
            Span {
                start,
                end: comment.end,
            },
            from,
            to,
        ));
        let space = template.space_after(self.at);
        let last = document.leaves.comments.get(
            document
                .leaves
                .comments
                .partition_point(|other| other.end < comment.end),
        );
        let is_last = space.end as usize == template.text.len();
        let line_ends_anyway = space.of(&template.text).contains('\n')
            || (block_ends && template.after(self.at).starts_with('}'))
            || (is_last && document.ends_line(self.request.found.span.end));
        if last.is_some_and(|&last| document.is_line_comment(last)) && !line_ends_anyway {
            let from = document.indentation_at(self.request.found.span.start);
            self.draft.text.append(&self.source(
                Span {
                    start: comment.end,
                    end: next.start,
                },
                from,
                self.base,
            ));
            self.at = space.end;
        }
        has_comma
    }
}
