//! The types that Python code shows.

use crate::language::concrete::Node;
use crate::language::lexicon::Literal;
use crate::language::typing::{TypeClue, like_value, member};

/// The classes whose names do not begin with a capital.
const BUILT_IN_TYPES: [&str; 12] = [
    "bool",
    "bytearray",
    "bytes",
    "complex",
    "dict",
    "float",
    "frozenset",
    "int",
    "list",
    "set",
    "str",
    "tuple",
];

pub fn of_value<'c>(value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    match value.kind() {
        "identifier" => vec![TypeClue::LikeName(value)],
        "attribute" => own_attribute(value, code, false),
        "call" => of_call(value, code),
        "assignment" => like_value(value.child("right")),
        "named_expression" => like_value(value.child("value")),
        "parenthesized_expression" => like_value(value.code().nth(1)),
        "concatenated_string" => like_value(value.code().next()),
        "string" => {
            let literal = Literal::read(value.text(code), value.language().lexicon());
            TypeClue::is(if literal.is_bytes() { "bytes" } else { "str" })
        }
        "integer" => TypeClue::is("int"),
        "float" => TypeClue::is("float"),
        "true" | "false" => TypeClue::is("bool"),
        "none" => TypeClue::is("None"),
        "list" | "list_comprehension" => TypeClue::is("list"),
        "dictionary" | "dictionary_comprehension" => TypeClue::is("dict"),
        "set" | "set_comprehension" => TypeClue::is("set"),
        "expression_list" | "tuple" => TypeClue::is("tuple"),
        _ => Vec::new(),
    }
}

/// By custom, what is called is a class if its name begins with a capital.
fn of_call<'c>(call: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(function) = call.child("function") else {
        return Vec::new();
    };
    let name = function.text(code);
    if matches!(name, "cast" | "typing.cast") {
        let first_argument = call.child("arguments").and_then(|all| all.code().nth(1));
        return annotated(first_argument, code);
    }
    let last = function.child("attribute").unwrap_or(function).text(code);
    if BUILT_IN_TYPES.contains(&name)
        || last.trim_start_matches('_').starts_with(char::is_uppercase)
    {
        return TypeClue::is(name);
    }
    if function.kind() == "attribute" {
        return own_attribute(function, code, true);
    }
    vec![TypeClue::ResultOf(function)]
}

fn is_of_self(attribute: Node<'_>, code: &str) -> bool {
    attribute
        .child("object")
        .is_some_and(|object| object.text(code) == "self")
}

fn own_attribute<'c>(attribute: Node<'c>, code: &str, is_called: bool) -> Vec<TypeClue<'c>> {
    if !is_of_self(attribute, code) {
        return Vec::new();
    }
    let class = attribute
        .ancestors()
        .find(|outer| outer.kind() == "class_definition");
    member(
        class.and_then(|class| class.child("body")),
        attribute.child("attribute"),
        is_called,
    )
}

/// The names that a class's body defines or assigns, there or through `self`.
pub fn members_of<'c>(body: Node<'c>, code: &str) -> Vec<Node<'c>> {
    let mut names = Vec::new();
    for statement in body.code() {
        let definition = statement.child("definition").unwrap_or(statement);
        names.extend(definition.child("name"));
        let assignment = statement.code().find(|inner| inner.kind() == "assignment");
        names.extend(assignment.and_then(|assignment| assignment.child("left")));
    }
    for assignment in body.subtree().filter(|node| node.kind() == "assignment") {
        let target = assignment
            .child("left")
            .filter(|&target| is_of_self(target, code));
        names.extend(target.and_then(|target| target.child("attribute")));
    }
    names
}

pub fn of_declared<'c>(name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(binder) = name.ancestors().find(|outer| outer.kind() != "attribute") else {
        return Vec::new();
    };
    match binder.kind() {
        _ if binder.child("type").is_some() => annotated(binder.child("type"), code),
        "assignment" | "named_expression" => like_value(Some(binder)),
        // The result of an `async` function is what awaiting its call gives.
        "function_definition" if !binder.text(code).starts_with("async") => {
            let types = alternatives(binder.child("return_type"), code);
            types.into_iter().map(TypeClue::Returns).collect()
        }
        "as_pattern_target" => {
            let Some(pattern) = binder.parent() else {
                return Vec::new();
            };
            let value = pattern.code().next();
            match pattern.parent().map(Node::kind) {
                Some("except_clause") => annotated(value, code),
                _ => like_value(value),
            }
        }
        _ => Vec::new(),
    }
}

fn annotated<'c>(annotation: Option<Node<'_>>, code: &str) -> Vec<TypeClue<'c>> {
    alternatives(annotation, code)
        .into_iter()
        .map(TypeClue::Is)
        .collect()
}

/// The annotation, and each type that it offers with `|`, `Optional`, `Union` or as a tuple.
fn alternatives(annotation: Option<Node<'_>>, code: &str) -> Vec<String> {
    let mut types = Vec::new();
    let mut pending = Vec::from_iter(annotation);
    while let Some(node) = pending.pop() {
        let mut parts = node.code().filter(|part| part.is_named());
        types.push(node.text(code).trim_matches(['"', '\'']).to_owned());
        match node.kind() {
            "binary_operator" | "tuple" | "type" | "type_parameter" | "union_type" => {
                pending.extend(parts)
            }
            "generic_type" | "subscript" => {
                let head = parts
                    .next()
                    .and_then(|head| head.text(code).rsplit('.').next());
                if matches!(head, Some("Optional" | "Union")) {
                    pending.extend(parts);
                }
            }
            _ => {}
        }
    }
    types
}
