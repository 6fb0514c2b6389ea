//! How captured code must be read in its new place.

use std::ops::Range;

use crate::language::{Node, Role};
use crate::pattern::Capture;
use crate::rewrite::compose::composed::{Grouping, Operand, OperandShape};
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::template::Slot;

pub struct OperandMaker<'m, 'a> {
    pub writer: &'m TemplateWriter<'a>,
    pub slot: &'m Slot,
    pub capture: &'m Capture<'m>,
    /// The text that has been written for the capture.
    pub code: &'m str,
    /// The captured node, unless the capture is several.
    pub node: Option<Node<'a>>,
}

impl OperandMaker<'_, '_> {
    /// There is none for code that cannot be misread.
    pub fn operand(&self, range: Range<usize>) -> Option<Operand> {
        let profile = self.writer.file.profile;
        let rewrite = &profile.rewrite;
        let is_in_block = profile.pattern.is_block(self.slot.parent_label());
        let is_operator = self
            .node
            .is_some_and(|node| !node.is_named() && node.is_leaf());
        if is_operator || (is_in_block && !rewrite.braces_group_statements) {
            return None;
        }
        let mut operand = Operand::expression(range);
        if self.is_name() {
            operand.shape = OperandShape::Value;
            operand.grouping = Grouping::Impossible;
            return self.may_become_catch_all().then_some(operand);
        }
        if self.is_list_elements() {
            if self.is_in_list() || is_in_block || self.slot.parent_label() == profile.names.path {
                return None;
            }
            if !self.is_statements() {
                operand.shape = OperandShape::Siblings;
                operand.grouping = Grouping::Impossible;
            }
        }
        if self.is_statements() && is_in_block {
            operand.grouping = Grouping::Impossible;
        } else if self.is_statements() {
            operand.grouping = Grouping::Braces;
        }
        if let Some(node) = self.node {
            operand.is_uncallable =
                rewrite.not_callable.select(node) && !rewrite.callees.select(node);
            // A change inside the match may have made something else of the node.
            let mut changes = self.writer.inner.iter();
            let change = changes.find(|change| change.matched == node.span());
            if node.has_role(Role::Lookalike) && change.is_none_or(|change| change.is_lookalike) {
                operand.required_kind = Some(node.kind());
            }
        }
        Some(operand)
    }

    fn is_in_list(&self) -> bool {
        let profile = &self.writer.file.profile.pattern;
        self.slot.parent.is_none() || profile.is_list(self.slot.parent_label())
    }

    /// Whether the code is elements of a list, which parentheses must not join into one.
    fn is_list_elements(&self) -> bool {
        let capture = self.capture;
        let roles = &self.writer.file.profile.roles;
        if capture.nodes.len() == 1
            && roles.includes(Role::TakesNoParentheses, self.slot.parent_label())
        {
            return false;
        }
        capture.is_many && (capture.nodes.len() > 1 || (self.is_in_list() && self.slot.is_many))
    }

    /// Whether the code is what only braces can group.
    fn is_statements(&self) -> bool {
        let file = self.writer.file;
        let last = self
            .capture
            .nodes
            .last()
            .and_then(|&last| file.node_at(last));
        let is_open = last.is_some_and(|last| file.profile.is_open_statement(last.kind()));
        let is_in_old_block = last
            .and_then(Node::parent)
            .is_some_and(|parent| file.is_block(parent));
        file.profile.rewrite.braces_group_statements
            && (self.code.ends_with(';') || is_open || (self.node.is_none() && is_in_old_block))
    }

    /// Whether the code is one name, which never needs brackets. A number may, as before a `.`.
    fn is_name(&self) -> bool {
        let lexicon = self.writer.file.lexicon;
        let mut keywords = self.writer.file.profile.pattern.reserved.iter();
        lexicon.is_word(self.code)
            && !keywords.any(|keyword| keyword == self.code)
            && !self.code.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether the name was a value, and the template has a case.
    fn may_become_catch_all(&self) -> bool {
        let file = self.writer.file;
        let mut nodes = self.writer.template.outline.nodes();
        if !nodes.any(|node| file.profile.roles.includes(Role::Case, &node.label)) {
            return false;
        }
        let Some(span) = self.capture.span else {
            return false;
        };
        let around = file.concrete.around(span).into_iter();
        let mut same_text = around.filter(|node| node.span() == span);
        !same_text.any(|node| {
            file.profile.names.declared.select(node)
                || file
                    .dialect
                    .pattern_around_catch_all(node, file.code)
                    .is_some()
        })
    }
}
