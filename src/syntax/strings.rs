//! Strings by value. In the linear tree a string has one child, its content. That is a leaf with the
//! value, or a node with the pieces of text and the code between them.

use crate::language::{Lexicon, Literal, Node, Role, Shaper, labels};
use crate::tree::{Sort, Span};

pub fn shape(node: Node<'_>, lexicon: &'static Lexicon, shaper: &mut Shaper<'_>) {
    let text = shaper.text;
    let whole = node.span();
    let literal = Literal::read(whole.of(text), lexicon);
    let start = whole.start + literal.opening.len() as u32;
    let end = whole.end.saturating_sub(literal.closing_length() as u32);
    let end = end.max(start);
    let add_text = |shaper: &mut Shaper<'_>, start: u32, end: u32| {
        let span = Span { start, end };
        shaper.leaf(Sort::Text, &literal.value(span.of(text)), node, span);
    };
    let is_code = |child: &Node<'_>| child.has_role(Role::Interpolation);
    let mut code = node.children().filter(is_code).peekable();

    shaper.open_as(literal.label(), node, whole.start);
    if code.peek().is_none() {
        add_text(shaper, start, end);
        return shaper.close(whole.end);
    }
    shaper.open_as(labels::INTERPOLATED, node, start);
    let mut covered = start;
    for part in code {
        if covered < part.span().start {
            add_text(shaper, covered, part.span().start);
        }
        shaper.node(part);
        covered = part.span().end;
    }
    if covered < end {
        add_text(shaper, covered, end);
    }
    shaper.close(end);
    shaper.close(whole.end);
}
