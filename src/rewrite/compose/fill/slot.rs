//! Finding what a hole stands for.

use super::code::{CapturedCode, write_code};
use super::computed::write_computed;
use super::empty::leave_out;
use super::strings::{convert_literal, write_into_string};
use crate::pattern::Capture;
use crate::rewrite::compose::comments::PlacedComments;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{Change, NewCode};
use crate::tree::Span;

/// The writer must stand at the end of the slot.
pub fn fill_slot(
    writer: &mut TemplateWriter<'_>,
    slot: &Slot,
    comments: &mut PlacedComments,
) -> Result<(), Refusal> {
    if let Some(text) = writer.request.computed_text(&slot.name) {
        write_computed(writer, slot, text);
        return Ok(());
    }
    let captures = &writer.request.found.captures;
    let is_for_slot = |capture: &Capture<'_>| capture.name == slot.name;
    let Some(index) = captures.iter().position(is_for_slot) else {
        if !slot.is_text && !slot.is_many {
            return Err(Refusal::Unbound(slot.name.clone()));
        }
        return leave_out(writer, slot);
    };
    let capture = &captures[index];
    let Some(span) = capture.span else {
        return leave_out(writer, slot);
    };
    let mut span = writer.file.code_of(span);
    writer.composed.kept.push(span);
    if let Some(docstring) = writer.moved_docstring
        && docstring.start == span.start
    {
        span.start = docstring.end;
    }
    if let Some(string) = slot.string {
        return write_into_string(writer, slot, string, span);
    }
    let mut code = render_capture(writer, capture, span);
    if !slot.is_text
        && code.text == span.of(writer.file.text)
        && let Some(converted) = convert_literal(writer, slot, span)?
    {
        code = converted;
    }
    if code.is_empty() {
        leave_out(writer, slot)?;
    } else if slot.is_text {
        writer.output().append(&code);
    } else {
        let captured = CapturedCode {
            capture,
            span,
            code,
            // A capture that is used twice has its comments only the first time.
            comments: std::mem::take(&mut comments.attached[index]),
            match_has_line_comments: comments.has_line_comments,
        };
        write_code(writer, slot, captured)?;
    }
    Ok(())
}

/// The code of a capture. Deletions at the ends of a run leave separators there, which are trimmed.
fn render_capture(writer: &TemplateWriter<'_>, capture: &Capture<'_>, span: Span) -> NewCode {
    let mut code = writer.render(span);
    let deletes_inside = |change: &Change| change.deletes() && span.contains(change.matched);
    if !capture.is_many || !writer.inner.iter().any(deletes_inside) {
        return code;
    }
    code.trim_end(&[' ', '\t', '\n', ',']);
    let start = code.len() - code.text.trim_start().len();
    code.slice(start..code.len())
}
