//! A concrete tree in a form that can be rearranged.
//!
//! The flat array suits reading, not change. So a correction copies it into a [`TreeEditor`], moves
//! nodes about, and writes it back. Only the few texts that need a correction pay for that.

use super::node::Node;
use super::store::{Concrete, Entry, NodeId};
use crate::language::grammar::{Grammar, Kind, KindId, Treatment};
use crate::tree::Span;

/// The index of a node in an editor. The nodes of the original tree keep their numbers.
pub type EditId = usize;

#[derive(Debug)]
pub struct EditNode {
    pub kind: KindId,
    pub field: u16,
    pub span: Span,
    pub parent: Option<EditId>,
    pub children: Vec<EditId>,
}

pub struct TreeEditor {
    pub grammar: &'static Grammar,
    pub nodes: Vec<EditNode>,
}

impl TreeEditor {
    pub const ROOT: EditId = 0;

    /// The tree must have no grafts.
    pub fn of(concrete: &Concrete) -> Self {
        let mut editor = Self {
            grammar: concrete.grammar,
            nodes: Vec::with_capacity(concrete.entries.len()),
        };
        editor.copy(concrete.root(), 0);
        editor
    }

    /// Copies a subtree of any tree of this grammar, with `shift` added to its offsets. The copy has
    /// no parent yet.
    pub fn copy(&mut self, root: Node<'_>, shift: u32) -> EditId {
        let first = self.nodes.len();
        for node in root.subtree() {
            let entry = node.entry();
            let id = self.add(entry.kind, entry.span.shifted(shift));
            self.nodes[id].field = entry.field;
            if id > first {
                self.append(first + entry.parent.index() - root.id.index(), id);
            }
        }
        first
    }

    /// Writes the tree back in prefix order.
    pub fn finish(self, concrete: &mut Concrete) {
        concrete.entries.clear();
        let mut pending = vec![(Self::ROOT, NodeId::ROOT)];
        while let Some((id, parent)) = pending.pop() {
            let node = &self.nodes[id];
            let own = concrete.next_id();
            concrete.entries.push(Entry {
                kind: node.kind,
                field: node.field,
                span: node.span,
                parent,
                after: own.next(),
            });
            pending.extend(node.children.iter().rev().map(|&child| (child, own)));
        }
        for index in (1..concrete.entries.len()).rev() {
            let Entry { parent, after, .. } = concrete.entries[index];
            let parent = &mut concrete.entries[parent.index()];
            parent.after = parent.after.max(after);
        }
    }

    pub fn kind(&self, id: EditId) -> &'static Kind {
        self.grammar.kind(self.nodes[id].kind)
    }

    pub fn span(&self, id: EditId) -> Span {
        self.nodes[id].span
    }

    /// The children that are no comments.
    pub fn code(&self, id: EditId) -> impl DoubleEndedIterator<Item = EditId> {
        let children = self.nodes[id].children.iter().copied();
        children.filter(|&child| self.kind(child).treatment != Treatment::Trivia)
    }

    /// A node, its parent, and so on.
    pub fn outward(&self, id: EditId) -> impl Iterator<Item = EditId> {
        std::iter::successors(Some(id), |&id| self.nodes[id].parent)
    }

    /// Adds a leaf that has no parent yet.
    pub fn add(&mut self, kind: KindId, span: Span) -> EditId {
        self.nodes.push(EditNode {
            kind,
            field: 0,
            span,
            parent: None,
            children: Vec::new(),
        });
        self.nodes.len() - 1
    }

    pub fn append(&mut self, parent: EditId, child: EditId) {
        self.nodes[parent].children.push(child);
        self.nodes[child].parent = Some(parent);
    }

    /// Adds a child at the place that its span gives it.
    pub fn insert(&mut self, parent: EditId, child: EditId) {
        let span = self.span(child);
        let index = self.begun_children(parent, span.start);
        self.nodes[parent].children.insert(index, child);
        self.nodes[child].parent = Some(parent);
        self.cover(parent, span);
    }

    /// Puts `new` in the place and the field of `old`.
    pub fn replace(&mut self, old: EditId, new: EditId) {
        if let Some(place) = self.place_of(old) {
            self.put(place, new);
        }
    }

    /// Where a node stands in its parent. The root stands nowhere.
    pub fn place_of(&self, id: EditId) -> Option<ChildPlace> {
        let parent = self.nodes[id].parent?;
        let children = &self.nodes[parent].children;
        let guess = self
            .begun_children(parent, self.span(id).start)
            .checked_sub(1);
        let index = guess
            .filter(|&index| children[index] == id)
            .or_else(|| children.iter().position(|&child| child == id))?;
        let field = self.nodes[id].field;
        Some(ChildPlace {
            parent,
            index,
            field,
        })
    }

    pub fn put(&mut self, place: ChildPlace, id: EditId) {
        self.nodes[place.parent].children[place.index] = id;
        self.nodes[id].parent = Some(place.parent);
        self.nodes[id].field = place.field;
    }

    /// Widens a node and its ancestors until they hold `span`.
    pub fn cover(&mut self, id: EditId, span: Span) {
        let mut next = Some(id);
        while let Some(id) = next
            && !self.span(id).contains(span)
        {
            let node = &mut self.nodes[id];
            node.span.start = node.span.start.min(span.start);
            node.span.end = node.span.end.max(span.end);
            next = node.parent;
        }
    }

    /// Gives a node the extent of its children.
    pub fn refit(&mut self, id: EditId) {
        if let [first, .., last] | [first @ last] = self.nodes[id].children[..] {
            self.nodes[id].span = self.span(first).to(self.span(last));
        }
    }

    /// The innermost node that holds `span`.
    pub fn holding(&self, span: Span) -> EditId {
        let mut node = Self::ROOT;
        while let Some(index) = self.begun_children(node, span.start).checked_sub(1)
            && let child = self.nodes[node].children[index]
            && self.span(child).contains(span)
        {
            node = child;
        }
        node
    }

    /// The first leaf that is code and begins at or after `offset`.
    pub fn token_from(&self, offset: u32) -> Option<EditId> {
        let holder = self.holding(Span::empty_at(offset));
        let mut node = self.outward(holder).find_map(|outer| {
            let children = &self.nodes[outer].children;
            let first = children.partition_point(|&child| self.span(child).start < offset);
            let mut later = children[first..].iter().copied();
            later.find(|&child| self.kind(child).treatment != Treatment::Trivia)
        })?;
        while let Some(first) = self.code(node).next() {
            node = first;
        }
        Some(node)
    }

    /// How many children begin at or before `offset`.
    fn begun_children(&self, parent: EditId, offset: u32) -> usize {
        let children = &self.nodes[parent].children;
        children.partition_point(|&child| self.span(child).start <= offset)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ChildPlace {
    parent: EditId,
    index: usize,
    field: u16,
}
