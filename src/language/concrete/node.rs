//! A handle on one node of the concrete tree.

use std::iter::successors;
use std::ops::Range;

use super::store::{Concrete, Entry, NodeId};
use crate::language::grammar::{Kind, KindId, Treatment};
use crate::language::id::Language;
use crate::language::role::Role;
use crate::language::selector::{KindName, Selector, Selectors};
use crate::tree::Span;

#[derive(Clone, Copy, Debug)]
pub struct Node<'c> {
    concrete: &'c Concrete,
    pub id: NodeId,
}

impl Concrete {
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { concrete: self, id }
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::ROOT)
    }

    /// Every node, those of grafts included.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.between(NodeId::ROOT..self.next_id())
    }

    /// The roots of the macro arguments that are code.
    pub fn grafts(&self) -> impl Iterator<Item = Node<'_>> {
        self.grafts.iter().map(|graft| self.node(graft.root))
    }

    fn between(&self, ids: Range<NodeId>) -> impl Iterator<Item = Node<'_>> {
        (ids.start.0..ids.end.0).map(|id| self.node(NodeId(id)))
    }
}

/// What a node is.
impl<'c> Node<'c> {
    pub(super) fn entry(self) -> &'c Entry {
        &self.concrete.entries[self.id.index()]
    }

    pub fn language(self) -> Language {
        self.concrete.language()
    }

    pub fn kind_id(self) -> KindId {
        self.entry().kind
    }

    /// What the profile says of the node's kind.
    pub fn kind_info(self) -> &'static Kind {
        self.concrete.grammar.kind(self.kind_id())
    }

    pub fn kind(self) -> &'static str {
        &self.kind_info().name
    }

    pub fn has_role(self, role: Role) -> bool {
        self.kind_info().roles.contains(role)
    }

    /// The treatment that `child` gets under this node.
    pub fn treatment_of(self, child: Self) -> Treatment {
        for &(kind, treatment) in &self.kind_info().exceptions {
            if kind == child.kind_id() {
                return treatment;
            }
        }
        child.kind_info().treatment
    }

    /// Whether this node, or one around it with the same text, has this kind.
    pub fn is(self, kind: &str) -> bool {
        self.and_ancestors()
            .take_while(|outer| outer.span() == self.span())
            .any(|outer| outer.kind() == kind)
    }

    pub fn is_named(self) -> bool {
        self.kind_info().is_named
    }

    /// Whether the profile sets its kind apart from the expressions that look the same.
    pub fn is_apart(self) -> bool {
        self.kind_info().is_apart
    }

    pub fn is_trivia(self) -> bool {
        self.kind_info().treatment == Treatment::Trivia
    }

    pub fn is_string(self) -> bool {
        self.kind_info().treatment == Treatment::String
    }

    /// Whether it is one string in the linear tree: a literal, or several adjacent ones.
    pub fn is_joined_string(self) -> bool {
        self.is_string() || self.has_role(Role::AdjacentStrings)
    }

    pub fn is_token_tree(self) -> bool {
        self.kind_info().treatment == Treatment::TokenTree
    }

    pub fn is_error(self) -> bool {
        self.kind_id() == self.concrete.grammar.error
    }

    /// Whether the parser made this node up to recover. A made-up `,` or `;` does not count.
    pub fn is_missing(self) -> bool {
        self.kind_id() == self.concrete.grammar.missing
    }

    /// Whether this is text that the parser skipped, or any token that it made up.
    pub fn is_fault(self) -> bool {
        self.is_error() || (self.span().is_empty() && !self.is_named())
    }

    /// Whether it is a token that the grammar lacks, so that its kind does not tell its text.
    pub fn is_foreign_token(self) -> bool {
        self.kind_id() == self.concrete.grammar.foreign_token
    }

    pub fn is_leaf(self) -> bool {
        self.entry().after == self.id.next()
    }

    /// The name of its place in its parent.
    pub fn field(self) -> Option<&'static str> {
        let parser = &self.concrete.grammar.parser;
        parser.field_name_for_id(self.entry().field)
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn text(self, text: &str) -> &str {
        self.span().of(text)
    }

    /// The number of nodes below it.
    pub fn size(self) -> usize {
        self.entry().after.index() - self.id.index() - 1
    }
}

/// The nodes around a node.
impl<'c> Node<'c> {
    pub fn parent(self) -> Option<Self> {
        let parent = self.entry().parent;
        (parent != self.id).then(|| self.concrete.node(parent))
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// This node, and then its ancestors.
    pub fn and_ancestors(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.entry().after;
        let within = move |id: NodeId| (id < end).then(|| self.concrete.node(id));
        let first = within(self.id.next());
        successors(first, move |child| within(child.entry().after))
    }

    /// The children that are no comments.
    pub fn code(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| !child.is_trivia())
    }

    /// The children that are no comments, without the first and the last.
    pub fn inside_brackets(self) -> Vec<Self> {
        let mut inner: Vec<_> = self.code().skip(1).collect();
        inner.pop();
        inner
    }

    /// The first child in this field.
    pub fn child(self, field: &str) -> Option<Self> {
        self.children().find(|child| child.field() == Some(field))
    }

    /// This node and all below it, in prefix order.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        self.concrete.between(self.id..self.entry().after)
    }

    /// The leaves that are code. A string counts as one leaf.
    pub fn tokens(self) -> impl Iterator<Item = Self> {
        let mut next_unseen = self.id;
        self.subtree().filter(move |node| {
            let is_whole = node.is_leaf() || node.is_trivia() || node.is_string();
            if node.id < next_unseen || !is_whole {
                return false;
            }
            next_unseen = node.entry().after;
            !node.is_trivia() && !node.span().is_empty()
        })
    }

    /// For a token tree, the roots of those of its arguments that are code.
    pub fn grafts(self) -> impl DoubleEndedIterator<Item = Self> {
        let grafts = self.concrete.grafts_of(self.id).iter();
        grafts.map(move |graft| self.concrete.node(graft.root))
    }

    /// The sibling after this node, be it a comment or punctuation. The sibling of a graft is the
    /// next graft of its token tree.
    pub fn next_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.is_graft_of(parent) {
            let grafts = self.concrete.grafts_of(parent.id);
            let next = grafts.get(self.index_among_grafts(parent)? + 1)?;
            return Some(self.concrete.node(next.root));
        }
        let next = self.entry().after;
        (next < parent.entry().after).then(|| self.concrete.node(next))
    }

    /// The sibling before this node, in the same sense.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.is_graft_of(parent) {
            let grafts = self.concrete.grafts_of(parent.id);
            let index = self.index_among_grafts(parent)?.checked_sub(1)?;
            return Some(self.concrete.node(grafts[index].root));
        }
        // The entry before this one is the last of the sibling's subtree.
        let last = self.concrete.node(NodeId(self.id.0 - 1));
        last.and_ancestors()
            .take_while(|node| node.id > parent.id)
            .last()
    }

    /// The nearest sibling before this node that is no comment.
    pub fn previous_code(self) -> Option<Self> {
        successors(self.previous_sibling(), |node| node.previous_sibling())
            .find(|node| !node.is_trivia())
    }

    fn is_graft_of(self, parent: Self) -> bool {
        self.id >= parent.entry().after
    }

    fn index_among_grafts(self, parent: Self) -> Option<usize> {
        let key = (self.span().start, self.id);
        let grafts = self.concrete.grafts_of(parent.id);
        let found = grafts.binary_search_by_key(&key, |graft| (graft.start, graft.root));
        found.ok()
    }
}

impl Selectors {
    pub fn select(&self, node: Node<'_>) -> bool {
        self.iter().any(|selector| selects(selector, node))
    }
}

fn selects(selector: &Selector, node: Node<'_>) -> bool {
    let own_kind = KindName {
        name: node.kind(),
        is_named: node.is_named(),
    };
    let field = selector.field.as_deref();
    let parent = selector.parent.as_deref();
    selector.kind().is_none_or(|kind| kind == own_kind)
        && (field.is_none() || field == node.field())
        && (parent.is_none() || parent == node.parent().map(Node::kind))
}
