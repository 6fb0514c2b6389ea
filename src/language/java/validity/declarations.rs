//! Declarations that the compiler refuses.

use crate::language::concrete::Node;

/// The parts of a file, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Package,
    Imports,
    Declarations,
}

pub fn fault_of_file(file: Node<'_>) -> Option<&'static str> {
    let mut earliest_allowed = Section::Package;
    for item in file.code().filter(|item| item.is_named()) {
        let section = match item.kind() {
            "package_declaration" => Section::Package,
            "import_declaration" => Section::Imports,
            kind if kind.ends_with("_declaration") => Section::Declarations,
            _ => return Some("a statement stands outside any method"),
        };
        if section < earliest_allowed {
            return Some("the package and the imports must come first");
        }
        earliest_allowed = section.max(Section::Imports);
    }
    // A file may be the body of a class with no name, but no rewrite should make it one by accident.
    let has_members = file.code().any(is_member);
    has_members.then_some("a member stands outside any class")
}

pub fn fault_of(node: Node<'_>, parent: Node<'_>, code: &str) -> Option<&'static str> {
    let fault = match node.kind() {
        "modifiers" if has_clashing_modifiers(node) => "a modifier is repeated or contradicted",
        "non-sealed" | "sealed" if is_local(parent) => "a local class cannot be sealed",
        "formal_parameters" if has_misplaced_parameter(node) => "the parameters are out of order",
        "formal_parameters" if has_repeated_name(node, code) => "two parameters have one name",
        "receiver_parameter" if !takes_receiver(parent) => "only a method has a receiver",
        "compact_constructor_declaration" | "constructor_declaration"
            if !has_name_of_class(node, code) =>
        {
            "a constructor must have the name of its class"
        }
        "constant_declaration" if declarators(node).any(|one| one.child("value").is_none()) => {
            "a field of an interface needs a value"
        }
        "block" | "field_declaration" if is_record_body(parent) && !is_static(node) => {
            "the fields and initialisers of a record must be static"
        }
        _ => return None,
    };
    Some(fault)
}

fn is_local(modifiers: Node<'_>) -> bool {
    let place = modifiers.ancestors().nth(1).map(Node::kind);
    matches!(
        place,
        Some("block" | "constructor_body" | "switch_block_statement_group")
    )
}

fn takes_receiver(parameters: Node<'_>) -> bool {
    let owner = parameters.parent().map(Node::kind);
    matches!(
        owner,
        Some("constructor_declaration" | "method_declaration")
    )
}

fn is_record_body(body: Node<'_>) -> bool {
    body.kind() == "class_body"
        && body
            .parent()
            .is_some_and(|owner| owner.kind() == "record_declaration")
}

fn is_static(member: Node<'_>) -> bool {
    let modifiers = member.code().filter(|child| child.kind() == "modifiers");
    modifiers
        .flat_map(Node::code)
        .any(|word| word.kind() == "static")
}

fn is_member(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "local_variable_declaration" | "method_declaration"
    )
}

fn has_clashing_modifiers(modifiers: Node<'_>) -> bool {
    let mut seen = Vec::new();
    for word in modifiers.code().filter(|child| !child.is_named()) {
        let class = match word.kind() {
            "private" | "protected" => "public",
            other => other,
        };
        if seen.contains(&class) {
            return true;
        }
        seen.push(class);
    }
    false
}

/// A receiver comes first, and a parameter with dots last.
fn has_misplaced_parameter(list: Node<'_>) -> bool {
    let parameters = list.code().filter(|child| child.is_named());
    let mut neighbours = parameters.clone().zip(parameters.skip(1));
    neighbours
        .any(|(one, next)| one.kind() == "spread_parameter" || next.kind() == "receiver_parameter")
}

fn has_repeated_name(list: Node<'_>, code: &str) -> bool {
    let names = list.code().filter_map(|parameter| parameter.child("name"));
    let mut names: Vec<_> = names.map(|name| name.text(code)).collect();
    names.retain(|&name| name != "_");
    names.sort_unstable();
    names.windows(2).any(|pair| pair[0] == pair[1])
}

fn has_name_of_class(constructor: Node<'_>, code: &str) -> bool {
    let name_of = |node: Node<'_>| node.child("name").map(|name| name.text(code));
    let class = constructor
        .ancestors()
        .find(|outer| !outer.kind().contains("_body"));
    class.is_some_and(|class| {
        class.kind() != "enum_constant" && name_of(class) == name_of(constructor)
    })
}

pub fn declarators(declaration: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let children = declaration.code();
    children.filter(|child| child.kind() == "variable_declarator")
}
