//! The Rust nodes whose linear shape differs from the parser's.

use crate::language::concrete::Node;
use crate::language::shaper::Shaper;

pub fn reshape(node: Node<'_>, shaper: &mut Shaper<'_>) {
    match node.kind() {
        "macro_invocation" => macro_invocation(node, shaper),
        "let_chain" => let_chain(node, shaper),
        "let_declaration" => shaper.with_clause(node, "else", "else_clause"),
        "tuple_struct_pattern" => like_expression(node, "call_expression", "arguments", shaper),
        "struct_pattern" => {
            like_expression(node, "struct_expression", "field_initializer_list", shaper);
        }
        _ if node.children().any(belongs_to_neighbour) => regroup(node, shaper),
        _ => shaper.plain(node),
    }
}

fn macro_invocation(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let span = node.span();
    shaper.open(node, span.start);
    let mut parts = node.code().peekable();
    while let Some(part) = parts.next() {
        if parts.peek().is_some() {
            shaper.node(part);
        } else {
            shaper.macro_arguments(part, span);
        }
    }
    shaper.close(span.end);
}

/// Conditions with a `let` among them nest as any others do.
fn let_chain(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let mut parts = Vec::new();
    let mut pending = vec![node];
    while let Some(part) = pending.pop() {
        let is_conjunction = part.kind() == "binary_expression"
            && part.code().any(|operator| operator.kind() == "&&");
        if is_conjunction || part.kind() == "let_chain" {
            let first_new = pending.len();
            pending.extend(part.code());
            pending[first_new..].reverse();
        } else {
            parts.push(part);
        }
    }
    let Some((&first, rest)) = parts.split_first() else {
        return;
    };
    for _ in rest.chunks_exact(2) {
        shaper.open_as("binary_expression", node, node.span().start);
    }
    shaper.node(first);
    for operator_and_operand in rest.chunks_exact(2) {
        shaper.nodes(operator_and_operand);
        shaper.close(operator_and_operand[1].span().end);
    }
}

/// Gives a destructuring pattern the shape of the expression that is written the same.
fn like_expression(node: Node<'_>, label: &str, list_label: &str, shaper: &mut Shaper<'_>) {
    let span = node.span();
    shaper.open_as(label, node, span.start);
    let mut parts = node.code();
    if let Some(name) = parts.next()
        && let Some(bracket) = parts.next()
    {
        shaper.node(name);
        shaper.open_as(list_label, node, bracket.span().start);
        for field in parts {
            shaper.node(field);
        }
        shaper.close(span.end);
    }
    shaper.close(span.end);
}

/// The parser leaves these beside the code that they are a part of.
fn belongs_to_neighbour(child: Node<'_>) -> bool {
    matches!(
        child.kind(),
        "attribute_item" | "label" | "visibility_modifier" | "empty_statement"
    )
}

fn regroup(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let span = node.span();
    let children: Vec<_> = node.code().collect();
    match (node.kind(), &children[..]) {
        // A loop with a label holds the same loop without it.
        (_, [label, _colon, first, ..]) if label.kind() == "label" => {
            shaper.open_as("labeled", node, span.start);
            shaper.node(*label);
            shaper.open(node, first.span().start);
            elements(&children[2..], shaper);
            shaper.close(span.end);
        }
        // These hold their own attributes, which move out of them.
        ("match_arm" | "field_initializer" | "shorthand_field_initializer", _) => {
            let (attributes, own) = split_attributes(&children);
            shaper.open_as("attributed", node, span.start);
            attribute_list(attributes, shaper);
            if let [only] = own {
                shaper.node(*only);
            } else {
                let start = own.first().map_or(span.end, |first| first.span().start);
                shaper.open(node, start);
                shaper.nodes(own);
                shaper.close(span.end);
            }
        }
        _ => {
            shaper.open(node, span.start);
            elements(&children, shaper);
        }
    }
    shaper.close(span.end);
}

/// Makes one node of each element of a list, with the attributes before it.
pub fn elements(nodes: &[Node<'_>], shaper: &mut Shaper<'_>) {
    let mut rest = nodes;
    while !rest.is_empty() {
        let (attributes, after) = split_attributes(rest);
        rest = match (attributes.first(), after.first()) {
            (None, _) => &after[element(after, shaper)..],
            (Some(attribute), Some(&first)) if first.is_named() => {
                shaper.open_as("attributed", first, attribute.span().start);
                attribute_list(attributes, shaper);
                let length = element(after, shaper);
                shaper.close(after[length - 1].span().end);
                &after[length..]
            }
            // No element follows these attributes.
            (Some(_), _) => {
                attribute_list(attributes, shaper);
                after
            }
        };
    }
}

/// Shapes the first element of `nodes`, and returns how many of them it takes.
fn element(nodes: &[Node<'_>], shaper: &mut Shaper<'_>) -> usize {
    match *nodes {
        [call, end, ..] if call.kind() == "macro_invocation" && end.kind() == "empty_statement" => {
            shaper.open_as("expression_statement", call, call.span().start);
            shaper.node(call);
            shaper.close(end.span().end);
            2
        }
        // The `;` after a block is a part of its statement.
        [statement, end, ..]
            if statement.kind() == "expression_statement"
                && end.kind() == "empty_statement"
                && statement.code().count() == 1 =>
        {
            shaper.open(statement, statement.span().start);
            shaper.children(statement);
            shaper.close(end.span().end);
            2
        }
        [visibility, field, ..] if visibility.kind() == "visibility_modifier" => {
            shaper.open_as("ordered_field", visibility, visibility.span().start);
            shaper.node(visibility);
            if field.kind() != "empty_statement" {
                shaper.node(field);
            }
            shaper.close(field.span().end);
            2
        }
        [only, ..] => {
            shaper.node(only);
            1
        }
        [] => 0,
    }
}

fn split_attributes<'n, 'c>(nodes: &'n [Node<'c>]) -> (&'n [Node<'c>], &'n [Node<'c>]) {
    let is_attribute = |node: &&Node<'_>| node.kind() == "attribute_item";
    nodes.split_at(nodes.iter().take_while(is_attribute).count())
}

fn attribute_list(attributes: &[Node<'_>], shaper: &mut Shaper<'_>) {
    if let Some(&first) = attributes.first()
        && let Some(last) = attributes.last()
    {
        shaper.open_as("attributes", first, first.span().start);
        shaper.nodes(attributes);
        shaper.close(last.span().end);
    }
}
