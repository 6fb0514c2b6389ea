//! The nodes that a profile lists for a lone comma, for grouping parentheses or for hidden text.

use crate::language::profile::TreeProfile;
use crate::language::{Node, NodeId, Shaper, Treatment};
use crate::tree::{Sort, Span};

pub fn shape(node: Node<'_>, treatment: Treatment, profile: &TreeProfile, shaper: &mut Shaper<'_>) {
    let span = node.span();
    let is_spliced = treatment == Treatment::Spliced;
    if is_grouping(node, profile) {
        shaper.open_as(&profile.grouping.label, node, span.start);
    } else if !is_spliced {
        shaper.open(node, span.start);
    }
    let lone_comma = lone_comma(node, profile);
    let hides_text = profile.hidden_text.select(node);
    let mut covered = span.start;
    for child in node.children() {
        if hides_text {
            hidden_text(node, covered, child.span().start, shaper);
        }
        covered = child.span().end;
        if lone_comma == Some(child.id) {
            shaper.treated_as(child, Treatment::Token);
        } else {
            shaper.treated_as(child, node.treatment_of(child));
        }
    }
    if hides_text {
        hidden_text(node, covered, span.end, shaper);
    }
    if !is_spliced {
        shaper.close(span.end);
    }
}

/// Whether a tuple is just one element between its two brackets.
fn is_grouping(node: Node<'_>, profile: &TreeProfile) -> bool {
    profile.grouping.kinds.select(node) && node.code().count() == 3 && only_comma(node).is_none()
}

fn only_comma(node: Node<'_>) -> Option<Node<'_>> {
    let mut commas = node.code().filter(|child| child.kind() == ",");
    let first = commas.next()?;
    commas.next().is_none().then_some(first)
}

fn lone_comma(node: Node<'_>, profile: &TreeProfile) -> Option<NodeId> {
    if !profile.lone_comma.select(node) {
        return None;
    }
    let comma = only_comma(node)?;
    let next = node.code().find(|child| child.id > comma.id);
    let ends_list = next.is_none_or(|next| profile.after_lone_comma.select(next));
    ends_list.then_some(comma.id)
}

fn hidden_text(origin: Node<'_>, start: u32, end: u32, shaper: &mut Shaper<'_>) {
    let span = Span { start, end };
    if !span.is_empty() {
        shaper.leaf(Sort::Text, span.of(shaper.text), origin, span);
    }
}
