//! The types that Rust code shows.

use crate::language::concrete::Node;
use crate::language::typing::{TypeClue, like_value, member};

const NUMBER_TYPES: [&str; 14] = [
    "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "u128", "u16", "u32", "u64", "u8",
    "usize",
];

pub fn of_value<'c>(value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let text = value.text(code);
    match value.kind() {
        "identifier" => vec![TypeClue::LikeName(value)],
        "self" => written(own_type(value), code),
        "field_expression" if is_of_self(value) => {
            let own_type = own_type(value).map(|whole| whole.child("type").unwrap_or(whole));
            member(own_type, value.child("field"), false)
        }
        "call_expression" => of_call(value, code),
        "struct_expression" => written(value.child("name"), code),
        "type_cast_expression" => written(value.child("type"), code),
        "reference_expression" => like_value(value.child("value")),
        "parenthesized_expression" => like_value(value.code().nth(1)),
        "macro_invocation" => match value.child("macro").map(|name| name.text(code)) {
            Some("vec") => TypeClue::is("Vec"),
            Some("format") => TypeClue::is("String"),
            _ => Vec::new(),
        },
        "raw_string_literal" | "string_literal" if !text.starts_with(['b', 'c']) => {
            [TypeClue::is("&str"), TypeClue::is("str")].concat()
        }
        "boolean_literal" => TypeClue::is("bool"),
        "char_literal" => TypeClue::is(if text.starts_with('b') { "u8" } else { "char" }),
        // Without a suffix, the type of a number is inferred from its uses.
        "float_literal" | "integer_literal" => {
            let is_suffix = |name: &&str| {
                text.ends_with(name) && !(name.starts_with('f') && text.starts_with("0x"))
            };
            NUMBER_TYPES
                .into_iter()
                .find(is_suffix)
                .map_or(Vec::new(), TypeClue::is)
        }
        _ => Vec::new(),
    }
}

/// By custom, `new`, `default`, `from` and `with_…` make a value of the type that they belong to.
fn of_call<'c>(call: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(function) = call.child("function") else {
        return Vec::new();
    };
    let name = function.child("name").unwrap_or(function).text(code);
    let is_capital = name.starts_with(char::is_uppercase);
    let is_constructor = matches!(name, "default" | "from" | "new") || name.starts_with("with_");
    match function.child("path") {
        Some(owner) if owner.text(code) == "Self" => {
            member(own_impl(call), function.child("name"), true)
        }
        None if is_of_self(function) => member(own_impl(call), function.child("field"), true),
        _ if name == "Some" => TypeClue::is("Option"),
        _ if matches!(name, "Ok" | "Err") => TypeClue::is("Result"),
        Some(owner) if is_constructor || is_capital => {
            let mut clues = TypeClue::is(&owner.text(code).replace("::<", "<"));
            clues.extend(written(is_capital.then_some(function), code));
            clues
        }
        None if is_capital && function.kind() == "identifier" => TypeClue::is(name),
        _ => vec![TypeClue::ResultOf(function)],
    }
}

fn is_of_self(access: Node<'_>) -> bool {
    access
        .child("value")
        .is_some_and(|owner| owner.kind() == "self")
}

fn own_impl(inner: Node<'_>) -> Option<Node<'_>> {
    inner.ancestors().find(|outer| outer.kind() == "impl_item")
}

fn own_type(inner: Node<'_>) -> Option<Node<'_>> {
    own_impl(inner)?.child("type")
}

/// The fields of a struct, or the functions of an `impl`.
pub fn members_of(item: Node<'_>) -> Vec<Node<'_>> {
    let members = item.child("body").into_iter().flat_map(Node::code);
    members.filter_map(|member| member.child("name")).collect()
}

pub fn of_declared<'c>(name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(binder) = name.ancestors().find(|outer| outer.kind() != "mut_pattern") else {
        return Vec::new();
    };
    match binder.kind() {
        // The result of an `async` function is what awaiting its call gives.
        "function_item" if !is_async(binder, code) => spellings(binder.child("return_type"), code)
            .into_iter()
            .map(TypeClue::Returns)
            .collect(),
        "let_declaration" if binder.child("type").is_none() => like_value(binder.child("value")),
        "const_item" | "field_declaration" | "let_declaration" | "parameter" | "static_item" => {
            written(binder.child("type"), code)
        }
        _ => Vec::new(),
    }
}

fn is_async(function: Node<'_>, code: &str) -> bool {
    let mut parts = function.code();
    parts.any(|part| part.kind() == "function_modifiers" && part.text(code).contains("async"))
}

fn written<'c>(node: Option<Node<'_>>, code: &str) -> Vec<TypeClue<'c>> {
    spellings(node, code)
        .into_iter()
        .map(TypeClue::Is)
        .collect()
}

/// A reference also goes by its type without the lifetime, and by the type that it refers to.
fn spellings(mut node: Option<Node<'_>>, code: &str) -> Vec<String> {
    let mut spellings = Vec::new();
    while let Some(outer) = node.take() {
        spellings.push(outer.text(code).to_owned());
        if outer.kind() == "reference_type"
            && let Some(inner) = outer.child("type")
        {
            let is_mutable = outer.code().any(|part| part.kind() == "mutable_specifier");
            let sign = if is_mutable { "&mut " } else { "&" };
            spellings.push(format!("{sign}{}", inner.text(code)));
            node = Some(inner);
        }
    }
    spellings
}
