//! The arguments of the standard library's macros.

use syn::parse::{ParseStream, Result};
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, Macro, Pat, Token};

use crate::language::rust::formats::format_string_index;

/// The code among the arguments of one call.
#[derive(Default)]
pub struct MacroArguments {
    pub expressions: Vec<Expr>,
    pub pattern: Option<Pat>,
    pub guard: Option<Expr>,
    /// Which of the expressions is a format string, if the macro takes one.
    pub format_index: Option<usize>,
}

/// There is no result for a macro that is not known.
pub fn parse_arguments(call: &Macro) -> Option<Result<MacroArguments>> {
    let name = standard_name(call)?;
    let format_index = format_string_index(&name);
    let parser = match name.as_str() {
        "vec" => elements,
        "matches" | "assert_matches" | "debug_assert_matches" => match_arguments,
        "addr_of" | "addr_of_mut" | "concat" | "dbg" | "pin" | "ready" => expressions,
        _ if format_index.is_some() => expressions,
        _ => return None,
    };
    let arguments = call.parse_body_with(parser);
    Some(arguments.map(|arguments| MacroArguments {
        format_index,
        ..arguments
    }))
}

/// The macro's name, unless its path shows that it comes from another crate.
fn standard_name(call: &Macro) -> Option<String> {
    let segments = &call.path.segments;
    let first = &segments.first()?.ident;
    let is_standard = ["alloc", "core", "std"].iter().any(|name| first == name);
    if segments.len() > 1 && !is_standard {
        return None;
    }
    Some(segments.last()?.ident.to_string())
}

/// The name of a named argument may be a keyword.
fn argument(input: ParseStream<'_>) -> Result<Expr> {
    use syn::ext::IdentExt;
    if input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![==]) {
        input.call(Ident::parse_any)?;
        input.parse::<Token![=]>()?;
    }
    input.parse()
}

fn expressions(input: ParseStream<'_>) -> Result<MacroArguments> {
    let all = Punctuated::<Expr, Token![,]>::parse_terminated_with(input, argument)?;
    Ok(MacroArguments {
        expressions: all.into_iter().collect(),
        ..MacroArguments::default()
    })
}

/// A list, or an element and how often it is repeated.
fn elements(input: ParseStream<'_>) -> Result<MacroArguments> {
    let mut arguments = MacroArguments::default();
    while !input.is_empty() {
        arguments.expressions.push(input.parse()?);
        if arguments.expressions.len() == 1 && input.peek(Token![;]) {
            input.parse::<Token![;]>()?;
            arguments.expressions.push(input.parse()?);
            break;
        }
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(arguments)
}

/// A value, a pattern, perhaps a guard, and perhaps a message.
fn match_arguments(input: ParseStream<'_>) -> Result<MacroArguments> {
    let mut arguments = MacroArguments::default();
    arguments.expressions.push(input.parse()?);
    input.parse::<Token![,]>()?;
    arguments.pattern = Some(Pat::parse_multi_with_leading_vert(input)?);
    if input.parse::<Option<Token![if]>>()?.is_some() {
        arguments.guard = Some(input.parse()?);
    }
    if input.parse::<Option<Token![,]>>()?.is_some() {
        arguments
            .expressions
            .extend(expressions(input)?.expressions);
    }
    Ok(arguments)
}
