//! The Python nodes whose linear shape differs from the parser's.

use crate::language::concrete::Node;
use crate::language::shaper::Shaper;

pub fn reshape(node: Node<'_>, shaper: &mut Shaper<'_>) {
    match node.kind() {
        "call" => call(node, shaper),
        "dotted_name" => dotted_name(node, shaper),
        "with_item" => with_item(node, shaper),
        _ => case_pattern(node, shaper),
    }
}

/// In a pattern the parser leaves the sign of a number beside it.
fn case_pattern(node: Node<'_>, shaper: &mut Shaper<'_>) {
    shaper.open(node, node.span().start);
    let mut parts = node.code();
    let mut follows_number = false;
    while let Some(part) = parts.next() {
        if part.kind() == "-"
            && !follows_number
            && let Some(number) = parts.next()
        {
            shaper.open_as("unary_operator", node, part.span().start);
            shaper.nodes(&[part, number]);
            shaper.close(number.span().end);
            follows_number = true;
        } else {
            shaper.node(part);
            follows_number = part.is_named();
        }
    }
    shaper.close(node.span().end);
}

/// In `f(x for x in xs)` one pair of parentheses serves the call and its only argument.
fn call(node: Node<'_>, shaper: &mut Shaper<'_>) {
    shaper.open(node, node.span().start);
    for child in node.children() {
        let span = child.span();
        if child.kind() == "generator_expression" && span.start > node.span().start {
            shaper.open_as("argument_list", child, span.start);
            shaper.node(child);
            shaper.close(span.end);
        } else {
            shaper.node(child);
        }
    }
    shaper.close(node.span().end);
}

/// In an import, `a.b.c` nests as it does in an expression.
fn dotted_name(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let mut names = node.code().filter(|name| name.is_named());
    let Some(first) = names.next() else { return };
    for _ in names.clone() {
        shaper.open_as("attribute", node, node.span().start);
    }
    shaper.node(first);
    for name in names {
        shaper.node(name);
        shaper.close(name.span().end);
    }
}

/// The parentheses of `with (a as b):` are layout, as they are around several items.
fn with_item(node: Node<'_>, shaper: &mut Shaper<'_>) {
    for value in node.code() {
        let is_group = matches!(value.kind(), "parenthesized_expression" | "tuple")
            && value.code().any(|item| item.kind() == "as_pattern");
        if is_group {
            for item in value.code() {
                shaper.node(item);
            }
        } else {
            shaper.node(value);
        }
    }
}
