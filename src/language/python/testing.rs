//! What pytest and unittest take for a test.

use crate::language::concrete::Node;

pub fn is_test(node: Node<'_>, code: &str) -> bool {
    let name = || node.child("name").map_or("", |name| name.text(code));
    match node.kind() {
        "function_definition" => name().starts_with("test"),
        "class_definition" => {
            let mut bases = node.child("superclasses").into_iter().flat_map(Node::code);
            name().starts_with("Test") || bases.any(|base| base.text(code).ends_with("TestCase"))
        }
        _ => false,
    }
}
