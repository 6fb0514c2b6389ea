//! The types that Rust code shows.

use crate::language::concrete::Node;
use crate::language::typing::{TypeClue, like_value};

const NUMBER_TYPES: [&str; 14] = [
    "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "u128", "u16", "u32", "u64", "u8",
    "usize",
];

pub fn of_value<'c>(value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let text = value.text(code);
    match value.kind() {
        "identifier" => vec![TypeClue::LikeName(value)],
        "self" => written(own_type(value), code),
        "field_expression" => own_field(value, code),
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

fn own_type(inner: Node<'_>) -> Option<Node<'_>> {
    inner
        .ancestors()
        .find(|outer| outer.kind() == "impl_item")?
        .child("type")
}

/// The declaration of the `x` of `self.x`, if the struct stands beside its `impl`.
fn own_field<'c>(access: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let is_of_self = access
        .child("value")
        .is_some_and(|owner| owner.kind() == "self");
    let Some(own_type) = own_type(access).filter(|_| is_of_self) else {
        return Vec::new();
    };
    let has_name = |node: &Node<'_>, name: Node<'_>| {
        node.child("name")
            .is_some_and(|own| own.text(code) == name.text(code))
    };
    let type_name = own_type.child("type").unwrap_or(own_type);
    let items = own_type.ancestors().nth(1).into_iter().flat_map(Node::code);
    let structs = items.filter(|item| item.kind() == "struct_item" && has_name(item, type_name));
    let fields = structs
        .filter_map(|item| item.child("body"))
        .flat_map(Node::code);
    let wanted = fields.filter(|field| {
        access
            .child("field")
            .is_some_and(|name| has_name(field, name))
    });
    wanted
        .flat_map(|field| written(field.child("type"), code))
        .collect()
}

pub fn of_declared<'c>(name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
    let Some(binder) = name.ancestors().find(|outer| outer.kind() != "mut_pattern") else {
        return Vec::new();
    };
    match binder.kind() {
        "function_item" => spellings(binder.child("return_type"), code)
            .into_iter()
            .map(TypeClue::Returns)
            .collect(),
        "let_declaration" if binder.child("type").is_none() => like_value(binder.child("value")),
        "const_item" | "let_declaration" | "parameter" | "static_item" => {
            written(binder.child("type"), code)
        }
        _ => Vec::new(),
    }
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
