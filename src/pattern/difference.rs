//! How the code of a near match differs from its pattern.

use super::punctuation::separator;
use super::reading::{Reading, StatedNode};
use crate::engine::approximate::{Change, Edit};
use crate::language::{Language, Role};
use crate::tree::{Alphabet, Label, LinearTree, Position, Sort, Span, TermId};

/// One difference between code and a pattern.
#[derive(Clone, Debug)]
pub struct Difference<'q> {
    pub change: Change,
    pub cost: u32,
    /// The code. It is empty where something is missing.
    pub span: Span,
    /// The part of the snippet, unless the code is extra.
    pub stated: Span,
    /// The label of the code, if that is an inner node.
    pub code_kind: Option<&'q str>,
    /// The label of the part of the snippet, if that is an inner node.
    pub stated_kind: Option<&'q str>,
    /// What people call an element of the list that the code is in.
    pub element: Option<&'static str>,
}

/// A reading, and a tree in which it has a near match.
pub struct Comparison<'a, 'q> {
    pub reading: &'a Reading,
    pub language: Language,
    /// The alphabet of the patterns.
    pub alphabet: &'q Alphabet,
    pub tree: &'a LinearTree,
    /// By position in the tree, a node's parent.
    pub parents: &'a [Position],
}

impl<'q> Comparison<'_, 'q> {
    pub fn difference(&self, edit: &Edit) -> Difference<'q> {
        let at = edit.run.start;
        let parent = if self.tree.is_node(at) {
            self.parents[at.index()]
        } else {
            self.tree.jump(at)
        };
        let mut difference = Difference {
            change: edit.change,
            cost: edit.cost,
            span: self.code_of(edit, parent),
            stated: Span::default(),
            code_kind: self.kind(self.tree.label(at)),
            stated_kind: None,
            element: self.element_of(parent),
        };
        if let Change::Relabelled(term) | Change::Missing(term) | Change::Unequal(term) =
            edit.change
            && let Some(stated) = self.stated_node(term)
        {
            difference.stated = stated.span;
            if !stated.is_hole {
                difference.stated_kind = self.kind(stated.label);
            }
        }
        difference
    }

    /// The bytes that an edit is about. An extra element is given without its comma.
    fn code_of(&self, edit: &Edit, parent: Position) -> Span {
        let tree = self.tree;
        if edit.change == Change::Extra {
            let comma = separator(self.alphabet);
            let mut extra = tree.siblings(edit.run.clone());
            if let Some(element) = extra.find(|&node| Some(tree.label(node)) != comma) {
                return tree.span(element);
            }
        }
        match tree.span_of_run(&edit.run) {
            Some(span) => span,
            None => Span::empty_at(offset_before(tree, parent, edit.run.start)),
        }
    }

    fn kind(&self, label: Label) -> Option<&'q str> {
        let text = self.alphabet.text(label);
        let is_kind = label.sort() == Sort::Kind && !text.is_empty();
        is_kind.then_some(text)
    }

    fn element_of(&self, list: Position) -> Option<&'static str> {
        let profile = self.language.profile();
        let label = self.kind(self.tree.label(list))?;
        if profile.roles.includes(Role::ArgumentList, label) {
            Some("argument")
        } else if profile.roles.includes(Role::ParameterList, label) {
            Some("parameter")
        } else if profile.roles.includes(Role::MemberList, label) {
            Some("member")
        } else if profile.pattern.is_block(label) {
            Some("statement")
        } else {
            None
        }
    }

    /// The node of the snippet that a term is, or is another way to write. Such a way has the
    /// node's own term as its first operand.
    fn stated_node(&self, mut term: TermId) -> Option<&StatedNode> {
        let pattern = &self.reading.pattern;
        let nodes = &self.reading.stated_nodes;
        loop {
            if let Some(node) = nodes.iter().find(|node| node.term == term) {
                return Some(node);
            }
            let hole = pattern[term].hole();
            if hole.is_some()
                && let Some(node) = nodes.iter().find(|node| pattern[node.term].hole() == hole)
            {
                return Some(node);
            }
            term = *pattern[term].operands().first()?;
        }
    }
}

/// The place in the text before the symbol `at`, among the children of `parent`.
fn offset_before(tree: &LinearTree, parent: Position, at: Position) -> u32 {
    if tree.is_node(at) {
        return tree.span(at).start;
    }
    let previous = Position::at(at.index().saturating_sub(1));
    if previous != parent {
        let last_child = tree.jump(previous);
        return tree.span(last_child).end;
    }
    let outer = tree.span(parent);
    if tree.label(parent).sort() == Sort::Kind {
        // The list is empty, and its last byte is the closing bracket.
        return outer.end.saturating_sub(1).max(outer.start);
    }
    outer.end
}
