//! Tokens that `syn` accepts and the compiler does not.

use crate::language::concrete::Node;

pub fn fault_of(node: Node<'_>, code: &str) -> Option<&'static str> {
    let rest = || &code[node.span().end as usize..];
    match node.kind() {
        "label" | "lifetime" if is_keyword(node, code) => {
            Some("a keyword is no name for a lifetime")
        }
        "char_literal" | "string_literal" if rest().starts_with('_') => Some("`_` is no suffix"),
        ".." if rest().starts_with('.') => Some("the dots of two ranges would join"),
        _ => None,
    }
}

fn is_keyword(lifetime: Node<'_>, code: &str) -> bool {
    let name = lifetime.text(code).trim_start_matches('\'');
    let mut reserved = lifetime.language().profile().pattern.reserved.iter();
    matches!(name, "Self" | "crate" | "self" | "super" | "true" | "false")
        || (name != "static" && reserved.any(|word| word == name))
}
