//! A draft together with its trees.

use super::draft::Draft;
use crate::language::profile::Profile;
use crate::syntax::Syntax;
use crate::tree::{Position, Span};

pub struct DraftTree<'a> {
    pub draft: &'a Draft<'a>,
    pub syntax: &'a Syntax,
    pub profile: &'static Profile,
    /// By position, a node's parent.
    pub parents: Vec<Position>,
    /// The tokens of the concrete tree, in order.
    pub tokens: Vec<Span>,
}

impl<'a> DraftTree<'a> {
    pub fn new(draft: &'a Draft<'a>, syntax: &'a Syntax) -> Self {
        let tokens = syntax.concrete.root().tokens();
        Self {
            draft,
            syntax,
            profile: syntax.language().profile(),
            parents: syntax.tree.parents(),
            tokens: tokens.map(|token| token.span()).collect(),
        }
    }

    pub fn parent(&self, node: Position) -> Position {
        self.parents[node.index()]
    }

    pub fn span(&self, node: Position) -> Span {
        self.syntax.tree.span(node)
    }

    pub fn is_token(&self, node: Position) -> bool {
        self.syntax.tree.label(node).is_token()
    }

    pub fn is_list(&self, node: Position) -> bool {
        self.profile.pattern.is_list(self.syntax.name(node))
    }

    /// The outermost nodes inside `span`, below the root.
    pub fn nodes_within(&self, span: Span) -> Vec<Position> {
        let tree = &self.syntax.tree;
        let mut found = Vec::new();
        let mut at = Position::ROOT.next();
        while at < tree.end() {
            if !tree.is_node(at) {
                at = at.next();
            } else if span.contains(tree.span(at)) {
                found.push(at);
                at = tree.after(at);
            } else if tree.span(at).overlaps(span) {
                at = at.next();
            } else {
                at = tree.after(at);
            }
        }
        found
    }

    /// Whether each node is the next sibling of the one before it.
    pub fn are_siblings(&self, nodes: &[Position]) -> bool {
        let mut pairs = nodes.windows(2);
        pairs.all(|pair| self.syntax.tree.after(pair[0]) == pair[1])
    }

    /// The only child of a node that has no text of its own.
    pub fn only_child(&self, node: Position) -> Option<Position> {
        let tree = &self.syntax.tree;
        let child = tree.children(node).next()?;
        let is_whole =
            tree.rank(node) == 1 && !self.is_token(child) && tree.span(child) == tree.span(node);
        is_whole.then_some(child)
    }

    /// The innermost node with the same text.
    pub fn innermost(&self, mut node: Position) -> Position {
        while let Some(child) = self.only_child(node) {
            node = child;
        }
        node
    }
}
