//! Expressions that cannot stand where they do.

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

pub fn fault_of(node: Node<'_>, parent: Node<'_>, code: &str) -> Option<&'static str> {
    if lacks_parentheses(node, parent) {
        return Some("an operand needs parentheses");
    }
    let fault = match node.kind() {
        "assignment_expression" if is_in_annotation(parent) => "an annotation cannot assign",
        "assignment_expression" | "update_expression" if !changes_variable(node) => {
            "only a variable can be changed"
        }
        // The repair for `(a) = b` lets parentheses stand for any name before a `=`.
        "parenthesized_expression"
            if matches!(node.field(), Some("field" | "key" | "name" | "parameters")) =>
        {
            "a name cannot stand in parentheses"
        }
        "identifier" | "type_identifier"
            if matches!(node.text(code), "false" | "null" | "true") =>
        {
            "a literal is no name"
        }
        "super" | "this" if is_misplaced_constructor_call(node, parent) => {
            "only a constructor can call another"
        }
        "this" if node.field() == Some("field") && !follows_name(node, parent) => {
            "only the name of a class can stand before `.this`"
        }
        "template_expression" => "string templates are no longer Java",
        "lambda_expression" if parent.kind() != "cast_expression" && is_in_label(node) => {
            "a case cannot be a lambda"
        }
        "super" if !is_followed_by_member(node, parent, code) => "`super` is no value",
        "decimal_integer_literal" if is_too_large_without_sign(node, parent, code) => {
            "the number is too large without its sign"
        }
        _ => return None,
    };
    Some(fault)
}

fn lacks_parentheses(node: Node<'_>, parent: Node<'_>) -> bool {
    let is_cast = parent.kind() == "cast_expression";
    match node.kind() {
        "assignment_expression" => {
            let is_alternative =
                parent.kind() == "ternary_expression" && node.field() == Some("alternative");
            is_operand(node, parent) || is_cast || is_alternative
        }
        "lambda_expression" => is_operand(node, parent) || parent.kind() == "switch_label",
        "instanceof_expression" => precedes_angle_bracket(node),
        // `(T) -a` is a subtraction, unless `T` is a primitive type.
        "unary_expression" | "update_expression" => {
            is_cast && begins_with_sign(node) && !casts_to_number(parent)
        }
        "method_reference" => matches!(node.field(), Some("array" | "object")),
        // Older compilers take `yield int` for the start of a declaration.
        "class_literal" => begins_yield_with_keyword(node),
        // `new int[1][2]` has two dimensions, and no index.
        "array_creation_expression" => node.field() == Some("array"),
        _ => false,
    }
}

/// After a type, a `<` begins its arguments.
fn precedes_angle_bracket(test: Node<'_>) -> bool {
    let ends_in_type = test.child("name").is_none() && test.child("pattern").is_none();
    ends_in_type
        && test.field() == Some("left")
        && test.parent().and_then(binary_operator) == Some("<")
}

fn begins_yield_with_keyword(literal: Node<'_>) -> bool {
    let is_first = |outer: &Node<'_>| outer.span().start == literal.span().start;
    let value = literal.and_ancestors().take_while(is_first).last();
    let is_yielded = value
        .and_then(Node::parent)
        .is_some_and(|statement| statement.kind() == "yield_statement");
    let first = literal.tokens().next().map(Node::kind);
    is_yielded && !matches!(first, Some("identifier" | "type_identifier"))
}

fn follows_name(keyword: Node<'_>, access: Node<'_>) -> bool {
    let mut earlier = access.tokens().filter(|token| token.id != keyword.id);
    earlier.all(|token| matches!(token.kind(), "identifier" | "."))
}

fn is_in_label(node: Node<'_>) -> bool {
    let mut outward = node.ancestors().map(Node::kind);
    outward.find(|kind| matches!(*kind, "block" | "guard" | "switch_label")) == Some("switch_label")
}

fn is_in_annotation(place: Node<'_>) -> bool {
    matches!(
        place.kind(),
        "annotation_argument_list" | "element_value_array_initializer" | "element_value_pair"
    )
}

/// The repair that lets statements come before `super(…)` lets it stand anywhere.
fn is_misplaced_constructor_call(keyword: Node<'_>, call: Node<'_>) -> bool {
    let place = call.ancestors().nth(1);
    call.kind() == "method_invocation"
        && keyword.field() == Some("name")
        && place.is_none_or(|place| place.kind() != "constructor_body")
}

/// Whether a member, arguments or a bound follow the keyword `super`.
fn is_followed_by_member(keyword: Node<'_>, parent: Node<'_>, code: &str) -> bool {
    let rest = code[keyword.span().end as usize..].trim_start();
    parent.kind() == "wildcard" || rest.starts_with(['.', '(', '/']) || rest.starts_with("::")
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

/// Whether an assignment or an increment has a variable as its target.
fn changes_variable(change: Node<'_>) -> bool {
    let mut target = change.code().find(|child| child.is_named());
    while let Some(group) = target.filter(|node| node.kind() == "parenthesized_expression") {
        target = group.code().find(|child| child.is_named());
    }
    matches!(
        target.map(Node::kind),
        Some("array_access" | "field_access" | "identifier")
    )
}

fn begins_with_sign(node: Node<'_>) -> bool {
    let first = node.children().next().map(Node::kind);
    matches!(first, Some("+" | "-" | "++" | "--"))
}

fn casts_to_number(cast: Node<'_>) -> bool {
    let target = cast.child("type").map(Node::kind);
    matches!(target, Some("floating_point_type" | "integral_type"))
}

/// The least `int` and the least `long` have no positive twins.
fn is_too_large_without_sign(literal: Node<'_>, parent: Node<'_>, code: &str) -> bool {
    let digits = literal.text(code).replace('_', "").replace('l', "L");
    let is_negated = parent.kind() == "unary_expression" && parent.text(code).starts_with('-');
    matches!(digits.as_str(), "2147483648" | "9223372036854775808L") && !is_negated
}
