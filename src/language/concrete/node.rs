//! A handle on one node of the concrete tree.

use super::{Concrete, Entry, NodeId};
use crate::language::grammar::{Kind, KindId, Role};
use crate::tree::Span;

#[derive(Clone, Copy, Debug)]
pub struct Node<'c> {
    pub(crate) concrete: &'c Concrete,
    pub id: NodeId,
}

impl<'c> Node<'c> {
    pub(crate) fn entry(self) -> &'c Entry {
        &self.concrete.entries[self.id.index()]
    }

    pub fn kind_id(self) -> KindId {
        self.entry().kind
    }

    pub(crate) fn rule(self) -> &'static Kind {
        self.concrete.grammar.kind(self.kind_id())
    }

    /// The role of a child of this node.
    pub(crate) fn role_of(self, child: Self) -> Role {
        let exception = self
            .rule()
            .exceptions
            .iter()
            .find(|(kind, _)| *kind == child.kind_id());
        exception.map_or(child.rule().role, |&(_, role)| role)
    }

    pub fn kind(self) -> &'static str {
        &self.rule().name
    }

    /// Whether this node, or one around it with the same text, has this kind.
    pub fn is(self, kind: &str) -> bool {
        self.kind() == kind
            || self
                .ancestors()
                .take_while(|outer| outer.span() == self.span())
                .any(|outer| outer.kind() == kind)
    }

    pub fn is_named(self) -> bool {
        self.rule().named
    }

    /// Whether the profile sets its kind apart from the expressions that look the same.
    pub fn is_apart(self) -> bool {
        self.rule().is_apart
    }

    pub fn is_trivia(self) -> bool {
        self.rule().role == Role::Trivia
    }

    pub fn is_string(self) -> bool {
        self.rule().role == Role::String
    }

    pub fn is_token_tree(self) -> bool {
        self.rule().role == Role::TokenTree
    }

    pub fn is_error(self) -> bool {
        self.kind_id() == self.concrete.grammar.error
    }

    /// Whether the parser made this node up to recover. A made-up separator does not count.
    pub fn is_missing(self) -> bool {
        self.kind_id() == self.concrete.grammar.missing
    }

    pub fn is_leaf(self) -> bool {
        self.entry().after.0 == self.id.0 + 1
    }

    pub fn field(self) -> Option<&'static str> {
        self.concrete
            .grammar
            .parser
            .field_name_for_id(self.entry().field)
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn text(self, text: &str) -> &str {
        self.span().of(text)
    }

    pub fn parent(self) -> Option<Self> {
        let parent = self.entry().parent;
        (parent != self.id).then(|| self.concrete.node(parent))
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.entry().after;
        let within = move |id: NodeId| (id < end).then(|| self.concrete.node(id));
        std::iter::successors(within(NodeId(self.id.0 + 1)), move |child| {
            within(child.entry().after)
        })
    }

    /// The children that are no comments.
    pub fn code(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| !child.is_trivia())
    }

    pub fn child(self, field: &str) -> Option<Self> {
        self.children().find(|child| child.field() == Some(field))
    }

    /// This node and all below it, in prefix order.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        self.concrete.between(self.id.0..self.entry().after.0)
    }

    /// The leaves that are code. A string counts as one leaf.
    pub fn tokens(self) -> impl Iterator<Item = Self> {
        let mut skipped_to = self.id;
        self.subtree().filter(move |node| {
            let whole =
                node.id >= skipped_to && (node.is_leaf() || node.is_trivia() || node.is_string());
            if whole {
                skipped_to = node.entry().after;
            }
            whole && !node.is_trivia() && !node.span().is_empty()
        })
    }

    /// A node below this one that is not the language, though it parsed: above all, a keyword that
    /// the parser took for a name because no keyword fitted.
    pub fn misread(self, code: &str) -> Option<Self> {
        self.subtree().find(|node| node.is_misread(code))
    }

    pub fn is_misread(self, code: &str) -> bool {
        let language = self.concrete.language;
        let profile = &language.profile().pattern;
        let takes_any_word = |parent: Self| parent.is_token_tree() || parent.kind() == "lifetime";
        let is_keyword = self.is_leaf()
            && profile.identifiers.select(self)
            && profile.reserved.iter().any(|word| word == self.text(code));
        (is_keyword && !self.parent().is_some_and(takes_any_word))
            || language.dialect().is_impossible(self)
    }

    /// Whether a compiler would refuse this node, though the parser does not.
    pub fn is_invalid(self, code: &str) -> bool {
        self.concrete.language.dialect().is_invalid(self, code)
    }

    /// The number of nodes below it.
    pub fn size(self) -> usize {
        (self.entry().after.0 - self.id.0 - 1) as usize
    }

    /// The roots of the code that this token tree's arguments are.
    pub fn grafts(self) -> impl DoubleEndedIterator<Item = Self> {
        let grafts = &self.concrete.grafts;
        let own = &grafts[grafts.partition_point(|graft| graft.0.0 < self.id)
            ..grafts.partition_point(|graft| graft.0.0 <= self.id)];
        own.iter().map(move |graft| self.concrete.node(graft.1))
    }

    /// Its neighbour, comments and punctuation included. A macro's arguments are each other's.
    pub fn sibling(self, forward: bool) -> Option<Self> {
        let parent = self.parent()?;
        if self.id >= parent.entry().after {
            let index = self
                .concrete
                .grafts
                .binary_search(&((parent.id, self.span().start), self.id))
                .ok()?;
            let neighbour = self.concrete.grafts.get(if forward {
                index + 1
            } else {
                index.checked_sub(1)?
            })?;
            return (neighbour.0.0 == parent.id).then(|| self.concrete.node(neighbour.1));
        }
        match forward {
            true => (self.entry().after < parent.entry().after)
                .then(|| self.concrete.node(self.entry().after)),
            false => {
                let last = self.concrete.node(NodeId(self.id.0 - 1));
                [last]
                    .into_iter()
                    .chain(last.ancestors())
                    .take_while(|node| node.id > parent.id)
                    .last()
            }
        }
    }

    /// The sibling before this node that is no comment.
    pub fn previous_code(self) -> Option<Self> {
        std::iter::successors(self.sibling(false), |node| node.sibling(false))
            .find(|node| !node.is_trivia())
    }
}
