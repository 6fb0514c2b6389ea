//! Where Python binds a name, and how far the binding holds.

use std::iter::successors;

use crate::language::concrete::Node;
use crate::language::name_use::NameUse;
use crate::tree::Span;

/// A name of a class is followed through this many of its statements. Beyond them it hides nothing,
/// which loses no match, and keeps a huge class from taking quadratic time.
const MEMBERS_REACHED: usize = 256;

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
        ("global_statement", _) => return global(binder),
        // In a class, an annotation alone binds nothing.
        ("assignment", Some("left")) if binder.child("right").is_none() && is_in_class(binder) => {
            return NameUse::Other;
        }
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

fn global(statement: Node<'_>) -> NameUse {
    let mut scopes = statement.ancestors().filter(|&outer| is_scope(outer));
    let Some(innermost) = scopes.next() else {
        return NameUse::Refers;
    };
    NameUse::DeclaresGlobal {
        inner: innermost.child("body").unwrap_or(innermost).span(),
        whole: scopes.last().unwrap_or(innermost).span(),
    }
}

fn is_in_class(node: Node<'_>) -> bool {
    let scope = node.ancestors().find(|&outer| is_scope(outer));
    scope.is_some_and(|scope| scope.kind() == "class_definition")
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
    let is_member = |node: &Node<'_>| node.parent().is_some_and(|outer| outer.id == body.id);
    let own = binder.and_ancestors().find(is_member).unwrap_or(binder);
    let rest_of_own = Span {
        start: binder.span().end,
        ..own.span()
    };
    let mut reach = vec![rest_of_own];
    let mut follows_definition = false;
    for member in
        successors(own.next_sibling(), |member| member.next_sibling()).take(MEMBERS_REACHED)
    {
        let is_definition = is_scope(member) || member.kind() == "decorated_definition";
        match reach.last_mut() {
            _ if is_definition => {}
            Some(last) if !follows_definition => last.end = member.span().end,
            _ => reach.push(member.span()),
        }
        follows_definition = is_definition;
    }
    reach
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
