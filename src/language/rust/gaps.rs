//! Where code may begin and end among the tokens of a macro call.

use crate::language::concrete::Node;
use crate::language::dialect::TokenGap;

/// The gap before each token. There is none before the first, and none among type arguments.
pub fn gaps(tokens: &[Node<'_>]) -> Vec<Option<TokenGap>> {
    let mut gaps: Vec<_> = (0..tokens.len()).map(|at| gap_before(tokens, at)).collect();
    // The `<` that are open, and whether a type that follows `as` has not ended yet.
    let mut angles = Vec::new();
    let mut is_in_cast = false;
    for (index, token) in tokens.iter().enumerate() {
        let follows_colons = index > 0 && tokens[index - 1].kind() == "::";
        match token.kind() {
            "<" if follows_colons || is_in_cast || !angles.is_empty() => angles.push(index),
            ">" | ">>" if !angles.is_empty() => {
                let outer = angles.len().saturating_sub(token.kind().len());
                let opening = angles[outer];
                angles.truncate(outer);
                if angles.is_empty() {
                    gaps[opening..=index].fill(None);
                }
            }
            ";" | "=>" => angles.clear(),
            _ => {}
        }
        is_in_cast =
            token.kind() == "as" || (is_in_cast && matches!(token.kind(), "::" | "identifier"));
    }
    gaps
}

fn gap_before(tokens: &[Node<'_>], index: usize) -> Option<TokenGap> {
    let (&left, earlier) = tokens[..index].split_last()?;
    let right = tokens[index];
    // Logging macros put `%` or `?` before a value.
    let is_sigil = matches!(left.kind(), "%" | "?")
        && earlier
            .last()
            .is_none_or(|&last| is_separator(last) || last.kind() == ",");
    let ends_arm =
        bracket_of(left) == "{" && earlier.last().is_some_and(|last| last.kind() == "=>");
    let is_call = right.kind() == "!"
        && tokens
            .get(index + 1)
            .is_some_and(|next| next.is_token_tree());
    let is_in_chain = |token: Node<'_>| is_word(token) || matches!(token.kind(), "." | "?");
    if left.kind() == "," || right.kind() == "," {
        Some(TokenGap::AtComma)
    } else if is_separator(left) || is_separator(right) || is_sigil || ends_arm {
        Some(TokenGap::AtSeparator)
    } else if is_call
        || right.kind() == "::"
        || matches!(left.kind(), "::" | "#" | "$" | "'")
        || (left.kind() == "!" && right.is_token_tree())
    {
        None
    } else if is_word(left) && is_word(right) && !matches!(bracket_of(right), "(" | "[") {
        Some(TokenGap::BetweenOperands)
    } else if (is_in_chain(left) && is_in_chain(right)) || may_call_generic(left, right) {
        Some(TokenGap::InChain)
    } else {
        Some(TokenGap::AtOperator)
    }
}

/// After type arguments the parentheses of a call follow the `>` at once.
fn may_call_generic(left: Node<'_>, right: Node<'_>) -> bool {
    let touches = left.span().end == right.span().start;
    matches!(left.kind(), ">" | ">>") && bracket_of(right) == "(" && touches
}

fn is_separator(token: Node<'_>) -> bool {
    matches!(token.kind(), "=>" | "->" | ";" | ":" | "=" | "@")
}

/// A name, a keyword, a literal or a group.
fn is_word(token: Node<'_>) -> bool {
    token.is_named() || token.kind().starts_with(char::is_alphabetic)
}

fn bracket_of(token: Node<'_>) -> &'static str {
    match token.children().next() {
        Some(bracket) if token.is_token_tree() => bracket.kind(),
        _ => "",
    }
}
