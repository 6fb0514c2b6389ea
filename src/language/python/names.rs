//! Where Python binds a name, and how far the binding holds.

use crate::language::concrete::Node;
use crate::language::name_use::NameUse;
use crate::tree::Span;

pub fn use_of(name: Node<'_>) -> NameUse {
    let is_group = |outer: &Node<'_>| {
        matches!(
            outer.kind(),
            "dictionary_splat_pattern"
                | "list"
                | "list_pattern"
                | "list_splat_pattern"
                | "pattern_list"
                | "tuple"
                | "tuple_pattern"
        )
    };
    let target = name.ancestors().take_while(is_group).last().unwrap_or(name);
    let Some(binder) = target.parent() else {
        return NameUse::Refers;
    };
    let owner = match (binder.kind(), target.field()) {
        ("keyword_argument", Some("name")) | ("keyword_pattern", _) => return NameUse::Other,
        ("global_statement", _) => binder.ancestors().last(),
        ("for_in_clause", Some("left")) => binder.parent(),
        ("assignment" | "augmented_assignment" | "for_statement", Some("left"))
        | ("class_definition" | "function_definition" | "named_expression", Some("name"))
        | ("default_parameter" | "typed_default_parameter", Some("name"))
        | ("as_pattern_target" | "lambda_parameters" | "parameters" | "typed_parameter", _) => {
            binder.ancestors().find(|&outer| is_scope(outer))
        }
        ("dotted_name", _) if pattern_around_capture(binder).is_some() => {
            binder.ancestors().find(|&outer| is_scope(outer))
        }
        _ => return NameUse::Refers,
    };
    NameUse::DeclaresValue(owner.map(reach_of).unwrap_or_default())
}

fn is_scope(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "class_definition" | "function_definition" | "lambda" | "module"
    )
}

/// The names of a class are not known in its methods.
fn reach_of(owner: Node<'_>) -> Vec<Span> {
    let is_method = |member: &Node<'_>| {
        matches!(
            member.kind(),
            "decorated_definition" | "function_definition"
        )
    };
    if owner.kind() == "class_definition"
        && let Some(body) = owner.child("body")
    {
        let members = body.code().filter(|member| !is_method(member));
        return members.map(Node::span).collect();
    }
    vec![owner.span()]
}

/// If the name captures in the pattern of a `case`: that pattern, or its alternative.
pub fn pattern_around_capture(name: Node<'_>) -> Option<Node<'_>> {
    let is_bare_name = name.kind() == "dotted_name" && name.size() == 1;
    if !is_bare_name || name.parent()?.kind() == "class_pattern" {
        return None;
    }
    let mut alternative = name;
    for outer in name.ancestors() {
        match outer.kind() {
            "case_clause" => return Some(alternative),
            "as_pattern" | "case_pattern" | "union_pattern" => {}
            "class_pattern" | "dict_pattern" | "keyword_pattern" | "list_pattern"
            | "tuple_pattern" => alternative = outer,
            _ => return None,
        }
    }
    None
}
