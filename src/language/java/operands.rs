//! Java in which the parser finds an operation that is none.

use crate::language::concrete::Node;
use crate::language::repair::{Blanked, EMPTY_STATEMENT, Repair, Restore};

pub const AS_EXPRESSION: &str = "x = §;";
const AS_STATEMENT: &str = "{ § }";

/// In `(a) - b` there is a cast only if `a` can be nothing but a type.
pub fn is_difference(cast: Node<'_>, code: &str) -> bool {
    let has_sign = |value: Node<'_>| value.text(code).starts_with(['+', '-']);
    let is_name = |part: Node<'_>| {
        !part.is_named() || matches!(part.kind(), "scoped_type_identifier" | "type_identifier")
    };
    let mut types = cast.code().take_while(|part| part.kind() != ")");
    let mut after_type = cast.code().skip_while(|part| part.kind() != ")");
    after_type.nth(1).is_some_and(has_sign) && types.all(|part| part.subtree().all(is_name))
}

/// A `switch` that begins a statement is the whole statement.
pub fn is_continued_statement(switch: Node<'_>) -> bool {
    let begins_alike = |node: &Node<'_>| node.span().start == switch.span().start;
    let mut beginnings = switch.ancestors().take_while(begins_alike);
    let statement = beginnings.find(|node| node.is("expression_statement"));
    let place = statement.and_then(Node::parent);
    place.is_some_and(|place| !place.is("switch_rule"))
}

pub fn repair_node(misread: Node<'_>, repair: &mut Repair) {
    let span = misread.span();
    match misread.kind() {
        "cast_expression" => {
            if let Some(bracket) = misread.code().find(|part| part.kind() == ")") {
                let brackets = span.to(bracket.span());
                repair.mask(brackets, "x", Restore::Fragment(AS_EXPRESSION));
            }
        }
        "switch_expression" => match misread.parent().and_then(|outer| outer.code().nth(1)) {
            Some(end) if end.kind() == ";" => repair.blank(end.span(), Blanked::Token, &[]),
            _ => repair.mask(span, EMPTY_STATEMENT, Restore::Fragment(AS_STATEMENT)),
        },
        _ => {}
    }
}
