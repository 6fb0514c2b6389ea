//! Where Java declares a name, and how far the declaration holds.

use crate::language::concrete::Node;
use crate::language::name_use::{NameUse, Namespace};
use crate::language::role::Role;
use crate::tree::Span;

pub fn use_of(name: Node<'_>) -> NameUse {
    let Some(declaration) = name.parent() else {
        return NameUse::Refers;
    };
    match (declaration.kind(), name.field()) {
        ("break_statement" | "continue_statement" | "labeled_statement", _)
        | ("compact_constructor_declaration" | "constructor_declaration", Some("name"))
        | ("element_value_pair", Some("key")) => NameUse::Other,
        ("annotation" | "marker_annotation" | "method_invocation" | "scoped_identifier", _) => {
            NameUse::Refers
        }
        ("type_parameter", _) => NameUse::DeclaresItem(scope_around(declaration).span()),
        (kind, Some("name")) if kind.ends_with("_declaration") => {
            NameUse::DeclaresItem(scope_around(declaration).span())
        }
        ("lambda_expression", Some("parameters")) => {
            NameUse::DeclaresValue(vec![declaration.span()])
        }
        ("enhanced_for_statement", Some("name")) => NameUse::DeclaresValue(
            declaration
                .child("body")
                .map(Node::span)
                .into_iter()
                .collect(),
        ),
        ("inferred_parameters" | "record_pattern_component" | "type_pattern", _)
        | (_, Some("name"))
            if name.kind() == "identifier" =>
        {
            NameUse::DeclaresValue(vec![reach_of_variable(name, scope_around(declaration))])
        }
        _ => NameUse::Refers,
    }
}

/// A field is known in all of its class, and any other variable from its name on.
fn reach_of_variable(name: Node<'_>, scope: Node<'_>) -> Span {
    if scope.has_role(Role::MemberList) || scope.kind() == "program" {
        return scope.span();
    }
    let body = scope
        .child("body")
        .filter(|_| scope.kind() == "try_with_resources_statement");
    let end = statement_of_test(name).or(body).unwrap_or(scope);
    name.span().to(end.span())
}

/// The variable of an `instanceof` outlives its statement only if the test is negated.
fn statement_of_test(name: Node<'_>) -> Option<Node<'_>> {
    let is_in_pattern = |outer: &Node<'_>| outer.kind().contains("pattern");
    let test = name.ancestors().find(|outer| !is_in_pattern(outer))?;
    if test.kind() != "instanceof_expression" {
        return None;
    }
    let mut outward = test
        .ancestors()
        .take_while(|outer| outer.kind() != "unary_expression");
    outward.find(|outer| {
        outer.kind().ends_with("_statement") || outer.kind().ends_with("_declaration")
    })
}

fn scope_around(declaration: Node<'_>) -> Node<'_> {
    let is_scope = |node: &Node<'_>| {
        node.has_role(Role::MemberList)
            || node.has_role(Role::Class)
            || node.has_role(Role::Function)
            || matches!(
                node.kind(),
                "block"
                    | "catch_clause"
                    | "constructor_body"
                    | "for_statement"
                    | "program"
                    | "switch_block"
                    | "switch_rule"
                    | "try_with_resources_statement"
            )
    };
    declaration
        .ancestors()
        .find(is_scope)
        .unwrap_or(declaration)
}

pub fn namespace_of(name: Node<'_>) -> Namespace {
    let Some(parent) = name.parent() else {
        return Namespace::Values;
    };
    match (parent.kind(), name.field()) {
        _ if name.kind() == "type_identifier" => Namespace::Types,
        (
            "annotation_type_element_declaration" | "method_declaration" | "method_invocation",
            Some("name"),
        ) => Namespace::Callables,
        ("annotation" | "marker_annotation", _) => Namespace::Types,
        (kind, Some("name")) if kind.ends_with("_declaration") => Namespace::Types,
        ("method_reference" | "scoped_identifier", _) | (_, Some("object")) => {
            Namespace::ValuesAndTypes
        }
        _ => Namespace::Values,
    }
}
