//! From a span of the text to the nodes there.

use super::node::Node;
use super::store::{Concrete, NodeId};
use crate::tree::Span;

impl Concrete {
    /// The nodes that hold `span`, outermost first: in the file's tree, and then in grafts.
    pub fn around(&self, span: Span) -> Vec<Node<'_>> {
        let mut innermost = self.innermost_below(self.root(), span);
        while let Some(graft) = self.graft_holding(innermost, span) {
            innermost = self.innermost_below(graft, span);
        }
        let mut nodes: Vec<_> = innermost.and_ancestors().collect();
        nodes.reverse();
        nodes
    }

    /// The outermost nodes of the file's own tree that lie inside `span`, comments included.
    pub fn outermost_within(&self, span: Span) -> impl Iterator<Item = Node<'_>> {
        let mut next_unseen = NodeId::ROOT.next();
        self.root().subtree().filter(move |node| {
            if node.id < next_unseen || !span.contains(node.span()) {
                return false;
            }
            next_unseen = node.entry().after;
            true
        })
    }

    /// Whether `span` is among a macro's tokens, and in no argument that is code.
    pub fn is_among_tokens(&self, span: Span) -> bool {
        let around = self.around(span);
        let is_tree = |node: &&Node<'_>| node.is_token_tree() && node.span() != span;
        let Some(tree) = around.iter().rfind(is_tree) else {
            return false;
        };
        let is_in_graft = |node: &Node<'_>| node.id >= tree.entry().after;
        if around.last().is_some_and(is_in_graft) {
            return false;
        }
        let grafts = self.grafts_of(tree.id);
        let begun = &grafts[..grafts.partition_point(|graft| graft.start < span.end)];
        !begun
            .last()
            .is_some_and(|graft| self.node(graft.root).span().overlaps(span))
    }

    /// The innermost node that holds `span`, without looking into grafts. If none does, `top`.
    fn innermost_below<'c>(&'c self, top: Node<'c>, span: Span) -> Node<'c> {
        let entries = &self.entries[top.id.index()..top.entry().after.index()];
        let begun = entries.partition_point(|entry| entry.span.start <= span.start);
        let latest = NodeId(top.id.0 + begun.saturating_sub(1) as u32);
        let mut outward = self.node(latest).and_ancestors();
        outward
            .find(|node| node.span().contains(span))
            .unwrap_or(top)
    }

    /// A graft that holds `span`, of one of the token trees at or directly around `node`.
    fn graft_holding<'c>(&'c self, node: Node<'c>, span: Span) -> Option<Node<'c>> {
        for outer in node.and_ancestors() {
            if !outer.is_token_tree() && !outer.parent().is_some_and(Node::is_token_tree) {
                break;
            }
            let grafts = self.grafts_of(outer.id);
            let begun = &grafts[..grafts.partition_point(|graft| graft.start <= span.start)];
            let Some(latest) = begun.last() else { continue };
            let root = self.node(latest.root);
            if root.span().contains(span) && root.id > node.id {
                return Some(root);
            }
        }
        None
    }
}
