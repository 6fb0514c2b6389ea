//! The code that only `cargo test` compiles.

use std::iter::successors;

use crate::language::concrete::Node;

pub fn is_test(node: Node<'_>, code: &str) -> bool {
    let marks_test = |item: Node<'_>| {
        item.code()
            .any(|attribute| attribute.kind() == "attribute" && is_for_tests(attribute, code))
    };
    let contents = match node.kind() {
        "source_file" => Some(node),
        "mod_item" => node.child("body"),
        "attribute_item" => return false,
        _ => None,
    };
    let mut inner = contents
        .into_iter()
        .flat_map(Node::code)
        .filter(|item| item.kind() == "inner_attribute_item");
    let earlier = successors(node.previous_code(), |earlier| earlier.previous_code());
    let mut outer = earlier.take_while(|earlier| earlier.kind() == "attribute_item");
    node.is_named() && !node.is_trivia() && (outer.any(marks_test) || inner.any(marks_test))
}

fn is_for_tests(attribute: Node<'_>, code: &str) -> bool {
    let Some(path) = attribute.code().next() else {
        return false;
    };
    match path.child("name").unwrap_or(path).text(code) {
        "cfg" => attribute
            .child("arguments")
            .is_some_and(|condition| needs_test(condition, code)),
        name => {
            matches!(name, "bench" | "rstest" | "test" | "test_case") || name.ends_with("_test")
        }
    }
}

/// Whether `test` stands in the condition, alone or in an `all(…)`.
fn needs_test(condition: Node<'_>, code: &str) -> bool {
    let is_all = |group: Node<'_>| {
        group
            .previous_code()
            .is_some_and(|name| name.text(code) == "all")
    };
    let mut tests = condition
        .tokens()
        .filter(|token| token.text(code) == "test");
    tests.any(|test| {
        test.ancestors()
            .take_while(|group| group.id != condition.id)
            .all(is_all)
    })
}
