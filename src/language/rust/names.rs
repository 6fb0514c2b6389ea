//! Where Rust declares a name, and how far the declaration may hold.

use crate::language::concrete::Node;
use crate::language::name_use::{NameUse, Namespace};
use crate::tree::Span;

pub fn use_of(name: Node<'_>, code: &str) -> NameUse {
    let Some(declaration) = name.parent() else {
        return NameUse::Refers;
    };
    let container = declaration.parent().unwrap_or(declaration);
    let owner = container.parent().unwrap_or(container);
    let is_associated = matches!(owner.kind(), "impl_item" | "trait_item");
    match (declaration.kind(), name.field()) {
        _ if name.kind() == "field_identifier" => NameUse::Other,
        ("label" | "lifetime", _) | ("enum_variant" | "type_binding", Some("name")) => {
            NameUse::Other
        }
        ("const_parameter" | "type_parameter", Some("name")) => NameUse::DeclaresItem(owner.span()),
        (kind, Some("name")) if is_associated && is_item(kind) => NameUse::Other,
        ("const_item" | "function_item" | "static_item", Some("name")) => {
            NameUse::DeclaresValue(vec![container.span()])
        }
        ("macro_definition", Some("name")) => {
            NameUse::DeclaresItem(declaration.span().to(container.span()))
        }
        (kind, Some("name")) if is_item(kind) => NameUse::DeclaresItem(container.span()),
        _ if is_variable(name, code) => {
            NameUse::DeclaresValue(Vec::from_iter(reach_of_variable(name)))
        }
        _ => NameUse::Refers,
    }
}

/// A variable is known after the value that its pattern takes apart.
fn reach_of_variable(name: Node<'_>) -> Option<Span> {
    let binder = name
        .ancestors()
        .find(|outer| !outer.kind().ends_with("_pattern"))?;
    let after_binder = Span::empty_at(binder.span().end);
    let body = match binder.kind() {
        "let_declaration" => return Some(after_binder.to(binder.parent()?.span())),
        "let_condition" => {
            let owner = binder.ancestors().find(|outer| {
                matches!(
                    outer.kind(),
                    "if_expression" | "match_arm" | "while_expression"
                )
            })?;
            return Some(after_binder.to(owner.child("consequence").unwrap_or(owner).span()));
        }
        "match_arm" => binder,
        "for_expression" => binder.child("body")?,
        "closure_parameters" => binder.parent()?.child("body")?,
        "parameter" => binder.parent()?.parent()?.child("body")?,
        _ => return None,
    };
    Some(body.span())
}

pub fn namespace_of(name: Node<'_>) -> Namespace {
    match (name.parent().map_or("", Node::kind), name.field()) {
        ("macro_definition", _) | (_, Some("macro")) => Namespace::Callables,
        ("struct_item", Some("name")) => Namespace::ValuesAndTypes,
        ("mod_item", _) | (_, Some("path")) => Namespace::Types,
        _ if name.kind() == "type_identifier" => Namespace::Types,
        // Among tokens, what follows a name is all that tells.
        _ => match name.next_sibling().map(Node::kind) {
            Some("::") if name.parent().is_some_and(Node::is_token_tree) => Namespace::Types,
            Some("!") => Namespace::Callables,
            _ => Namespace::Values,
        },
    }
}

fn is_item(kind: &str) -> bool {
    kind.ends_with("_item") || matches!(kind, "associated_type" | "macro_definition")
}

/// Whether the name stands in a pattern. By custom, one with a capital is a constant or a variant.
fn is_variable(name: Node<'_>, code: &str) -> bool {
    let is_in_pattern = name.field() == Some("pattern")
        || name.parent().is_some_and(|outer| {
            outer.kind().ends_with("_pattern") || outer.kind() == "closure_parameters"
        });
    is_in_pattern
        && name.field() != Some("condition")
        && !name.text(code).starts_with(char::is_uppercase)
}

/// If the name matches any value in a pattern that can fail: that pattern, or its alternative.
pub fn pattern_around_catch_all<'c>(name: Node<'c>, code: &str) -> Option<Node<'c>> {
    let is_variable = name.kind() == "identifier"
        && !name.text(code).starts_with(char::is_uppercase)
        && !matches!(name.field(), Some("function" | "name" | "type"));
    if !is_variable {
        return None;
    }
    let mut alternative = name;
    for node in name.and_ancestors() {
        let parent = node.parent()?;
        match parent.kind() {
            "match_pattern" if node.field() != Some("condition") => return Some(alternative),
            "let_condition" if node.field() == Some("pattern") => return Some(alternative),
            "token_tree" => return is_pattern_of_macro(node, parent, code).then_some(alternative),
            // A macro's pattern may have been read as an expression.
            "binary_expression" | "or_pattern" => {}
            "arguments"
            | "array_expression"
            | "call_expression"
            | "field_initializer"
            | "field_initializer_list"
            | "field_pattern"
            | "parenthesized_expression"
            | "reference_expression"
            | "reference_pattern"
            | "slice_pattern"
            | "struct_expression"
            | "struct_pattern"
            | "tuple_expression"
            | "tuple_pattern"
            | "tuple_struct_pattern" => alternative = parent,
            _ => return None,
        }
    }
    None
}

/// Whether the code stands where `matches!` has its pattern: after one comma, and before any `if`.
fn is_pattern_of_macro(argument: Node<'_>, arguments: Node<'_>, code: &str) -> bool {
    if !code[..arguments.span().start as usize].ends_with("matches!") {
        return false;
    }
    let tokens = arguments
        .children()
        .take_while(|token| token.span().end <= argument.span().start);
    let marks = tokens
        .map(|token| token.text(code))
        .filter(|text| matches!(*text, "," | "if"));
    marks.eq([","])
}
