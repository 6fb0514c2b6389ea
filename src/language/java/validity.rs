//! Java that the parser accepts and the compiler does not.

use crate::language::concrete::Node;

/// `List<T> x` is no pair of comparisons.
pub fn is_misread_generic(node: Node<'_>) -> bool {
    let left_operator = || node.code().next().and_then(binary_operator);
    matches!(binary_operator(node), Some("<" | ">")) && left_operator() == Some("<")
}

fn binary_operator(node: Node<'_>) -> Option<&'static str> {
    if node.kind() != "binary_expression" {
        return None;
    }
    node.code().nth(1).map(Node::kind)
}

pub fn is_invalid(node: Node<'_>) -> bool {
    let Some(parent) = node.parent() else {
        return false;
    };
    let is_cast = parent.kind() == "cast_expression";
    match node.kind() {
        "assignment_expression" => {
            let is_alternative =
                parent.kind() == "ternary_expression" && node.field() == Some("alternative");
            is_operand(node, parent) || is_cast || is_alternative
        }
        "lambda_expression" => is_operand(node, parent),
        // `(T) -a` is a subtraction, unless `T` is a primitive type.
        "unary_expression" | "update_expression" => {
            is_cast && begins_with_sign(node) && !casts_to_number(parent)
        }
        "expression_statement" => {
            parent.kind() != "switch_rule" && !node.code().next().is_some_and(can_be_statement)
        }
        // The repair that lets statements come before `super(…)` lets it stand anywhere.
        "this" | "super"
            if parent.kind() == "method_invocation" && node.field() == Some("name") =>
        {
            let place = parent.ancestors().nth(1);
            place.is_none_or(|place| place.kind() != "constructor_body")
        }
        "local_variable_declaration" => {
            matches!(node.field(), Some("alternative" | "body" | "consequence"))
        }
        "modifiers" => {
            let is_access =
                |word: &Node<'_>| matches!(word.kind(), "private" | "protected" | "public");
            node.children().filter(is_access).count() > 1
        }
        _ => false,
    }
}

fn is_operand(node: Node<'_>, parent: Node<'_>) -> bool {
    match parent.kind() {
        "binary_expression"
        | "instanceof_expression"
        | "unary_expression"
        | "update_expression" => true,
        "ternary_expression" => node.field() == Some("condition"),
        _ => false,
    }
}

fn begins_with_sign(node: Node<'_>) -> bool {
    let first = node.children().next().map(Node::kind);
    matches!(first, Some("+" | "-" | "++" | "--"))
}

fn casts_to_number(cast: Node<'_>) -> bool {
    let target = cast.child("type").map(Node::kind);
    matches!(target, Some("floating_point_type" | "integral_type"))
}

fn can_be_statement(expression: Node<'_>) -> bool {
    matches!(
        expression.kind(),
        "assignment_expression"
            | "method_invocation"
            | "object_creation_expression"
            | "switch_expression"
            | "update_expression"
    )
}
