//! Java's dialect.

use super::{Concrete, Node};
use crate::filter::Outline;
use crate::language::dialect::Dialect;
use crate::language::grammar::Role;
use crate::limit::UNDECIDED_BRACKETS;
use crate::semantics::imports::{Import, segments};
use crate::syntax::normalise::Plan;
use crate::tree::{Sort, Span};

pub(crate) struct Java;

impl Dialect for Java {
    /// In `a < b < c < …` the parser keeps both readings of each `<`, and takes quadratic memory to give up.
    fn can_be_parsed(&self, code: &str) -> bool {
        let is_in_types = |byte: &u8| {
            byte.is_ascii_alphanumeric()
                || byte.is_ascii_whitespace()
                || b"_$.,?[]<".contains(byte)
                || !byte.is_ascii()
        };
        let (mut open, mut previous) = (0, 0);
        memchr::memchr_iter(b'<', code.as_bytes()).all(|offset| {
            let between = &code.as_bytes()[std::mem::replace(&mut previous, offset + 1)..offset];
            open = if !between.is_empty() && between.iter().all(is_in_types) {
                open + 1
            } else {
                0
            };
            open <= UNDECIDED_BRACKETS.get()
        })
    }

    /// In a text block the parser can take `//` for a comment, and stumbles over some quotes.
    fn mask_misread(&self, code: &str, concrete: &Concrete) -> Option<String> {
        let is_misread =
            |node: Node<'_>| node.is_trivia() && node.parent().is_some_and(Node::is_string);
        memchr::memmem::find(code.as_bytes(), b"\"\"\"")
            .filter(|_| concrete.has_errors || concrete.nodes().any(is_misread))?;
        let (mut outline, mut masked) = (Outline::default(), code.as_bytes().to_vec());
        outline.scan(concrete.language(), code)?;
        for (block, _) in outline
            .prose
            .iter()
            .filter(|(span, _)| span.of(code).starts_with("\"\"\""))
        {
            let inside = masked.get_mut(block.start as usize + 3..block.end as usize - 3)?;
            inside
                .iter_mut()
                .filter(|byte| b"/\"\\".contains(byte))
                .for_each(|byte| *byte = b'_');
        }
        String::from_utf8(masked)
            .ok()
            .filter(|masked| masked != code)
    }

    /// `List<T> x` is no pair of comparisons.
    fn is_impossible(&self, node: Node<'_>) -> bool {
        let operator = |node: Node<'_>| {
            node.code()
                .nth(1)
                .filter(|_| node.kind() == "binary_expression")
                .map(Node::kind)
        };
        matches!(operator(node), Some("<" | ">"))
            && node.code().next().and_then(operator) == Some("<")
    }

    fn is_invalid(&self, node: Node<'_>, _code: &str) -> bool {
        let Some(parent) = node.parent() else {
            return false;
        };
        let is_operand = matches!(
            parent.kind(),
            "binary_expression"
                | "instanceof_expression"
                | "unary_expression"
                | "update_expression"
        ) || (parent.kind() == "ternary_expression"
            && node.field() == Some("condition"));
        let is_cast = parent.kind() == "cast_expression";
        match node.kind() {
            "assignment_expression" => {
                is_operand
                    || is_cast
                    || (parent.kind() == "ternary_expression"
                        && node.field() == Some("alternative"))
            }
            "lambda_expression" => is_operand,
            "unary_expression" | "update_expression" if is_cast => {
                let is_primitive = parent.child("type").is_some_and(|target| {
                    matches!(target.kind(), "floating_point_type" | "integral_type")
                });
                !is_primitive
                    && node
                        .children()
                        .next()
                        .is_some_and(|sign| matches!(sign.kind(), "+" | "-" | "++" | "--"))
            }
            "expression_statement" if parent.kind() != "switch_rule" => {
                let acts = |inner: Node<'_>| {
                    matches!(
                        inner.kind(),
                        "assignment_expression"
                            | "method_invocation"
                            | "object_creation_expression"
                            | "switch_expression"
                            | "update_expression"
                    )
                };
                !node.code().next().is_some_and(acts)
            }
            "local_variable_declaration" => {
                matches!(node.field(), Some("alternative" | "body" | "consequence"))
            }
            "modifiers" => {
                node.children()
                    .filter(|word| matches!(word.kind(), "private" | "protected" | "public"))
                    .count()
                    > 1
            }
            _ => false,
        }
    }

    fn reshape(&self, node: Node<'_>, plan: &mut Plan<'_>) {
        if node.kind() == "explicit_constructor_invocation" {
            return plan_as_call(node, plan);
        }
        if node.kind() == "method_invocation" {
            return plan_invocation(node, plan);
        }
        let wildcard = node.children().find(|child| child.kind() == "asterisk");
        let mut previous = "";
        plan.open(node, node.span().start);
        for child in node.code() {
            let span = child.span();
            match (child.kind(), wildcard) {
                // The first `;` of a `for` marks a place in the header, also when a declaration owns it.
                ("local_variable_declaration", _) if previous == "(" => {
                    plan.node(child);
                    plan.leaf(
                        Sort::Token,
                        ";",
                        node,
                        Span {
                            start: span.end.saturating_sub(1),
                            end: span.end,
                        },
                    );
                }
                (";", _) if previous == ")" => plan.with_role(child, Role::Word),
                // `a.b.*` is one name, so that one hole can stand for it.
                ("identifier" | "scoped_identifier", Some(_)) => {
                    plan.open_as("path", node, span.start);
                    plan.node(child);
                }
                ("asterisk", _) => {
                    plan.node(child);
                    plan.close(span.end);
                }
                _ => plan.node(child),
            }
            previous = child.kind();
        }
        plan.close(node.span().end);
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        let has = |kind| node.children().any(|child| child.kind() == kind);
        let import: fn(Vec<&'t str>) -> Import<'t> = match node.kind() {
            "import_declaration" if !has("asterisk") => |path| Import::of(path, None),
            "import_declaration" if has("static") => Import::wildcard,
            "import_declaration" | "package_declaration" => Import::package,
            _ => return None,
        };
        let path = segments(
            node.children()
                .find(|child| matches!(child.kind(), "identifier" | "scoped_identifier"))?,
            text,
        );
        Some(vec![import(path)])
    }
}

/// In `A.super.f()` the object is `A.super`, which the parser leaves in two pieces.
fn plan_invocation(node: Node<'_>, plan: &mut Plan<'_>) {
    let qualified = node.code().skip(1).find(|child| child.kind() == "super");
    plan.open(node, node.span().start);
    if qualified.is_some() {
        plan.open_as("path", node, node.span().start);
    }
    for child in node.code() {
        plan.node(child);
        if qualified.is_some_and(|last| last.id == child.id) {
            plan.close(child.span().end);
        }
    }
    plan.close(node.span().end);
}

/// `super(x);` looks like any other call.
fn plan_as_call(node: Node<'_>, plan: &mut Plan<'_>) {
    let (span, parts) = (node.span(), node.code().filter(|child| child.is_named()));
    plan.open_as("expression_statement", node, span.start);
    plan.open_as("method_invocation", node, span.start);
    parts.clone().for_each(|part| plan.node(part));
    plan.close(parts.last().map_or(span.end, |last| last.span().end));
    plan.close(span.end);
}
