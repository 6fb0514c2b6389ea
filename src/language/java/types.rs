//! The types that Java code shows.

use crate::language::concrete::Node;
use crate::language::role::Role;
use crate::language::typing::{TypeClue, like_value, member};

pub fn of_value<'c>(value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let text = value.text(code);
    let has_no_other_receiver = || {
        value
            .child("object")
            .is_none_or(|object| object.kind() == "this")
    };
    match value.kind() {
        "identifier" => vec![TypeClue::LikeName(value)],
        "field_access" if has_no_other_receiver() => {
            member(own_body(value), value.child("field"), false)
        }
        "method_invocation" if has_no_other_receiver() => value
            .child("name")
            .map(TypeClue::ResultOf)
            .into_iter()
            .collect(),
        "cast_expression" | "object_creation_expression" => {
            TypeClue::written(value.child("type"), code)
        }
        "array_creation_expression" => {
            let element = value.child("type").map_or("", |element| element.text(code));
            TypeClue::is(&format!("{element}{}", brackets_of(value)))
        }
        "parenthesized_expression" => like_value(value.code().nth(1)),
        "this" => {
            let body = own_body(value);
            TypeClue::written(
                body.and_then(Node::parent)
                    .and_then(|class| class.child("name")),
                code,
            )
        }
        "string_literal" => TypeClue::is("String"),
        "class_literal" => TypeClue::is("Class"),
        "character_literal" => TypeClue::is("char"),
        "true" | "false" => TypeClue::is("boolean"),
        kind if kind.ends_with("_integer_literal") => TypeClue::is(if text.ends_with(['l', 'L']) {
            "long"
        } else {
            "int"
        }),
        kind if kind.ends_with("_floating_point_literal") => {
            TypeClue::is(if text.ends_with(['f', 'F']) {
                "float"
            } else {
                "double"
            })
        }
        _ => Vec::new(),
    }
}

fn own_body(inner: Node<'_>) -> Option<Node<'_>> {
    inner
        .ancestors()
        .find(|outer| outer.has_role(Role::MemberList))
}

/// The fields of a class's body. Methods are found by their scope.
pub fn members_of(body: Node<'_>) -> Vec<Node<'_>> {
    let components = body.parent().and_then(|record| record.child("parameters"));
    let after_constants = body
        .code()
        .filter(|part| part.kind() == "enum_body_declarations");
    let members = body.code().chain(after_constants.flat_map(Node::code));
    let fields = members.filter(|member| member.kind() == "field_declaration");
    let declarators = fields.chain(components).flat_map(Node::code);
    declarators
        .filter_map(|declarator| declarator.child("name"))
        .collect()
}

pub fn of_declared<'c>(name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(declarator) = name.parent() else {
        return Vec::new();
    };
    let declaration = match declarator.kind() {
        "variable_declarator" => declarator.parent().unwrap_or(declarator),
        _ => declarator,
    };
    let mut brackets = brackets_of(declarator);
    let written = match declaration.kind() {
        "catch_formal_parameter" => {
            let caught = name.previous_code().into_iter().flat_map(Node::code);
            let types = caught.filter(|one| one.is_named());
            return types
                .map(|one| TypeClue::Is(one.text(code).to_owned()))
                .collect();
        }
        "instanceof_expression" | "record_pattern_component" | "type_pattern" => {
            name.previous_code()
        }
        "spread_parameter" => {
            brackets.push_str("[]");
            declaration.code().find(|part| part.kind() != "modifiers")
        }
        _ => declaration.child("type"),
    };
    match written.map(|written| written.text(code)) {
        None => Vec::new(),
        Some("var") if declaration.kind() == "enhanced_for_statement" => Vec::new(),
        Some("var") => like_value(declarator.child("value")),
        Some(result) if declaration.kind() == "method_declaration" => {
            vec![TypeClue::Returns(result.to_owned())]
        }
        Some(element) => TypeClue::is(&format!("{element}{brackets}")),
    }
}

/// A pair for each dimension that the node adds to its type.
fn brackets_of(node: Node<'_>) -> String {
    let dimensions = node
        .code()
        .filter(|child| child.kind().starts_with("dimensions"));
    let openings = dimensions
        .flat_map(Node::code)
        .filter(|token| token.kind() == "[");
    "[]".repeat(openings.count())
}
