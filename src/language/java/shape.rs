//! The Java nodes whose linear shape differs from the parser's.

use crate::language::concrete::Node;
use crate::language::grammar::Treatment;
use crate::language::shaper::Shaper;
use crate::tree::{Sort, Span};

pub fn reshape(node: Node<'_>, shaper: &mut Shaper<'_>) {
    match node.kind() {
        "explicit_constructor_invocation" => constructor_invocation(node, shaper),
        "do_statement" | "for_statement" => loop_statement(node, shaper),
        "if_statement" => shaper.with_clause(node, "else", "else_clause"),
        "import_declaration" => import(node, shaper),
        "method_invocation" => method_invocation(node, shaper),
        _ => shaper.plain(node),
    }
}

/// `super(x);` looks like any other call.
fn constructor_invocation(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let span = node.span();
    shaper.open_as("expression_statement", node, span.start);
    shaper.open_as("method_invocation", node, span.start);
    let mut call_end = span.end;
    for part in node.code().filter(|child| child.is_named()) {
        shaper.node(part);
        call_end = part.span().end;
    }
    shaper.close(call_end);
    shaper.close(span.end);
}

/// The two `;` of a `for` stay as tokens, because they tell its three parts apart.
fn loop_statement(node: Node<'_>, shaper: &mut Shaper<'_>) {
    shaper.open(node, node.span().start);
    let mut previous = "";
    for child in node.code() {
        match (previous, child.kind()) {
            // The parser gives the first `;` to the declaration.
            ("(", "local_variable_declaration") => {
                shaper.node(child);
                let end = child.span().end;
                let start = end.saturating_sub(1);
                shaper.leaf(Sort::Token, ";", node, Span { start, end });
            }
            // This `;` is the body, which a hole can stand for.
            ("do", ";") => shaper.treated_as(child, Treatment::Word),
            (")", ";") if node.is("for_statement") => shaper.treated_as(child, Treatment::Word),
            _ => shaper.node(child),
        }
        previous = child.kind();
    }
    shaper.close(node.span().end);
}

/// `a.b.*` is one name, so that one hole can stand for it.
fn import(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let is_wildcard = node.children().any(|child| child.kind() == "asterisk");
    shaper.open(node, node.span().start);
    for child in node.code() {
        if is_wildcard && matches!(child.kind(), "identifier" | "scoped_identifier") {
            shaper.open_as("path", node, child.span().start);
        }
        shaper.node(child);
        if child.kind() == "asterisk" {
            shaper.close(child.span().end);
        }
    }
    shaper.close(node.span().end);
}

/// In `A.super.f()` the receiver is `A.super`, which the parser leaves in two pieces.
fn method_invocation(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let is_receiver = |child: &Node<'_>| {
        let is_dot = |later: Node<'_>| later.id > child.id && later.kind() == ".";
        child.kind() == "super" && node.code().any(is_dot)
    };
    let qualified_super = node.code().skip(1).find(is_receiver);
    shaper.open(node, node.span().start);
    if qualified_super.is_some() {
        shaper.open_as("path", node, node.span().start);
    }
    for child in node.code() {
        shaper.node(child);
        if qualified_super.is_some_and(|last| last.id == child.id) {
            shaper.close(child.span().end);
        }
    }
    shaper.close(node.span().end);
}
