//! Holes that stand for nothing.

use crate::language::Role;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::template::Slot;
use crate::rewrite::text::BLANK;
use crate::tree::Span;

/// An empty run takes its separator with it, and its line if it has one to itself.
pub fn leave_out(writer: &mut TemplateWriter<'_>, slot: &Slot) {
    if slot.is_text {
        return;
    }
    let profile = writer.file.profile;
    let parent_has_role = |role| profile.roles.includes(role, slot.parent_label());
    let stays = |&&sibling: &&Span| !is_empty_hole(writer, sibling);
    let remaining = slot.siblings().iter().filter(stays).count();
    let is_last = slot.siblings().last() == Some(&slot.span);
    if parent_has_role(Role::IndentedBlock) && remaining == 0 && is_last {
        writer.push(&profile.rewrite.empty_statement);
        return;
    }
    if slot.parent_label() == profile.names.path {
        let written = writer.written().trim_end();
        let mut separators = profile.names.separators.iter();
        if let Some(before) = separators.find_map(|mark| written.strip_suffix(mark.as_str())) {
            let length = before.len();
            writer.output().truncate(length);
            return;
        }
    }
    let next = writer.next_code();
    let semicolon_goes = next.starts_with(';') && !parent_has_role(Role::KeepsSemicolons);
    if next.starts_with(',') || semicolon_goes {
        writer.skip_separator();
    } else if let Some(before_comma) = writer.written().trim_end().strip_suffix(',') {
        let keeps_comma = remaining == 1 && parent_has_role(Role::Tuple);
        let length = before_comma.len() + usize::from(keeps_comma);
        writer.output().truncate(length);
        return;
    }
    drop_space(writer);
}

/// Whether the template has a hole here whose capture is empty, or is deleted whole.
fn is_empty_hole(writer: &TemplateWriter<'_>, span: Span) -> bool {
    let Some(slot) = writer.template.slots.iter().find(|slot| slot.span == span) else {
        return false;
    };
    let is_deleted = |node: &Span| {
        let mut changes = writer.inner.iter();
        changes.any(|change| change.matched == *node && change.deletes())
    };
    let mut captures = writer.request.found.captures.iter();
    captures.any(|capture| capture.name == slot.name && capture.nodes.iter().all(is_deleted))
}

/// Drops the hole's line, or the white space on one side of it.
fn drop_space(writer: &mut TemplateWriter<'_>) {
    let ends_line = writer.line_break_is_next() || writer.next_code().is_empty();
    let output = &mut writer.composed.fragment;
    if ends_line && output.is_on_fresh_line() {
        output.trim_end(&BLANK);
        output.truncate(output.len() - "\n".len());
    } else if writer.next_code().starts_with([')', ']', ':']) {
        writer.output().trim_end(&BLANK);
    } else if writer.written().is_empty() || writer.written().ends_with([' ', '(', '[', '<']) {
        writer.skip_space();
    }
}
