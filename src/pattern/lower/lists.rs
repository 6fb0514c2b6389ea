//! Lists whose shape depends on how much a hole in them stands for.

use super::builder::ReadingBuilder;
use super::lowered::{Lowered, terms_of};
use crate::pattern::reading::Guard;
use crate::tree::{Position, Term, TermId};

/// The children's terms. Where commas are kept, an empty `$$$` takes one with it.
pub fn element_terms(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
) -> Vec<TermId> {
    if !builder.is_listed(node, &builder.profile.pattern.comma_lists) {
        return terms_of(children);
    }
    let syntax = builder.syntax;
    let is_comma = |child: &Lowered| child.label.is_token() && syntax.text(child.node) == ",";
    let mut terms = Vec::new();
    let mut rest = children;
    // A `$$$` takes the comma before it. While all before it may vanish, it takes the one after it.
    let mut all_may_vanish = true;
    while let [first, later @ ..] = rest {
        if let [second, after @ ..] = later {
            let takes_next_comma = all_may_vanish && first.is_many() && is_comma(second);
            let takes_previous_comma =
                is_comma(first) && second.is_many() && after.first().is_none_or(is_comma);
            if takes_next_comma || takes_previous_comma {
                let hole = if takes_next_comma { first } else { second };
                let neither = nothing(builder, hole);
                let both = Term::Sequence(vec![first.term, second.term]);
                let both = builder.pattern.add(both);
                terms.push(builder.either(neither, both));
                rest = after;
                continue;
            }
        }
        terms.push(first.term);
        all_may_vanish = false;
        rest = later;
    }
    terms
}

/// The list's `plain` term, or what else the same holes could make of the same text. `terms` are
/// the children of `plain`.
pub fn list_variants(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    plain: TermId,
    terms: &[TermId],
) -> TermId {
    let (Some(first), Some(last)) = (children.first(), children.last()) else {
        return plain;
    };
    let has_no_brackets = builder.syntax.tree.span(node) == first.span.to(last.span);
    if children.iter().all(Lowered::is_many) {
        if has_no_brackets && !builder.placement.is_only_root(node) {
            return or_absent(builder, children, plain);
        }
        return or_lookalikes(builder, node, plain, terms);
    }
    if let [hole] = children
        && hole.is_one()
        && has_no_brackets
        && builder.is_listed(node, &builder.profile.pattern.wholes)
    {
        return element_or_whole(builder, node, hole);
    }
    plain
}

/// A list without brackets is absent when it is empty.
fn or_absent(builder: &mut ReadingBuilder<'_>, holes: &[Lowered], plain: TermId) -> TermId {
    let empties = holes.iter().map(|hole| nothing(builder, hole)).collect();
    let absent = builder.pattern.add(Term::Sequence(empties));
    builder.either(plain, absent)
}

/// A list that holds only `$$$` may be any that has the same brackets.
fn or_lookalikes(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    plain: TermId,
    terms: &[TermId],
) -> TermId {
    let name = builder.syntax.name(node);
    let mut others = Vec::new();
    for group in &builder.profile.pattern.lookalikes {
        if builder.is_listed(node, group) {
            others.extend(group.iter().filter(|&label| label != name));
        }
    }
    builder.also_as(plain, others, terms)
}

/// A lone `$X` stands for the list's only element, or else for the whole list.
fn element_or_whole(builder: &mut ReadingBuilder<'_>, list: Position, hole: &Lowered) -> TermId {
    let element = builder.node(builder.label(list), vec![hole.term]);
    let kind = builder.syntax.origin(list).kind();
    let whole = builder.guarded(Guard::Is(kind), hole.term);
    builder.either(element, whole)
}

/// The term that binds a `$$$` to no nodes.
fn nothing(builder: &mut ReadingBuilder<'_>, hole: &Lowered) -> TermId {
    builder.pattern.add(Term::Nothing(hole.hole_for_many()))
}
