//! Where Java declares a name, and how far the declaration may hold.

use crate::language::concrete::Node;
use crate::language::name_use::NameUse;
use crate::language::role::Role;

pub fn use_of(name: Node<'_>) -> NameUse {
    let Some(declaration) = name.parent() else {
        return NameUse::Refers;
    };
    let scope = declaration.ancestors().find(|&outer| is_scope(outer));
    let scope = scope.unwrap_or(declaration).span();
    match (declaration.kind(), name.field()) {
        ("break_statement" | "continue_statement" | "labeled_statement", _)
        | ("element_value_pair", Some("key")) => NameUse::Other,
        ("annotation" | "marker_annotation" | "method_invocation", _) => NameUse::Refers,
        ("type_parameter", _) => NameUse::DeclaresItem(scope),
        (kind, Some("name")) if kind.ends_with("_declaration") => NameUse::DeclaresItem(scope),
        ("scoped_identifier", _) => NameUse::Refers,
        ("lambda_expression", Some("parameters")) => {
            NameUse::DeclaresValue(vec![declaration.span()])
        }
        ("inferred_parameters" | "type_pattern", _) | (_, Some("name"))
            if name.kind() == "identifier" =>
        {
            NameUse::DeclaresValue(vec![scope])
        }
        _ => NameUse::Refers,
    }
}

fn is_scope(node: Node<'_>) -> bool {
    node.has_role(Role::MemberList)
        || matches!(
            node.kind(),
            "block"
                | "class_declaration"
                | "constructor_declaration"
                | "interface_declaration"
                | "lambda_expression"
                | "method_declaration"
                | "program"
                | "record_declaration"
        )
}
