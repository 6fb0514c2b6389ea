//! Finding the nodes that each hole replaces in the tree of a draft.

use std::ops::Range;

use super::draft::{Draft, DraftHole, Misfit};
use super::placement::{PlacedHole, Placement};
use super::roots::find_roots;
use super::tree::DraftTree;
use crate::language::profile::{Context, Form};
use crate::language::{Literal, Node, Role, labels};
use crate::syntax::Syntax;
use crate::tree::{Position, Sort, Span};

/// `syntax` holds the draft's trees.
pub fn place(draft: &Draft<'_>, context: &Context, syntax: &Syntax) -> Result<Placement, Misfit> {
    let tree = DraftTree::new(draft, syntax);
    let mut holes = Vec::new();
    let mut doubtful_hole = None;
    for (index, hole) in draft.holes.iter().enumerate() {
        let Some(run) = replaced_run(&tree, hole)? else {
            continue;
        };
        if doubtful_hole.is_none() && is_doubtful(&tree, hole, &run) {
            doubtful_hole = Some(hole.written.span.start);
        }
        holes.push(PlacedHole { run, index });
    }
    let roots = find_roots(&tree, context, &holes)?;
    Ok(Placement {
        roots,
        parents: tree.parents,
        holes,
        doubtful_hole,
    })
}

/// The siblings that a hole replaces. There are none if it is only text in a comment or a string.
fn replaced_run(
    tree: &DraftTree<'_>,
    hole: &DraftHole<'_>,
) -> Result<Option<Range<Position>>, Misfit> {
    let linear = &tree.syntax.tree;
    let nodes = nodes_of(tree, hole);
    if hole.is_operator() {
        return operator(tree, hole, &nodes).map(Some);
    }
    if is_among_adjacent_strings(tree, hole) {
        return Ok(None);
    }
    if let [first, .., last] = nodes[..]
        && hole.form.is_some_and(|form| form.loose)
        && tree.are_siblings(&nodes)
    {
        return Ok(Some(first..linear.after(last)));
    }
    let Some(mut node) = single_node(tree, hole, &nodes) else {
        return match hole.form {
            Some(_) => Err(tree.draft.misfit_at(hole.span.start)),
            None => Ok(None),
        };
    };
    if linear.label(node).sort() == Sort::Text {
        let is_whole_string =
            tree.syntax.origin(node).is_joined_string() && linear.rank(tree.parent(node)) == 1;
        let lexicon = &tree.profile.lexicon;
        let string = Literal::read(tree.span(tree.parent(node)).of(&tree.draft.text), lexicon);
        // Only where a string can hold code is `$$$` its pieces. Elsewhere it is text.
        if !is_whole_string || (hole.written.is_many && !string.interpolates()) {
            return Ok(None);
        }
    } else if hole.written.is_many {
        node = list_element_around(tree, node);
    }
    Ok(Some(node..linear.after(node)))
}

/// Such strings are one node, so lowering finds their holes in the concrete tree.
fn is_among_adjacent_strings(tree: &DraftTree<'_>, hole: &DraftHole<'_>) -> bool {
    let around = tree.syntax.concrete.around(hole.span);
    let is_part = |part: &Node<'_>| {
        part.span() == hole.span
            && part
                .parent()
                .is_some_and(|all| all.has_role(Role::AdjacentStrings))
    };
    around.iter().any(is_part)
}

/// A hole can stand for the operator of an operation with just two operands.
fn operator(
    tree: &DraftTree<'_>,
    hole: &DraftHole<'_>,
    nodes: &[Position],
) -> Result<Range<Position>, Misfit> {
    const OPERATOR_AND_OPERANDS: u32 = 3;
    let linear = &tree.syntax.tree;
    match *nodes {
        [sign]
            if tree.is_token(sign) && linear.rank(tree.parent(sign)) == OPERATOR_AND_OPERANDS =>
        {
            Ok(sign..linear.after(sign))
        }
        _ => Err(tree.draft.misfit_at(hole.span.start)),
    }
}

/// The outermost nodes in the text of a hole and its form.
fn nodes_of(tree: &DraftTree<'_>, hole: &DraftHole<'_>) -> Vec<Position> {
    let nodes = tree.nodes_within(hole.span);
    if hole.form.is_none() || nodes.len() <= 1 {
        return nodes;
    }
    // A match arm owns the comma after it, so it reaches beyond the form.
    let parent = tree.parent(nodes[0]);
    let around = tree.span(parent);
    let beyond = Span {
        start: hole.span.end,
        end: around.end,
    };
    if around.start == hole.span.start && beyond.of(&tree.draft.code).trim() == "," {
        return vec![parent];
    }
    nodes
}

/// The one node that a hole is, given the `nodes` in its text.
fn single_node(tree: &DraftTree<'_>, hole: &DraftHole<'_>, nodes: &[Position]) -> Option<Position> {
    match *nodes {
        [only] => {
            let may_exceed_node = |form: &Form| form.loose || form.text.ends_with(',');
            let fits =
                tree.span(only).contains(hole.span) || hole.form.is_some_and(may_exceed_node);
            fits.then(|| tree.innermost(only))
        }
        [first, second] => {
            // The `;` of a form may be one that marks a place in the parent.
            let is_semicolon = tree.is_token(second) && tree.syntax.text(second) == ";";
            (hole.form.is_some() && is_semicolon).then_some(first)
        }
        _ => None,
    }
}

/// Climbs through the parents that have no other child, up to a list. So `$$$;` stands for
/// statements, not for the expressions of one.
fn list_element_around(tree: &DraftTree<'_>, mut node: Position) -> Position {
    while node != Position::ROOT {
        let parent = tree.parent(node);
        if tree.syntax.tree.rank(parent) > 1
            || tree.span(parent).start != tree.span(node).start
            || tree.is_list(parent)
        {
            break;
        }
        node = parent;
    }
    node
}

/// Whether a hole parses where it is unlikely to be meant. `$$$A x = 1;` parses as a declaration of
/// `x`, but is meant as statements and an assignment.
fn is_doubtful(tree: &DraftTree<'_>, hole: &DraftHole<'_>, run: &Range<Position>) -> bool {
    let parent = tree.parent(run.start);
    let is_in_string = tree.syntax.tree.label(run.start).sort() == Sort::Text;
    if hole.written.fixed_form.is_some() || (is_in_string && hole.written.is_many) {
        return false;
    }
    if tree.is_list(parent) {
        return hole.written.is_many && may_keep_macro_from_parsing(tree, run);
    }
    hole.written.is_many || is_completed(tree, hole, parent) || looks_like_statement(tree, hole)
}

/// Whether the hole is a raw token of a macro, with more than punctuation after it. Its spelling may
/// then be all that keeps the macro's statements from parsing.
fn may_keep_macro_from_parsing(tree: &DraftTree<'_>, run: &Range<Position>) -> bool {
    let syntax = tree.syntax;
    if syntax.name(tree.parent(run.start)) != labels::MACRO_ARGUMENTS {
        return false;
    }
    let origin = syntax.origin(run.start);
    let is_raw = origin.is_identifier() || origin.is_token_tree();
    is_raw && syntax.tree.is_node(run.end) && !tree.is_token(run.end)
}

/// Whether the hole ends the snippet, and the context's completion makes it a larger node. In
/// `if (c) $S` the hole is the statement, not an expression that lacks its `;`.
fn is_completed(tree: &DraftTree<'_>, hole: &DraftHole<'_>, parent: Position) -> bool {
    let around = tree.span(parent);
    around.start == hole.span.start
        && hole.span.end == tree.draft.snippet.end
        && around.end > hole.span.end
}

/// Whether the hole has a line to itself, between the end of one statement and the start of another.
fn looks_like_statement(tree: &DraftTree<'_>, hole: &DraftHole<'_>) -> bool {
    let tokens = &tree.tokens;
    let own = tokens.partition_point(|token| token.start < hole.span.start);
    let Some(&previous) = tokens[..own].last() else {
        return false;
    };
    let Some(&next) = tokens.get(own + 1) else {
        return false;
    };
    let text = &tree.draft.text;
    let lexicon = &tree.profile.lexicon;
    let breaks_line = |start, end| Span { start, end }.of(text).contains('\n');
    let may_begin_statement = |c| lexicon.is_word_character(c) || matches!(c, '$' | '(' | '*');

    let before = previous.of(text);
    let follows_statement = matches!(before, "{" | "}" | ";") || before.starts_with('$');
    let precedes_statement =
        next.start < tree.draft.snippet.end && next.of(text).starts_with(may_begin_statement);
    follows_statement
        && precedes_statement
        && breaks_line(previous.end, hole.span.start)
        && breaks_line(hole.span.end, next.start)
}
