//! Format strings: which macros take one, and which variables one names.

use std::ops::Range;

use crate::language::concrete::Node;
use crate::language::rewriting::Braces;

/// Which argument of this macro of the standard library is a format string.
pub fn format_string_index(name: &str) -> Option<usize> {
    match name {
        "eprint" | "eprintln" | "format" | "format_args" | "panic" | "print" | "println"
        | "todo" | "unimplemented" | "unreachable" => Some(0),
        "assert" | "debug_assert" | "write" | "writeln" => Some(1),
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Some(2),
        _ => None,
    }
}

pub fn braces_in(string: Node<'_>, code: &str) -> Braces {
    let Some(arguments) = string.parent().filter(|parent| parent.is_token_tree()) else {
        return Braces::Text;
    };
    let before = code[..arguments.span().start as usize].trim_end();
    let Some(path) = before.strip_suffix('!') else {
        return Braces::Text;
    };
    let name = &path[path.trim_end_matches(is_name_character).len()..];
    let index = match name {
        "concat" | "dbg" | "env" | "include_str" | "json" | "matches" | "vec" => {
            return Braces::Text;
        }
        _ => format_string_index(name),
    };
    let Some(index) = index else {
        return braces_in_other_macro(name, string, arguments);
    };
    let commas = arguments.children().filter(|token| token.kind() == ",");
    let earlier = commas.take_while(|comma| comma.span().end <= string.span().start);
    if earlier.take(index + 1).count() == index {
        Braces::Fields
    } else {
        Braces::Text
    }
}

/// The macros for logs and errors take other things first. Their first bare string is the format.
fn braces_in_other_macro(name: &str, string: Node<'_>, arguments: Node<'_>) -> Braces {
    let mut neighbours = arguments.code().zip(arguments.code().skip(1));
    let first_bare = neighbours.find(|(before, token)| {
        (token.is_string() || token.span() == string.span())
            && matches!(before.kind(), "(" | "[" | "{" | "," | ";")
    });
    if first_bare.is_none_or(|(_, format)| format.span() != string.span()) {
        return Braces::Text;
    }
    match name {
        "anyhow" | "bail" | "debug" | "ensure" | "error" | "info" | "trace" | "warn" => {
            Braces::Fields
        }
        _ => Braces::Unknown,
    }
}

fn is_name_character(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// What stands between the braces of each field. Escapes are passed over if the text has any.
fn fields(format: &str, has_escapes: bool) -> Vec<Range<usize>> {
    let mut fields = Vec::new();
    let mut at = 0;
    while let Some(distance) = format[at..].find(['{', '\\']) {
        let start = at + distance;
        let rest = &format[start..];
        if rest.starts_with("{{") || (has_escapes && rest.starts_with("\\\\")) {
            at = start + 2;
        } else if has_escapes && rest.starts_with("\\u{") {
            at = start + 3;
        } else if rest.starts_with('\\') {
            at = start + 1;
        } else {
            at = start + rest.find('}').unwrap_or(rest.len());
            fields.push(start + 1..at);
        }
    }
    fields
}

/// Whether some field of a format string's value begins with anything but a name or a number.
pub fn has_faulty_field(value: &str) -> bool {
    fields(value, false).into_iter().any(|field| {
        let argument = value[field].split(':').next().unwrap_or_default();
        !argument.trim().chars().all(is_name_character)
    })
}

/// The names in a format string as it is written: `a` and `b` in `"{a:>b$}"`.
pub fn names_in(written: &str) -> Vec<Range<usize>> {
    let mut names = Vec::new();
    for field in fields(written, written.starts_with('"')) {
        let text = &written[field.clone()];
        let length = text.len() - text.trim_start_matches(is_name_character).len();
        names.push(field.start..field.start + length);
        for (dollar, _) in text.match_indices('$') {
            let start = text[..dollar].trim_end_matches(is_name_character).len();
            // A zero before the name of a width asks for padding.
            let name = text[start..dollar].trim_start_matches('0');
            names.push(field.start + dollar - name.len()..field.start + dollar);
        }
    }
    names.retain(|name| !name.is_empty());
    names
}
