//! The prefixes and quotes that a string of the snippet allows.

use super::builder::ReadingBuilder;
use super::lowered::Lowered;
use crate::language::{Literal, labels};
use crate::pattern::reading::Guard;
use crate::syntax::Syntax;
use crate::tree::{Position, Sort, TermId};

/// Whether the node is a whole string, rather than its content.
pub fn is_literal(syntax: &Syntax, node: Position) -> bool {
    syntax.tree.label(node).sort() == Sort::Kind
        && syntax.origin(node).is_joined_string()
        && syntax.name(node) != labels::INTERPOLATED
}

/// The string's `plain` term, with just the prefix and quotes that the snippet has.
pub fn as_quoted(builder: &mut ReadingBuilder<'_>, node: Position, plain: TermId) -> TermId {
    let text = builder.syntax.tree.span(node).of(&builder.draft.text);
    let literal = Literal::read(text, &builder.profile.lexicon);
    builder.guarded(Guard::Quoted(literal.opening.to_owned()), plain)
}

/// The string's `plain` term, or the same with a prefix that the snippet leaves open. `"$S"` leaves
/// every prefix open. `terms` are the children of `plain`.
pub fn or_prefixed(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    plain: TermId,
    terms: &[TermId],
) -> TermId {
    if builder.syntax.name(node) != labels::STRING {
        return plain;
    }
    let strings = &builder.profile.lexicon.strings;
    match children {
        [content] if content.is_one() => builder.also_as(plain, strings.prefixes.values(), terms),
        _ => builder.also_as(plain, &strings.also_plain, terms),
    }
}
