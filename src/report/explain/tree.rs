//! The parser's tree of a file, one node on each line.

use rustc_hash::FxHashMap;

use super::indent::indent;
use crate::language::{Concrete, Node, NodeId};
use crate::report::text::brief;
use crate::source::Lines;

/// The whole tree, or only the nodes that touch one line. The parsed arguments of a macro stand in
/// place of their tokens.
pub fn tree(concrete: &Concrete, lines: &Lines<'_>, only_line: Option<usize>) -> String {
    let mut grafts = grafts_by_parent(concrete);
    let mut text = String::new();
    let mut pending = vec![(concrete.root(), 0)];
    while let Some((node, depth)) = pending.pop() {
        if let Some(line) = only_line
            && !node.span().overlaps(lines.span(line))
        {
            continue;
        }
        text += &indent(depth);
        text += &describe(node, lines);
        text.push('\n');

        let own_grafts = grafts.remove(&node.id).unwrap_or_default();
        for child in shown_children(node, &own_grafts).into_iter().rev() {
            pending.push((child, depth + 1));
        }
    }
    text
}

/// The roots of parsed macro arguments, by the node that holds their tokens.
fn grafts_by_parent(concrete: &Concrete) -> FxHashMap<NodeId, Vec<Node<'_>>> {
    let mut grafts = FxHashMap::<_, Vec<_>>::default();
    for root in concrete.grafts() {
        if let Some(parent) = root.parent() {
            grafts.entry(parent.id).or_default().push(root);
        }
    }
    grafts
}

/// The node's grafts and those of its children that lie in no graft, in the order of the text.
fn shown_children<'t>(node: Node<'t>, grafts: &[Node<'t>]) -> Vec<Node<'t>> {
    let mut children = Vec::new();
    for child in node.children() {
        let span = child.span();
        let next = grafts.partition_point(|graft| graft.span().end <= span.start);
        let is_replaced = grafts
            .get(next)
            .is_some_and(|graft| graft.span().contains(span));
        if !is_replaced {
            children.push(child);
        }
    }
    children.extend_from_slice(grafts);
    children.sort_by_key(|child| child.span().start);
    children
}

/// The node's field, its kind, its code if it is a named leaf, and its place.
fn describe(node: Node<'_>, lines: &Lines<'_>) -> String {
    let span = node.span();
    let mut text = String::new();
    if let Some(field) = node.field() {
        text += &format!("{field}: ");
    }
    if node.is_named() || node.is_missing() {
        text += node.kind();
    } else {
        text += &format!("'{}'", node.kind());
    }
    if node.is_leaf() && node.is_named() {
        text += &format!(" `{}`", brief(span.of(lines.text())));
    }
    let start = lines.place(span.start);
    let end = lines.place(span.end);
    text += &format!("  {}:{}", start.line + 1, start.column + 1);
    text += &format!("-{}:{}", end.line + 1, end.column + 1);
    text
}
