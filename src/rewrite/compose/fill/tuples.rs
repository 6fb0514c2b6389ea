//! The comma without which one element is no tuple.

use crate::language::{Node, Role};
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{CLOSERS, OPENERS};
use crate::tree::Span;

/// The number of elements that a child of the template gives, without those that are deleted.
pub fn element_count(writer: &TemplateWriter<'_>, child: Span) -> usize {
    let Some(slot) = writer.template.slots.iter().find(|slot| slot.span == child) else {
        return 1;
    };
    let mut captures = writer.request.found.captures.iter();
    let Some(capture) = captures.find(|capture| capture.name == slot.name) else {
        return 1;
    };
    let nodes = capture.nodes.iter();
    nodes.filter(|&&node| !writer.is_deleted(node)).count()
}

/// The number of elements in the list of which the slot is a child.
pub fn list_length(writer: &TemplateWriter<'_>, slot: &Slot) -> usize {
    let siblings = slot.siblings().iter();
    siblings.map(|&child| element_count(writer, child)).sum()
}

/// The last child of the slot's tuple, if that is the only element and has no comma after it.
pub fn lone_last_element(writer: &TemplateWriter<'_>, slot: &Slot) -> Option<Span> {
    let roles = &writer.file.profile.roles;
    let last = *slot.siblings().last()?;
    let needs_comma = roles.includes(Role::Tuple, slot.parent_label())
        && element_count(writer, last) == 1
        && list_length(writer, slot) == 1
        && !writer.template.after(last.end).starts_with(',');
    needs_comma.then_some(last)
}

/// Whether the slot's code is one element that a comma must follow. `node` is that element.
pub fn needs_comma(writer: &TemplateWriter<'_>, slot: &Slot, node: Option<Node<'_>>) -> bool {
    if lone_last_element(writer, slot) == Some(slot.span) {
        return true;
    }
    let file = writer.file;
    let roles = &file.profile.roles;
    let Some(old_list) = node.and_then(Node::parent) else {
        return false;
    };
    if !slot.is_many || roles.names(Role::Tuple).is_empty() || element_count(writer, slot.span) != 1
    {
        return false;
    }
    let old_label = file.label_of(old_list);
    let has_comma = || old_list.children().any(|child| child.kind() == ",");
    if roles.includes(Role::TakesBareTuple, slot.parent_label()) {
        let touches_comma = writer.template.touches_comma(slot.span);
        return file.is_tuple(old_list) && has_comma() && !touches_comma;
    }
    if !roles.includes(Role::Parentheses, slot.parent_label()) {
        return false;
    }
    if file.is_tuple(old_list) {
        return has_comma();
    }
    let is_of_arguments = old_list.is_token_tree() || old_list.has_role(Role::ArgumentList);
    if is_of_arguments && is_operand(writer, slot) {
        return false;
    }
    let mut argument_lists = roles.names(Role::ArgumentList).iter();
    let is_bare_argument =
        |list: &String| node.is_some_and(|node| file.dialect.shares_parentheses(node, list));
    if argument_lists.any(is_bare_argument) {
        return true;
    }
    let is_list = old_list.is_token_tree() || file.profile.pattern.is_list(old_label);
    let only_groups = roles.includes(Role::CommaMakesTuple, old_label)
        || roles.includes(Role::TakesBareTuple, old_label)
        || file.dialect.only_groups(old_list, file.code);
    is_list && !file.is_block(old_list) && !only_groups
}

/// Whether the parentheses around the slot are an operand of something that takes no tuple.
fn is_operand(writer: &TemplateWriter<'_>, slot: &Slot) -> bool {
    let template = writer.template;
    let Some(brackets) = template.brackets_around(slot.span) else {
        return false;
    };
    let before = template.before(brackets.opener.start);
    let after = template.after(brackets.closer.end);
    let mut marks = writer.file.profile.rewrite.tuple_after.iter();
    let may_begin_tuple =
        before.is_empty() || before.ends_with(OPENERS) || marks.any(|mark| before.ends_with(mark));
    let may_end_tuple =
        after.is_empty() || after.starts_with(CLOSERS) || after.starts_with([',', ';', ':']);
    !may_begin_tuple || !may_end_tuple
}
