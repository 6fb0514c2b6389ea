//! Statements that cannot stand where they do.

use crate::language::concrete::Node;

pub fn fault_of(node: Node<'_>, parent: Node<'_>) -> Option<&'static str> {
    const NO_STATEMENT: &str = "this expression cannot be a statement";
    let fault = match node.kind() {
        "expression_statement"
            if !is_value_of_arm(parent) && !node.code().next().is_some_and(can_be_statement) =>
        {
            NO_STATEMENT
        }
        "switch_expression" if is_arm_without_value(parent) => NO_STATEMENT,
        "for_statement" if has_clause_without_effect(node) => NO_STATEMENT,
        "block" if is_value_of_arm(parent) && lacks_value(node) => "the case would yield no value",
        "break_statement" | "continue_statement" if !has_target(node) => {
            "there is nothing to break or continue"
        }
        "yield_statement" if !node.ancestors().any(is_switch_with_value) => {
            "`yield` needs a `switch` with a value"
        }
        "import_declaration" | "module_declaration" | "package_declaration"
            if parent.kind() != "program" =>
        {
            "this belongs at the top of the file"
        }
        kind if kind.ends_with("_declaration") && is_body(node, parent) => {
            "a declaration needs a block around it"
        }
        _ => return None,
    };
    Some(fault)
}

fn is_body(node: Node<'_>, parent: Node<'_>) -> bool {
    parent.kind() == "labeled_statement"
        || matches!(node.field(), Some("alternative" | "body" | "consequence"))
}

fn has_clause_without_effect(header: Node<'_>) -> bool {
    let is_clause =
        |child: &Node<'_>| child.is_named() && matches!(child.field(), Some("init" | "update"));
    let mut clauses = header.code().filter(is_clause);
    clauses.any(|clause| match clause.kind() {
        "local_variable_declaration" => false,
        "switch_expression" => true,
        _ => !can_be_statement(clause),
    })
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

/// Whether the node is an arm with an arrow, of a `switch` whose value is used.
fn is_value_of_arm(arm: Node<'_>) -> bool {
    arm.kind() == "switch_rule" && arm.ancestors().nth(1).is_some_and(is_switch_with_value)
}

fn is_arm_without_value(statement: Node<'_>) -> bool {
    let arm = statement
        .parent()
        .filter(|outer| outer.kind() == "switch_rule");
    statement.kind() == "expression_statement" && arm.is_some_and(|arm| !is_value_of_arm(arm))
}

fn is_switch_with_value(node: Node<'_>) -> bool {
    if node.kind() != "switch_expression" {
        return false;
    }
    let Some(place) = node.parent() else {
        return false;
    };
    match place.kind() {
        "block"
        | "constructor_body"
        | "labeled_statement"
        | "program"
        | "switch_block_statement_group" => false,
        "expression_statement" => place
            .parent()
            .is_some_and(|arm| arm.kind() == "switch_rule"),
        "lambda_expression" | "ternary_expression" => true,
        _ => !matches!(node.field(), Some("alternative" | "body" | "consequence")),
    }
}

/// Whether the block can plainly end without a `yield` or a `throw`.
fn lacks_value(block: Node<'_>) -> bool {
    let Some(last) = block.code().filter(|child| child.is_named()).last() else {
        return true;
    };
    let leaves = |node: Node<'_>| matches!(node.kind(), "throw_statement" | "yield_statement");
    let has_open_end = last.kind() == "if_statement" && last.child("alternative").is_none();
    has_open_end || !last.subtree().any(leaves)
}

/// Whether some statement around a `break` or a `continue` could be what it leaves.
fn has_target(jump: Node<'_>) -> bool {
    let is_break = jump.kind() == "break_statement";
    let has_label = jump.code().any(|child| child.is_named());
    for outer in jump.ancestors() {
        match outer.kind() {
            "labeled_statement" if has_label => return true,
            "do_statement" | "enhanced_for_statement" | "for_statement" | "while_statement"
                if !has_label =>
            {
                return true;
            }
            "switch_expression" if is_break && !has_label => return true,
            "class_body" | "lambda_expression" => return false,
            _ => {}
        }
    }
    false
}
