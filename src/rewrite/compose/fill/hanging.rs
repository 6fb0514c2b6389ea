//! Lists that hang below their opening bracket, with a line for each element.

use crate::language::Role;
use crate::rewrite::compose::writer::{OpenList, TemplateWriter};
use crate::rewrite::template::{Slot, Template};
use crate::rewrite::text::{
    BracketKinds, BracketPair, CLOSERS, OPENERS, OriginalFile, brackets_around,
};
use crate::tree::Span;

/// The layout of a list in the original, if a captured element of it begins a line.
#[derive(Clone, Copy)]
pub struct HangingLayout<'a> {
    opener: &'a str,
    /// How much deeper the element is than the opener's line.
    pub step: &'a str,
    pub closer_has_line: bool,
    pub has_trailing_comma: bool,
}

impl<'a> HangingLayout<'a> {
    pub fn of(file: &OriginalFile<'a>, matched: Span, capture: Span) -> Option<Self> {
        let previous = file.token_before(capture.start)?.of(file.code);
        let is_element = previous == "," || BracketKinds::ALL.is_opener(previous);
        if !is_element || !file.begins_line(capture.start) {
            return None;
        }
        let brackets = brackets_around(file.tokens_in(matched), file.code, capture)?;
        let outer = file.indentation_at(brackets.opener.start);
        let step = match file.indentation_at(capture.start).strip_prefix(outer) {
            None | Some("") => file.indentation_unit,
            Some(step) => step,
        };
        let last = file.token_before(brackets.closer.start)?;
        Some(Self {
            opener: brackets.opener.of(file.code),
            step,
            closer_has_line: file.begins_line(brackets.closer.start),
            has_trailing_comma: last.of(file.code) == ",",
        })
    }

    /// If the slot is an element of a bracketed list on one line, goes on in a new line, and returns
    /// true. `elements` is the number of nodes that the slot stands for.
    pub fn hang(&self, writer: &mut TemplateWriter<'_>, slot: &Slot, elements: usize) -> bool {
        let template = writer.template;
        let Some(brackets) = one_line_list_around(template, slot) else {
            return false;
        };
        let closer = brackets.closer.start;
        let innermost = writer.open_lists.last();
        if innermost.is_none_or(|list| list.closer != closer) {
            let outer = writer.indentation_of_last_code();
            let has_trailing_comma = self.has_trailing_comma
                && self.opener == brackets.opener.of(&template.text)
                && takes_trailing_comma(writer, slot, elements);
            writer.open_lists.push(OpenList {
                closer,
                element_indentation: format!("{outer}{}", self.step),
                closer_indentation: self.closer_has_line.then_some(outer),
                has_trailing_comma,
            });
        }
        if let Some(list) = writer.open_lists.last() {
            let output = &mut writer.composed.fragment;
            output.break_line(&list.element_indentation);
        }
        true
    }
}

/// If the list has another element after a hanging one, gives that a line too.
pub fn continue_list(writer: &mut TemplateWriter<'_>, indentation: &str) {
    let next = writer.next_code_start();
    let innermost = writer.open_lists.last();
    if innermost.is_none_or(|list| next >= list.closer) {
        return;
    }
    if writer.next_code().starts_with(',') && !writer.output().is_on_fresh_line() {
        writer.push(",");
        writer.skip_separator();
    }
    writer.output().break_line(indentation);
    writer.skip_space();
}

/// The brackets of the list of which the slot is a whole element, if they are on one line.
fn one_line_list_around(template: &Template, slot: &Slot) -> Option<BracketPair> {
    let brackets = template.brackets_around(slot.span)?;
    let before = template.before(slot.span.start);
    let after = template.after(slot.span.end);
    let is_element = slot.parent.is_some()
        && (before.ends_with(',') || before.ends_with(OPENERS))
        && (after.starts_with(',') || after.starts_with(CLOSERS));
    let list = brackets.opener.to(brackets.closer).of(&template.text);
    (is_element && !list.contains('\n')).then_some(brackets)
}

/// Whether the slot's list means the same with a comma after its last element.
fn takes_trailing_comma(writer: &TemplateWriter<'_>, slot: &Slot, elements: usize) -> bool {
    let profile = writer.file.profile;
    let label = slot.parent_label();
    let is_plain_list =
        profile.pattern.is_list(label) && !profile.roles.includes(Role::CommaMakesTuple, label);
    let last = slot.siblings().last();
    let last = last.map_or("", |last| last.of(&writer.template.text));
    let mut exceptions = profile.rewrite.no_comma_after.iter();
    (elements > 1 || is_plain_list) && !exceptions.any(|start| last.starts_with(start))
}
