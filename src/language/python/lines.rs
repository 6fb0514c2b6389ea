//! Indentation and line breaks that the parser accepts and the compiler does not.

use crate::language::concrete::Node;
use crate::tree::Span;

/// Whether a block is empty, or its statements do not line up below their header.
pub fn is_misindented(block: Node<'_>, code: &str) -> bool {
    let is_module = block.parent().is_none();
    let mut statements = block.code().filter(|statement| statement.is_named());
    let Some(first) = statements.next() else {
        return !is_module;
    };
    let own = indentation(first, code);
    let header = block.parent().and_then(|header| indentation(header, code));
    let is_placed = match (header, own) {
        (Some(header), Some(own)) => own.len() > header.len(),
        (None, Some(own)) => !is_module || own.is_empty(),
        (_, None) => true,
    };
    let mut others = statements.filter_map(|statement| indentation(statement, code));
    !is_placed || others.any(|other| Some(other) != own)
}

/// The white space before a node, if it begins a logical line.
fn indentation<'t>(node: Node<'_>, code: &'t str) -> Option<&'t str> {
    let start = node.span().start as usize;
    let before = code.get(..start)?.trim_end_matches([' ', '\t']);
    let begins_line = before.is_empty() || ends_logical_line(before);
    begins_line.then(|| &code[before.len()..start])
}

fn ends_logical_line(text: &str) -> bool {
    text.ends_with('\n') && !text.trim_end().ends_with('\\')
}

/// The parser lets a line go on after an operator.
pub fn breaks_line_outside_brackets(node: Node<'_>, code: &str) -> bool {
    if node.kind() == "decorated_definition" {
        return false;
    }
    let neighbours = node.code().zip(node.code().skip(1));
    let mut breaks = neighbours.filter_map(|(one, next)| {
        let gap = Span {
            start: one.span().end,
            end: next.span().start,
        };
        let has_break = gap.of(code).split_inclusive('\n').any(ends_logical_line);
        (has_break && !has_own_line(next)).then_some(gap.start)
    });
    // The brackets of one node enclose all of its gaps but those at its ends.
    let first = breaks.next();
    let last = breaks.last();
    let mut outermost = first.into_iter().chain(last);
    outermost.any(|offset| !is_enclosed(node, offset))
}

fn has_own_line(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "block" | "elif_clause" | "else_clause" | "except_clause" | "finally_clause"
    )
}

/// Whether `offset`, which lies between the children of `node`, is in brackets or in a string.
fn is_enclosed(node: Node<'_>, offset: u32) -> bool {
    let mut within_statement = node
        .and_ancestors()
        .take_while(|outer| outer.kind() != "block");
    within_statement.any(|outer| outer.is_string() || has_open_bracket(outer, offset))
}

fn has_open_bracket(node: Node<'_>, offset: u32) -> bool {
    let last_bracket = node
        .children()
        .take_while(|child| child.span().end <= offset)
        .map(Node::kind)
        .filter(|kind| matches!(*kind, "(" | "[" | "{" | ")" | "]" | "}"))
        .last();
    matches!(last_bracket, Some("(" | "[" | "{"))
}
