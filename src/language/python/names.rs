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
        ("for_in_clause", Some("left")) => {
            return NameUse::DeclaresValue(reach_in_comprehension(binder));
        }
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
    NameUse::DeclaresValue(owner.map_or(Vec::new(), |owner| reach_of(owner, binder)))
}

fn is_scope(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "class_definition" | "function_definition" | "lambda" | "module"
    )
}

/// The header of a function is evaluated outside it. The names of a class are known only in its
/// later statements, and not in its methods and classes.
fn reach_of(owner: Node<'_>, binder: Node<'_>) -> Vec<Span> {
    let Some(body) = owner.child("body") else {
        return vec![owner.span()];
    };
    if owner.kind() != "class_definition" {
        return vec![body.span()];
    }
    let sees_name = |member: &Node<'_>| {
        member.span().end > binder.span().end
            && !is_scope(*member)
            && member.kind() != "decorated_definition"
    };
    body.code().filter(sees_name).map(Node::span).collect()
}

/// What the first clause goes through is evaluated outside the comprehension.
fn reach_in_comprehension(clause: Node<'_>) -> Vec<Span> {
    let Some(whole) = clause.parent() else {
        return Vec::new();
    };
    let first = whole.code().find(|child| child.kind() == "for_in_clause");
    let Some(outside) = first.and_then(|first| first.child("right")) else {
        return vec![whole.span()];
    };
    let before = Span {
        end: outside.span().start,
        ..whole.span()
    };
    let after = Span {
        start: outside.span().end,
        ..whole.span()
    };
    vec![before, after]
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
