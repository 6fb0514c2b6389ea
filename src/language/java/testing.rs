//! What JUnit and TestNG take for a test.

use crate::language::concrete::Node;

pub fn is_test(node: Node<'_>, code: &str) -> bool {
    match node.kind() {
        "method_declaration" => has_test_annotation(node, code) || is_named_test(node, code),
        "class_declaration" => has_test_annotation(node, code) || is_test_class(node, code),
        _ => false,
    }
}

fn text_of<'t>(node: Node<'_>, field: &str, code: &'t str) -> &'t str {
    node.child(field).map_or("", |child| child.text(code))
}

fn has_test_annotation(declaration: Node<'_>, code: &str) -> bool {
    let modifiers = declaration
        .code()
        .filter(|child| child.kind() == "modifiers");
    modifiers.flat_map(Node::code).any(|modifier| {
        let name = text_of(modifier, "name", code).rsplit('.').next();
        matches!(
            name,
            Some("ParameterizedTest" | "RepeatedTest" | "Test" | "TestFactory" | "TestTemplate")
        )
    })
}

/// JUnit 3 goes by the name of a method.
fn is_named_test(method: Node<'_>, code: &str) -> bool {
    let class = method.parent().and_then(Node::parent);
    text_of(method, "name", code).starts_with("test")
        && class.is_some_and(|class| is_test_class(class, code))
}

fn is_test_class(class: Node<'_>, code: &str) -> bool {
    let name = text_of(class, "name", code);
    ["Test", "Tests", "TestCase"]
        .iter()
        .any(|ending| name.ends_with(ending))
        || text_of(class, "superclass", code).ends_with("TestCase")
}
