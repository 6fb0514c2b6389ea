//! Rust in which the parser takes the start of an expression for a binary operator.
//!
//! It reads `break -1` as `(break) - 1`, `a..[b]` as `(a..)[b]`, and two statements `m! {} *p = 1;` as one.

use crate::language::concrete::Node;
use crate::language::lexicon::{TokenClass, Tokens};
use crate::language::repair::{Blanked, EMPTY_STATEMENT, Repair, Restore};
use crate::tree::Span;

const AS_LABEL: &str = "fn f() { break §; }";
const AS_STATEMENT: &str = "fn f() { § let x; }";
const AS_EXPRESSION: &str = "const X: T = §;";

/// The signs that can begin an expression as well as continue one.
const AMBIGUOUS: [char; 7] = ['-', '*', '&', '|', '(', '[', '<'];

/// Whether the parser has taken a node for a whole operand or statement that it is not.
pub fn is_misread(suspect: Node<'_>, code: &str) -> bool {
    let Some(last) = suspect.code().last() else {
        return false;
    };
    match suspect.kind() {
        "break_expression" | "range_expression" | "return_expression" | "yield_expression" => {
            let lacks_operand = !last.is_named() || last.kind() == "label";
            // It reads `..=a` as an assignment.
            let is_split = code[last.span().start as usize..].starts_with("..=");
            lacks_operand
                && next_operation(suspect).is_some()
                && (is_split || is_ambiguous(after(suspect, code)))
        }
        // The parser lets it end a statement as a block does.
        "async_block" => {
            let statement = suspect.parent().filter(|it| it.is("expression_statement"));
            statement.is_some_and(|it| it.span() == suspect.span())
                && is_ambiguous(after(suspect, code))
        }
        _ => last.text(code).ends_with('}') && begins_operation_statement(suspect),
    }
}

pub fn repair_node(misread: Node<'_>, repair: &mut Repair) {
    match misread.kind() {
        "break_expression" | "return_expression" | "yield_expression" => {}
        "range_expression" => {
            let Some(dots) = misread.code().last() else {
                return;
            };
            mask_range(dots.span(), repair);
        }
        "async_block" => repair.mask(misread.span(), "x", Restore::Fragment(AS_EXPRESSION)),
        _ => repair.mask(
            misread.span(),
            EMPTY_STATEMENT,
            Restore::Fragment(AS_STATEMENT),
        ),
    }
}

fn after<'t>(node: Node<'_>, code: &'t str) -> &'t str {
    code[node.span().end as usize..].trim_start()
}

/// The operation whose operator comes right after the node.
fn next_operation(node: Node<'_>) -> Option<Node<'_>> {
    let outer = node
        .ancestors()
        .find(|it| it.span().end > node.span().end)?;
    (!outer.kind_info().pulls.is_empty()).then_some(outer)
}

/// Whether a block is the first operand of a statement. Only a `.` or a `?` may continue one.
fn begins_operation_statement(block: Node<'_>) -> bool {
    let is_operation = |node: &Node<'_>| !node.kind_info().pulls.is_empty();
    let Some(operation) = block.parent().filter(is_operation) else {
        return false;
    };
    if matches!(
        operation.kind(),
        "await_expression" | "field_expression" | "try_expression"
    ) {
        return false;
    }
    let begins_with_block = |node: &Node<'_>| node.span().start == block.span().start;
    let operations = block.ancestors().take_while(is_operation);
    let whole = operations.take_while(begins_with_block).last();
    let place = whole.and_then(Node::parent);
    place.is_some_and(|place| matches!(place.kind(), "block" | "expression_statement"))
}

fn is_ambiguous(rest: &str) -> bool {
    rest.starts_with(AMBIGUOUS) || rest.starts_with("..")
}

/// A `!` stands in for `break`, `return` or `yield`, since it must have an operand.
pub fn jump(tokens: &Tokens<'_>, keyword: usize, repair: &mut Repair) {
    let has_label = tokens.text(keyword + 1) == "'";
    let operand = keyword + if has_label { 3 } else { 1 };
    let rest = tokens.rest(operand);
    // In a condition the parser also stumbles over some words and literals after a label.
    let follows_label =
        has_label && !tokens.is(operand, TokenClass::Sign) && !rest.starts_with("as ");
    if !(follows_label || is_ambiguous(rest)) || is_binary_only(rest) || rest.is_empty() {
        return;
    }
    let kind = match tokens.text(keyword) {
        "break" => "break_expression",
        "return" => "return_expression",
        _ => "yield_expression",
    };
    repair.mask(tokens.span(keyword), "!", Restore::Operator(kind));
    if has_label {
        let label = tokens.span_of(keyword + 1, keyword + 2);
        repair.blank(label, Blanked::Fragment(AS_LABEL), &[]);
    }
}

fn is_binary_only(rest: &str) -> bool {
    let operators = ["-=", "*=", "&=", "|=", "<=", "<<="];
    operators.iter().any(|operator| rest.starts_with(operator))
}

/// Repairs the `..` or `..=` at `first`, if there is one, and returns the index to go on from.
pub fn range(tokens: &Tokens<'_>, first: usize, repair: &mut Repair) -> usize {
    let is_inclusive = tokens.rest(first).starts_with("..=");
    if !tokens.rest(first).starts_with("..") {
        return first + 1;
    }
    let operand = first + if is_inclusive { 3 } else { 2 };
    let span = tokens.span_of(first, operand - 1);
    let rest = tokens.rest(operand);
    // These may also be parts of a pattern, which the parser reads well.
    let is_alternative = rest.starts_with('|') && tokens.span(operand).start > span.end;
    let may_be_pattern = rest.starts_with('-')
        || is_alternative
        || (rest.starts_with('<') && leads_to_arrow(tokens, operand));
    if is_ambiguous(rest)
        && !is_binary_only(rest)
        && !may_be_pattern
        && !is_base(tokens, first, rest)
    {
        mask_range(span, repair);
    } else if is_inclusive {
        // The parser takes `..=` in an expression only between two operands.
        repair.mask(span, "..", Restore::Token);
    }
    operand
}

/// Whether the next few tokens end the pattern of a match arm.
fn leads_to_arrow(tokens: &Tokens<'_>, start: usize) -> bool {
    const LOOK_AHEAD: usize = 32;
    let near = tokens.level_from(start).take(LOOK_AHEAD);
    near.take_while(|&at| !matches!(tokens.text(at), "," | ";" | "{"))
        .any(|at| tokens.rest(at).starts_with("=>"))
}

/// A minus stands in for the dots. It too may have an operand before it, but it must have one after it.
fn mask_range(dots: Span, repair: &mut Repair) {
    repair.mask(dots, "-", Restore::Operator("range_expression"));
}

/// Whether the `..` is that of `A { b, ..c }`. `operand` is the text after it.
fn is_base(tokens: &Tokens<'_>, dots: usize, operand: &str) -> bool {
    match tokens.before(dots) {
        "," => tokens.text(tokens.level_end(dots)) == "}",
        "{" => {
            let name = tokens.text(dots.wrapping_sub(2));
            // After a name in lower case this may be the block of an `if`, and only a struct can be a base.
            let may_be_struct = operand.starts_with(['*', '(', '<']);
            name.starts_with(char::is_uppercase)
                || name == ">"
                || (may_be_struct && tokens.is(dots.wrapping_sub(2), TokenClass::Word))
        }
        _ => false,
    }
}

/// A macro call in braces that begins a statement is the whole statement.
pub fn macro_statement(tokens: &Tokens<'_>, name: usize, bracket: usize, repair: &mut Repair) {
    let mut first = name;
    while tokens.rest(first.wrapping_sub(2)).starts_with("::")
        && tokens.is(first.wrapping_sub(3), TokenClass::Word)
    {
        first -= 3;
    }
    let after = tokens.after(bracket);
    let begins_statement = matches!(tokens.before(first), "" | ";" | "{" | "}" | "]");
    let goes_on = is_ambiguous(tokens.rest(after)) && !leads_to_arrow(tokens, after);
    if begins_statement && tokens.text(bracket) == "{" && goes_on {
        let span = tokens.span_of(first, after - 1);
        repair.mask(span, EMPTY_STATEMENT, Restore::Fragment(AS_STATEMENT));
    }
}
