//! Holes that stand for nothing.

use super::tuples::{list_length, lone_last_element};
use crate::language::Role;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{BLANK, OPENERS};

/// An empty run takes its separator with it, and its line if it has one to itself.
pub fn leave_out(writer: &mut TemplateWriter<'_>, slot: &Slot) -> Result<(), Refusal> {
    if slot.is_text {
        return Ok(());
    }
    let profile = writer.file.profile;
    let parent_has_role = |role| profile.roles.includes(role, slot.parent_label());
    let remaining = list_length(writer, slot);
    let is_last = slot.siblings().last() == Some(&slot.span);
    if parent_has_role(Role::IndentedBlock) && remaining == 0 && is_last {
        writer.push(&profile.rewrite.empty_statement);
        return Ok(());
    }
    if parent_has_role(Role::NeverEmpty) && remaining == 0 && !had_braces(writer, slot) {
        let kind = slot.parent_label().to_owned();
        return Err(Refusal::EmptiesList { kind });
    }
    note_comma_due(writer, slot);
    if slot.parent_label() == profile.names.path {
        let written = writer.written().trim_end();
        let mut separators = profile.names.separators.iter();
        if let Some(before) = separators.find_map(|mark| written.strip_suffix(mark.as_str())) {
            let length = before.len();
            writer.output().truncate(length);
            return Ok(());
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
        return Ok(());
    }
    drop_space(writer);
    Ok(())
}

/// `{$$$A}` is an empty dictionary only where the pattern has braces around the hole too.
fn had_braces(writer: &TemplateWriter<'_>, slot: &Slot) -> bool {
    let Some(reading) = writer.request.found.reading else {
        return false;
    };
    let hole = slot.span.of(&writer.template.text);
    let Some((before, _)) = reading.snippet.split_once(hole) else {
        return false;
    };
    before
        .trim_end_matches(|c| !OPENERS.contains(&c))
        .ends_with('{')
}

/// A tuple's last element needs a comma once all before it have gone.
fn note_comma_due(writer: &mut TemplateWriter<'_>, slot: &Slot) {
    let Some(last) = lone_last_element(writer, slot) else {
        return;
    };
    let is_hole = writer.template.slots.iter().any(|own| own.span == last);
    if !is_hole && !writer.commas_due.contains(&last.end) {
        writer.commas_due.push(last.end);
    }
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
