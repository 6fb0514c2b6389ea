//! Finding the nodes that make up the snippet in the tree of a draft.

use super::draft::Misfit;
use super::placement::PlacedHole;
use super::tree::DraftTree;
use crate::language::profile::Context;
use crate::tree::{Position, Span};

/// The rank of the contexts that people mean most often.
const FIRST_RANK: u8 = 1;

/// The snippet must be one node, or a run of siblings where the context allows that.
pub fn find_roots(
    tree: &DraftTree<'_>,
    context: &Context,
    holes: &[PlacedHole],
) -> Result<Vec<Position>, Misfit> {
    let draft = tree.draft;
    let tokens = &tree.tokens;
    let first_own = tokens.partition_point(|token| token.end <= draft.snippet.start);
    let after_own = tokens.partition_point(|token| token.start < draft.completed);
    // The snippet's nodes lie between the tokens of the context.
    let room = Span {
        start: tokens[..first_own].last().map_or(0, |token| token.end),
        end: tokens.get(after_own).map_or(u32::MAX, |token| token.start),
    };
    let roots = unwrapped(tree, tree.nodes_within(room), holes);
    let (Some(&first), Some(&last)) = (roots.first(), roots.last()) else {
        return Err(draft.misfit_at(draft.snippet.start));
    };

    let covered = tree.span(first).to(tree.span(last));
    for &token in tokens.get(first_own..after_own).unwrap_or_default() {
        let trails = token.start >= covered.end && may_trail(token.of(&draft.code), context);
        if !covered.contains(token) && !trails {
            return Err(draft.misfit_at(token.start));
        }
    }

    let is_one_or_run = roots.len() == 1 || (context.runs && tree.are_siblings(&roots));
    let has_token = roots.iter().any(|&root| tree.is_token(root));
    let ends_in_snippet = tree.span(last).start < draft.snippet.end;
    if is_one_or_run && !has_token && ends_in_snippet {
        Ok(roots)
    } else {
        Err(draft.misfit_at(tree.span(first).end))
    }
}

/// Descends through the nodes that add no text to their children. It stops at a hole.
fn unwrapped(
    tree: &DraftTree<'_>,
    mut nodes: Vec<Position>,
    holes: &[PlacedHole],
) -> Vec<Position> {
    while let [only] = nodes[..] {
        if holes.iter().any(|hole| hole.run.start == only) {
            break;
        }
        if let Some(child) = tree.only_child(only) {
            nodes = vec![child];
        } else if is_block_without_brackets(tree, only) {
            nodes = tree.syntax.tree.children(only).collect();
        } else {
            break;
        }
    }
    nodes
}

fn is_block_without_brackets(tree: &DraftTree<'_>, node: Position) -> bool {
    if !tree.profile.pattern.is_block(tree.syntax.name(node)) {
        return false;
    }
    let mut children = tree.syntax.origin(node).children();
    !children.any(|child| matches!(child.kind(), "{" | "(" | "["))
}

/// Whether the token may follow the snippet's last node.
fn may_trail(token: &str, context: &Context) -> bool {
    (context.runs || context.rank > FIRST_RANK) && matches!(token, "," | ";" | ":")
}
