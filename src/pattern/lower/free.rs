//! The children of a node that are free where a pattern leaves them out.

use super::builder::ReadingBuilder;
use super::lowered::{Lowered, terms_of};
use crate::pattern::layout::{ChildLabels, LayoutItem};
use crate::pattern::part::PartContent;
use crate::tree::{PartId, Position, Term, TermId};

/// The children's terms, with the layout's free parts where the snippet has none.
pub fn with_free_parts(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    layout: &[LayoutItem],
) -> Vec<TermId> {
    let mut cursor = LayoutCursor {
        builder,
        node,
        children,
        rest: children,
        terms: Vec::new(),
    };
    for (index, item) in layout.iter().enumerate() {
        match item {
            LayoutItem::Child(child) => cursor.child(child),
            LayoutItem::Rest => cursor.children_before(&layout[index + 1..]),
            LayoutItem::Wrapped => {}
            LayoutItem::Optional(group) => cursor.take(cursor.written_of(group)),
            LayoutItem::Free(group) => cursor.free_group(item, group),
            LayoutItem::Body(group) => cursor.body(item, group),
            LayoutItem::Repeated { child, only_at_end } => {
                if *only_at_end {
                    cursor.repeated_free_at_end(item, child);
                } else {
                    cursor.repeated_free_anywhere(item, child);
                }
            }
        }
    }
    cursor.take(cursor.rest.len());
    cursor.terms
}

/// Goes through the children of a node, as the items of its layout claim them.
struct LayoutCursor<'b, 'a> {
    builder: &'b mut ReadingBuilder<'a>,
    node: Position,
    children: &'b [Lowered],
    /// The children that no item has claimed yet.
    rest: &'b [Lowered],
    terms: Vec<TermId>,
}

impl LayoutCursor<'_, '_> {
    /// Takes the next children as they are.
    fn take(&mut self, count: usize) {
        let (taken, rest) = self.rest.split_at(count);
        self.terms.extend(taken.iter().map(|child| child.term));
        self.rest = rest;
    }

    fn next_fits(&self, labels: &ChildLabels) -> bool {
        let next = self.rest.first();
        next.is_some_and(|next| labels.admits(next.label))
    }

    /// Adds a place for the item's code before the next child. After the last child, the place
    /// comes before any terminator of the node.
    fn part_here(&mut self, item: &LayoutItem) -> PartId {
        let offset = match self.rest.first() {
            Some(next) => next.span.start,
            None => self.children.last().map_or(0, |last| last.span.end),
        };
        let owner = self.builder.label(self.node);
        let takes = self.builder.content_of(item);
        self.builder.part(owner, takes, self.node, offset)
    }

    fn child(&mut self, labels: &ChildLabels) {
        if self.next_fits(labels) {
            self.take(1);
        }
    }

    /// Takes children until a later item names one, and leaves enough for the items that need one.
    fn children_before(&mut self, later: &[LayoutItem]) {
        let needs_child = |item: &&LayoutItem| matches!(item, LayoutItem::Child(_));
        let reserved = later.iter().filter(needs_child).count();
        while self.rest.len() > reserved {
            let label = self.rest[0].label;
            if later.iter().any(|item| item.names(label)) {
                break;
            }
            self.take(1);
        }
    }

    /// How many of the next children belong to a group.
    fn written_of(&self, group: &[ChildLabels]) -> usize {
        if group.first().is_some_and(|first| self.next_fits(first)) {
            group.len().min(self.rest.len())
        } else {
            0
        }
    }

    /// The group is free unless the snippet states it. What the context supplied is not stated.
    fn free_group(&mut self, item: &LayoutItem, group: &[ChildLabels]) {
        let written = self.written_of(group);
        if !self.rest[..written].iter().all(Lowered::is_supplied) {
            self.take(written);
            return;
        }
        let part = self.part_here(item);
        self.terms.push(self.builder.optional(part, group));
        self.rest = &self.rest[written..];
    }

    fn body(&mut self, item: &LayoutItem, group: &[ChildLabels]) {
        let breaks_off = self.children.iter().any(Lowered::is_supplied);
        if breaks_off {
            self.free_group(item, group);
        } else {
            self.take(self.written_of(group));
        }
    }

    fn repeated_free_anywhere(&mut self, item: &LayoutItem, labels: &ChildLabels) {
        let count = self.count_fitting(labels);
        if self.has_hole_for_many(count) {
            self.take(count);
            return;
        }
        for _ in 0..count {
            self.allow_more(item, labels);
            self.take(1);
        }
        self.allow_more(item, labels);
    }

    fn repeated_free_at_end(&mut self, item: &LayoutItem, labels: &ChildLabels) {
        let count = self.count_fitting(labels);
        let has_hole_for_many = self.has_hole_for_many(count);
        self.take(count);
        if !has_hole_for_many && self.rest.is_empty() {
            self.allow_more(item, labels);
        }
    }

    fn count_fitting(&self, labels: &ChildLabels) -> usize {
        let rest = self.rest.iter();
        rest.take_while(|child| labels.admits(child.label)).count()
    }

    /// A `$$$` among the next children says where more may stand, so no other place is free.
    fn has_hole_for_many(&self, count: usize) -> bool {
        self.rest[..count].iter().any(Lowered::is_many)
    }

    fn allow_more(&mut self, item: &LayoutItem, labels: &ChildLabels) {
        let part = self.part_here(item);
        self.terms.push(self.builder.repeated(part, labels));
    }
}

/// The term for a list of modifiers or the like, which may come in any order and among others.
/// There is none if the node is no such list, or has a `$$$`.
pub fn in_any_order(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
) -> Option<TermId> {
    let is_unordered = builder.is_listed(node, &builder.profile.pattern.unordered);
    if !is_unordered || children.iter().any(Lowered::is_many) {
        return None;
    }
    builder.notes.is_reordered |= children.len() > 1;
    let mut members = Vec::new();
    for child in children {
        builder.notes.gaps_around(child.span);
        members.push(builder.draft.span_in_snippet(child.span));
    }
    let parent = builder.parent(node);
    let takes = PartContent::Labelled(builder.syntax.name(node).to_owned());
    let offset = builder.syntax.tree.span(node).start;
    let rest = builder.part(builder.label(parent), takes, parent, offset);
    builder.parts[rest.0].members = members;
    let term = Term::Unordered {
        label: builder.label(node),
        terms: terms_of(children),
        lead: 0,
        rest,
    };
    Some(builder.pattern.add(term))
}
