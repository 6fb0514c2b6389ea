//! Rust's dialect.

use super::{Concrete, Node};
use crate::language::dialect::Dialect;
use crate::semantics::imports::{Import, segments};
use crate::syntax::normalise::{Plan, Step};

pub(crate) struct Rust;

impl Dialect for Rust {
    /// The parser knows `try` only as a keyword.
    fn mask_misread(&self, code: &str, _concrete: &Concrete) -> Option<String> {
        code.contains("try!").then(|| code.replace("try!", "tr_!"))
    }

    fn is_invalid(&self, node: Node<'_>, _code: &str) -> bool {
        let Some(parent) = node.parent() else {
            return false;
        };
        let is_first = parent.span().start == node.span().start;
        let operator = |node: Node<'_>| node.child("operator").map_or("", Node::kind);
        let compares =
            |node: Node<'_>| matches!(operator(node), "==" | "!=" | "<" | "<=" | ">" | ">=");
        let has_postfix = is_first
            && matches!(
                parent.kind(),
                "await_expression"
                    | "call_expression"
                    | "field_expression"
                    | "index_expression"
                    | "try_expression"
            );
        let is_operand = matches!(
            parent.kind(),
            "binary_expression"
                | "range_expression"
                | "reference_expression"
                | "type_cast_expression"
                | "unary_expression"
        );
        match node.kind() {
            "binary_expression" if matches!(operator(node), "&&" | "||") => match parent.kind() {
                "let_condition" => true,
                "let_chain" => operator(node) == "||",
                "let_declaration" => parent.child("alternative").is_some(),
                _ => false,
            },
            "binary_expression" => compares(node) && compares(parent),
            "range_expression" | "assignment_expression" | "compound_assignment_expr" => {
                has_postfix || is_operand
            }
            "type_cast_expression" => {
                let mut ending_here = [node]
                    .into_iter()
                    .chain(node.ancestors())
                    .take_while(|outer| outer.span().end == node.span().end);
                has_postfix
                    || ending_here.any(|left| {
                        left.field() == Some("left")
                            && left
                                .parent()
                                .is_some_and(|outer| matches!(operator(outer), "<" | "<<"))
                    })
            }
            "closure_expression" | "return_expression" | "break_expression" => {
                has_postfix || (is_operand && is_first)
            }
            "struct_expression" => {
                let is_bare = |outer: &Node<'_>| {
                    outer.id == node.id
                        || !matches!(
                            outer.kind(),
                            "arguments"
                                | "array_expression"
                                | "block"
                                | "field_initializer_list"
                                | "index_expression"
                                | "match_block"
                                | "parenthesized_expression"
                                | "token_tree"
                                | "tuple_expression"
                        )
                };
                let is_header = |inner: Node<'_>| {
                    matches!(inner.field(), Some("condition" | "value"))
                        && inner.parent().is_some_and(|outer| {
                            matches!(
                                outer.kind(),
                                "for_expression"
                                    | "if_expression"
                                    | "match_expression"
                                    | "while_expression"
                            )
                        })
                };
                [node]
                    .into_iter()
                    .chain(node.ancestors())
                    .take_while(is_bare)
                    .any(is_header)
            }
            // At the start of a statement, a block ends it.
            "block" | "if_expression" | "loop_expression" | "match_expression" | "unsafe_block"
                if is_first
                    && !matches!(
                        parent.kind(),
                        "await_expression"
                            | "expression_statement"
                            | "field_expression"
                            | "source_file"
                            | "try_expression"
                    ) =>
            {
                let outermost = node
                    .ancestors()
                    .take_while(|outer| outer.span().start == node.span().start)
                    .last()
                    .unwrap_or(parent);
                matches!(outermost.kind(), "expression_statement" | "source_file")
                    || outermost
                        .parent()
                        .is_some_and(|list| list.kind() == "block")
            }
            "bounded_type" => matches!(parent.kind(), "pointer_type" | "reference_type"),
            // An attribute with nothing after it.
            "attribute_item" => {
                parent
                    .code()
                    .filter(|sibling| sibling.is_named())
                    .last()
                    .is_some_and(|last| last.id == node.id)
                    && !parent.is_token_tree()
            }
            _ => false,
        }
    }

    fn reshape(&self, node: Node<'_>, plan: &mut Plan<'_>) {
        let span = node.span();
        let needs_it = |child: Node<'_>| {
            matches!(
                child.kind(),
                "attribute_item" | "label" | "visibility_modifier" | "empty_statement"
            )
        };
        if !matches!(
            node.kind(),
            "macro_invocation" | "tuple_struct_pattern" | "struct_pattern"
        ) && !node.children().any(needs_it)
        {
            return plan.plain(node);
        }
        let children: Vec<_> = node.code().collect();
        match (node.kind(), &children[..]) {
            ("macro_invocation", [name @ .., arguments]) => {
                plan.open(node, span.start);
                name.iter().for_each(|&part| plan.node(part));
                plan.steps.push(Step::MacroArguments(arguments.id, span));
            }
            ("tuple_struct_pattern", _) => {
                like_expression(node, &children, ["call_expression", "arguments"], plan)
            }
            ("struct_pattern", _) => like_expression(
                node,
                &children,
                ["struct_expression", "field_initializer_list"],
                plan,
            ),
            // A loop is the same loop with a label before it.
            (_, [label, _colon, first, ..]) if label.kind() == "label" => {
                plan.open_as("labeled", node, span.start);
                plan.node(*label);
                plan.open(node, first.span().start);
                self.arguments(&children[2..], plan);
                plan.close(span.end);
            }
            ("match_arm" | "field_initializer" | "shorthand_field_initializer", _) => {
                let (attributes, own) = split_attributes(&children);
                plan.open_as("attributed", node, span.start);
                plan_attributes(attributes, plan);
                if let [only] = own {
                    plan.node(*only);
                } else {
                    plan.open(
                        node,
                        own.first().map_or(span.end, |first| first.span().start),
                    );
                    own.iter().for_each(|&child| plan.node(child));
                    plan.close(span.end);
                }
            }
            _ => {
                plan.open(node, span.start);
                self.arguments(&children, plan);
            }
        }
        plan.close(span.end);
    }

    /// Makes one node of each element of a list, with the attributes before it.
    fn arguments(&self, nodes: &[Node<'_>], plan: &mut Plan<'_>) {
        let mut rest = nodes;
        while !rest.is_empty() {
            let (attributes, after) = split_attributes(rest);
            let (label, length) = match after {
                [call, end, ..]
                    if call.kind() == "macro_invocation" && end.kind() == "empty_statement" =>
                {
                    (Some("expression_statement"), 2)
                }
                [visibility, _, ..] if visibility.kind() == "visibility_modifier" => {
                    (Some("ordered_field"), 2)
                }
                [element, ..] if element.is_named() || attributes.is_empty() => (None, 1),
                _ => (None, 0),
            };
            let element;
            (element, rest) = after.split_at(length);
            let (Some(&first), Some(last)) = (element.first(), element.last()) else {
                plan_attributes(attributes, plan);
                continue;
            };
            if let Some(&attribute) = attributes.first() {
                plan.open_as("attributed", first, attribute.span().start);
                plan_attributes(attributes, plan);
            }
            label
                .iter()
                .for_each(|label| plan.open_as(label, first, first.span().start));
            element
                .iter()
                .filter(|part| label.is_none() || part.kind() != "empty_statement")
                .for_each(|&part| plan.node(part));
            let opened = usize::from(label.is_some()) + usize::from(!attributes.is_empty());
            (0..opened).for_each(|_| plan.close(last.span().end));
        }
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        let alias = |node: Node<'_>| node.child("alias").map(|alias| alias.text(text));
        let mut pending = match node.kind() {
            "use_declaration" => vec![(Vec::new(), node.child("argument")?)],
            "extern_crate_declaration" => {
                return Some(vec![Import::of(
                    segments(node.child("name")?, text),
                    alias(node),
                )]);
            }
            _ => return None,
        };
        let mut imports = Vec::new();
        while let Some((prefix, clause)) = pending.pop() {
            let below = |path: Option<Node<'_>>| {
                let mut whole = [
                    &prefix[..],
                    &path.map(|path| segments(path, text)).unwrap_or_default(),
                ]
                .concat();
                whole.pop_if(|last| *last == "self");
                whole
            };
            match clause.kind() {
                "use_list" => pending.extend(
                    clause
                        .code()
                        .filter(|item| item.is_named())
                        .map(|item| (prefix.clone(), item)),
                ),
                "scoped_use_list" => pending.extend(
                    clause
                        .child("list")
                        .map(|list| (below(clause.child("path")), list)),
                ),
                "use_as_clause" => {
                    imports.push(Import::of(below(clause.child("path")), alias(clause)))
                }
                "use_wildcard" => imports.push(Import::wildcard(below(Some(clause)))),
                _ => imports.push(Import::of(below(Some(clause)), None)),
            }
        }
        Some(imports)
    }
}

fn split_attributes<'n, 'c>(nodes: &'n [Node<'c>]) -> (&'n [Node<'c>], &'n [Node<'c>]) {
    nodes.split_at(
        nodes
            .iter()
            .take_while(|node| node.kind() == "attribute_item")
            .count(),
    )
}

fn plan_attributes(attributes: &[Node<'_>], plan: &mut Plan<'_>) {
    if let (Some(&first), Some(last)) = (attributes.first(), attributes.last()) {
        plan.open_as("attributes", first, first.span().start);
        attributes
            .iter()
            .for_each(|&attribute| plan.node(attribute));
        plan.close(last.span().end);
    }
}

/// Gives a pattern the shape of the expression that is written the same. The outer node stays open.
fn like_expression(
    node: Node<'_>,
    children: &[Node<'_>],
    [outer, list]: [&str; 2],
    plan: &mut Plan<'_>,
) {
    plan.open_as(outer, node, node.span().start);
    if let [name, bracket, fields @ ..] = children {
        plan.node(*name);
        plan.open_as(list, node, bracket.span().start);
        fields.iter().for_each(|&field| plan.node(field));
        plan.close(node.span().end);
    }
}
