//! Rust that the parser accepts and the compiler does not.

use crate::language::concrete::Node;

pub fn is_invalid(node: Node<'_>) -> bool {
    let Some(parent) = node.parent() else {
        return false;
    };
    let is_first = parent.span().start == node.span().start;
    let has_postfix = || is_first && is_postfix(parent);
    match node.kind() {
        "binary_expression" if matches!(operator(node), "&&" | "||") => {
            is_too_loose_for_let(node, parent)
        }
        "binary_expression" => compares(node) && compares(parent),
        "range_expression" | "assignment_expression" | "compound_assignment_expr" => {
            has_postfix() || is_operation(parent)
        }
        "type_cast_expression" => has_postfix() || precedes_angle_bracket(node),
        "closure_expression" | "return_expression" | "break_expression" => {
            has_postfix() || (is_first && is_operation(parent))
        }
        "struct_expression" => is_bare_in_header(node),
        "block" | "if_expression" | "loop_expression" | "match_expression" | "unsafe_block" => {
            is_first && ends_statement_early(node, parent)
        }
        "bounded_type" => matches!(parent.kind(), "pointer_type" | "reference_type"),
        "attribute_item" => {
            let last = parent.code().filter(|sibling| sibling.is_named()).last();
            !parent.is_token_tree() && last.is_some_and(|last| last.id == node.id)
        }
        _ => false,
    }
}

fn operator(node: Node<'_>) -> &'static str {
    node.child("operator").map_or("", Node::kind)
}

fn compares(node: Node<'_>) -> bool {
    matches!(operator(node), "==" | "!=" | "<" | "<=" | ">" | ">=")
}

fn is_postfix(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "await_expression"
            | "call_expression"
            | "field_expression"
            | "index_expression"
            | "try_expression"
    )
}

fn is_operation(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "binary_expression"
            | "range_expression"
            | "reference_expression"
            | "type_cast_expression"
            | "unary_expression"
    )
}

/// For `&&` or `||` directly below `parent`.
fn is_too_loose_for_let(node: Node<'_>, parent: Node<'_>) -> bool {
    match parent.kind() {
        "let_condition" => true,
        "let_chain" => operator(node) == "||",
        "let_declaration" => parent.child("alternative").is_some(),
        _ => false,
    }
}

/// In `a as T < b` the `<` begins type arguments.
fn precedes_angle_bracket(cast: Node<'_>) -> bool {
    let mut ending_here = cast
        .and_ancestors()
        .take_while(|outer| outer.span().end == cast.span().end);
    ending_here.any(|left| {
        left.field() == Some("left") && matches!(left.parent().map(operator), Some("<" | "<<"))
    })
}

/// In `if a == S { x } {}` the first brace begins the body.
fn is_bare_in_header(literal: Node<'_>) -> bool {
    let outward = literal
        .ancestors()
        .take_while(|&outer| !has_brackets(outer));
    std::iter::once(literal).chain(outward).any(is_header)
}

fn has_brackets(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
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
}

fn is_header(node: Node<'_>) -> bool {
    matches!(node.field(), Some("condition" | "value"))
        && matches!(
            node.parent().map(Node::kind),
            Some("for_expression" | "if_expression" | "match_expression" | "while_expression")
        )
}

/// A block at the start of a statement ends it, unless a `.` or a `?` follows.
fn ends_statement_early(block: Node<'_>, parent: Node<'_>) -> bool {
    let may_go_on = matches!(
        parent.kind(),
        "await_expression"
            | "expression_statement"
            | "field_expression"
            | "source_file"
            | "try_expression"
    );
    if may_go_on {
        return false;
    }
    let outermost = block
        .ancestors()
        .take_while(|outer| outer.span().start == block.span().start)
        .last()
        .unwrap_or(parent);
    matches!(outermost.kind(), "expression_statement" | "source_file")
        || outermost.parent().map(Node::kind) == Some("block")
}
