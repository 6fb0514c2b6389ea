//! Writing the comments that go with a capture.

use crate::language::Role;
use crate::rewrite::compose::comments::TrailingComment;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{CLOSERS, OPENERS, OriginalFile, SPACE};
use crate::tree::Span;

/// A capture on its way to another depth. Its comments move as far as it does.
pub struct MovedCapture<'a> {
    pub span: Span,
    pub old_indentation: &'a str,
    pub new_indentation: String,
    /// Whether the block that it stands in has been spread over several lines for it.
    pub spreads_block: bool,
}

impl MovedCapture<'_> {
    /// Writes the comment before the capture, and returns where it begins in the output.
    pub fn write_leading(&self, writer: &mut TemplateWriter<'_>, comment: Span) -> usize {
        let file = writer.file;
        let length_before = writer.written().len();
        let mut from = comment.start;
        let is_after_header = !file.begins_line(comment.start) && file.is_line_comment(comment);
        if is_after_header {
            // A comment on a header, such as one that silences a linter, stays on the header's line.
            if let Some(last) = file.token_before(comment.start)
                && writer.written().trim_end().ends_with(last.of(file.code))
            {
                writer.output().trim_end(&SPACE);
                from = last.end;
            } else if writer.written().ends_with(OPENERS) {
                writer.push(" ");
            }
        }
        let start = length_before.min(writer.written().len());
        self.write_original(writer, from, self.span.start);
        start
    }

    /// Writes the comments after the capture, and a line break if they need one. Returns whether a
    /// comma came first.
    pub fn write_trailing(
        &self,
        writer: &mut TemplateWriter<'_>,
        slot: &Slot,
        comment: TrailingComment,
    ) -> bool {
        let file = writer.file;
        let next = file.token_after(comment.span.end).unwrap_or(comment.span);
        let has_comma = write_comma(writer, slot, comment, next);
        let mut from = self.span.end;
        if comment.follows_comma
            && let Some(comma) = file.token_before(comment.span.start)
        {
            from = comma.end;
        }
        self.write_original(writer, from, comment.span.end);
        if ends_in_line_comment(file, comment.span) && !self.line_ends_anyway(writer) {
            writer.push_gap(Span {
                start: comment.span.end,
                end: next.start,
            });
            writer.skip_space();
        }
        has_comma
    }

    fn write_original(&self, writer: &mut TemplateWriter<'_>, start: u32, end: u32) {
        let text = writer.render(Span { start, end });
        let text = text.reindented(self.old_indentation, &self.new_indentation);
        writer.output().append(&text);
    }

    fn line_ends_anyway(&self, writer: &TemplateWriter<'_>) -> bool {
        let next = writer.next_code();
        writer.line_break_is_next()
            || (self.spreads_block && next.starts_with('}'))
            || (next.is_empty() && writer.file.ends_line(writer.request.found.span.end))
    }
}

/// Writes a comma if one belongs between the capture and its comment, and returns whether it did.
/// `next` is the token after the comment in the original.
fn write_comma(
    writer: &mut TemplateWriter<'_>,
    slot: &Slot,
    comment: TrailingComment,
    next: Span,
) -> bool {
    if comment.follows_comma && writer.next_code().starts_with(',') {
        writer.skip_separator();
        writer.push(",");
        return true;
    }
    let ends_hanging_list = writer
        .open_lists
        .last()
        .is_some_and(|list| list.has_trailing_comma && list.closer == writer.next_code_start());
    let was_trailing_comma =
        comment.follows_comma && next.of(writer.file.code).starts_with(CLOSERS);
    let has_comma = ends_hanging_list || (was_trailing_comma && ends_list(writer, slot));
    if has_comma && !writer.written().ends_with(',') {
        writer.push(",");
    }
    has_comma
}

/// Whether the slot, which has just been written, ends a list that takes a trailing comma.
fn ends_list(writer: &TemplateWriter<'_>, slot: &Slot) -> bool {
    let roles = &writer.file.profile.roles;
    slot.span.end == writer.position()
        && writer.next_code().starts_with(CLOSERS)
        && slot.parent.is_some()
        && !roles.includes(Role::CommaMakesTuple, slot.parent_label())
}

/// Whether the last of some adjacent comments reaches to the end of its line.
fn ends_in_line_comment(file: &OriginalFile<'_>, adjacent: Span) -> bool {
    let comments = &file.leaves.comments;
    let last = comments.get(comments.partition_point(|comment| comment.end < adjacent.end));
    last.is_some_and(|&last| file.is_line_comment(last))
}
