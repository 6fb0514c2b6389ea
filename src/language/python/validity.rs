//! Python that the parser accepts and the compiler does not.

use super::lines::{breaks_line_outside_brackets, is_misindented};
use crate::language::concrete::Node;

pub fn is_invalid(node: Node<'_>, code: &str) -> bool {
    let Some(parent) = node.parent() else {
        return is_misindented(node, code);
    };
    if node.kind() == "block" {
        return is_misindented(node, code);
    }
    if breaks_line_outside_brackets(node, code) {
        return true;
    }
    match node.kind() {
        "print_statement" | "exec_statement" | "parenthesized_list_splat" => true,
        "call" | "binary_operator" if is_deleted(node) => true,
        "augmented_assignment" => matches!(parent.kind(), "assignment" | "augmented_assignment"),
        "assignment" => parent.kind() == "augmented_assignment",
        "list_splat" => has_lone_star(parent) || takes_no_star(parent),
        "lambda" => is_operand(node, parent) || is_star(parent) || parent.kind() == "interpolation",
        "conditional_expression" => is_operand(node, parent) || is_star(parent),
        "boolean_operator" | "comparison_operator" | "not_operator" => is_star(parent),
        "await" | "binary_operator" | "unary_operator" => {
            node.is_named() && parent.kind() == "await"
        }
        "yield" => node.is_named() && matches!(parent.kind(), "list" | "set" | "tuple"),
        "named_expression" => {
            !takes_bare_walrus(parent) && !matches!(node.field(), Some("condition" | "subject"))
        }
        "argument_list" => has_positional_after_keyword(node),
        "interpolation" => needs_python_3_12(node, parent, code),
        _ => false,
    }
}

/// Whether the node stands where nothing looser than `or` may.
fn is_operand(node: Node<'_>, parent: Node<'_>) -> bool {
    match parent.kind() {
        "boolean_operator" | "not_operator" | "for_in_clause" => true,
        "if_clause" => parent.field() != Some("guard"),
        "conditional_expression" => parent.span().end != node.span().end,
        _ => false,
    }
}

/// Whether this is a `*` or `**` outside a call. It takes nothing looser than `|`.
fn is_star(node: Node<'_>) -> bool {
    let is_no_call = |list: Node<'_>| list.kind() != "argument_list";
    matches!(node.kind(), "dictionary_splat" | "list_splat")
        && node.parent().is_some_and(is_no_call)
}

/// For the parent of `*a`, whether it lacks the comma that would make a tuple.
fn has_lone_star(parent: Node<'_>) -> bool {
    let needs_comma = matches!(
        parent.kind(),
        "assignment"
            | "augmented_assignment"
            | "expression_statement"
            | "parenthesized_expression"
            | "return_statement"
            | "tuple"
    );
    needs_comma && !parent.children().any(|child| child.kind() == ",")
}

/// The repair for `*(a)` lets a star stand wherever an expression may.
fn takes_no_star(parent: Node<'_>) -> bool {
    let is_operation = !parent.kind_info().pulls.is_empty() && parent.kind() != "subscript";
    is_operation || matches!(parent.kind(), "keyword_argument" | "pair")
}

fn takes_bare_walrus(parent: Node<'_>) -> bool {
    matches!(
        parent.kind(),
        "argument_list"
            | "decorator"
            | "generator_expression"
            | "list"
            | "list_comprehension"
            | "parenthesized_expression"
            | "set"
            | "set_comprehension"
            | "subscript"
            | "tuple"
    )
}

fn has_positional_after_keyword(arguments: Node<'_>) -> bool {
    let mut has_seen_keyword = false;
    for argument in arguments.code().filter(|child| child.is_named()) {
        match argument.kind() {
            "keyword_argument" | "dictionary_splat" => has_seen_keyword = true,
            "list_splat" => {}
            _ if has_seen_keyword => return true,
            _ => {}
        }
    }
    false
}

/// Before 3.12, code in a string can hold neither the string's quotes, a backslash nor a line break.
fn needs_python_3_12(interpolation: Node<'_>, string: Node<'_>, code: &str) -> bool {
    let quotes = string.children().last().map_or("", |end| end.text(code));
    let text = interpolation.text(code);
    text.contains(quotes) || text.contains('\\') || (quotes.len() == 1 && text.contains('\n'))
}

fn is_deleted(node: Node<'_>) -> bool {
    let is_group = |outer: &Node<'_>| {
        matches!(
            outer.kind(),
            "expression_list" | "list" | "parenthesized_expression" | "tuple"
        )
    };
    let owner = node.ancestors().find(|outer| !is_group(outer));
    owner.is_some_and(|owner| owner.kind() == "delete_statement")
}
