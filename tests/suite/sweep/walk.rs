//! Listing the nodes of a parser's tree.

use tree_sitter::Node;

/// The nodes below `root` in prefix order, without comments. `descends` says whose children count.
pub fn below<'t>(root: Node<'t>, descends: impl Fn(Node<'t>) -> bool) -> Vec<Node<'t>> {
    let mut nodes = Vec::new();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        nodes.push(node);
        if descends(node) {
            let children: Vec<_> = node
                .children(&mut node.walk())
                .filter(|child| !child.is_extra())
                .collect();
            pending.extend(children.into_iter().rev());
        }
    }
    nodes.split_off(1)
}
