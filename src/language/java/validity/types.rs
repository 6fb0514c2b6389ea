//! Types that cannot stand where they do.

use super::declarations::declarators;
use crate::language::concrete::Node;

pub fn fault_of(node: Node<'_>, parent: Node<'_>, code: &str) -> Option<&'static str> {
    let fault = match node.kind() {
        "void_type" if !matches!(parent.kind(), "class_literal" | "method_declaration") => {
            "only a method can be `void`"
        }
        "type_identifier" if node.text(code) == "var" && !takes_var(parent, code) => {
            "`var` is not allowed here"
        }
        "type_identifier" if is_restricted(node, parent, code) => "this word is no name for a type",
        "boolean_type" | "floating_point_type" | "integral_type"
            if needs_reference_type(parent) =>
        {
            "a primitive type is not allowed here"
        }
        "class_literal" if node.subtree().any(is_more_than_a_class) => {
            "a class literal takes neither type arguments nor annotations"
        }
        _ => return None,
    };
    Some(fault)
}

/// The name of a package may be such a word.
fn is_restricted(name: Node<'_>, parent: Node<'_>, code: &str) -> bool {
    let is_last = parent.kind() != "scoped_type_identifier";
    is_last && matches!(name.text(code), "permits" | "record" | "sealed" | "yield")
}

fn is_more_than_a_class(part: Node<'_>) -> bool {
    matches!(
        part.kind(),
        "annotation" | "marker_annotation" | "type_arguments"
    )
}

/// Whether `var` can be the type in this declaration.
fn takes_var(declaration: Node<'_>, code: &str) -> bool {
    match declaration.kind() {
        "local_variable_declaration" => {
            let mut all = declarators(declaration);
            let is_inferable = |only: Node<'_>| {
                let value = only.child("value").map(Node::kind);
                only.child("dimensions").is_none()
                    && !matches!(
                        value,
                        None | Some(
                            "array_initializer"
                                | "lambda_expression"
                                | "method_reference"
                                | "null_literal"
                        )
                    )
            };
            all.next().is_some_and(is_inferable) && all.next().is_none()
        }
        "formal_parameter" => {
            let Some(list) = declaration.parent() else {
                return false;
            };
            let mut types = list.code().filter_map(|parameter| parameter.child("type"));
            list.parent()
                .is_some_and(|owner| owner.kind() == "lambda_expression")
                && types.all(|one| one.text(code) == "var")
        }
        "enhanced_for_statement"
        | "record_pattern_component"
        | "resource"
        | "scoped_type_identifier" => true,
        _ => false,
    }
}

fn needs_reference_type(place: Node<'_>) -> bool {
    matches!(
        place.kind(),
        "catch_type"
            | "method_reference"
            | "object_creation_expression"
            | "superclass"
            | "throws"
            | "type_arguments"
            | "type_bound"
            | "type_list"
            | "wildcard"
    )
}
