//! Nodes that are the same with an empty list and without one, as Java's `@A()` and `@A` are.

use super::builder::ReadingBuilder;
use super::lowered::{Lowered, terms_of};
use crate::pattern::layout::ChildLabels;
use crate::pattern::part::PartContent;
use crate::tree::{Position, Sort, Term, TermId};

/// The node's `plain` term, or its other spelling.
pub fn or_other_spelling(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    plain: TermId,
) -> TermId {
    let name = builder.syntax.name(node);
    let other = match &builder.profile.pattern.shorthand {
        Some(shorthand) if name == shorthand.short => with_list(builder, node, children),
        Some(shorthand) if name == shorthand.long => without_list(builder, children),
        _ => None,
    };
    other.map_or(plain, |other| builder.either(plain, other))
}

/// After a name the list is empty, unless the reading is loose. After a hole it is free, so that
/// the hole finds every such node.
fn with_list(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
) -> Option<TermId> {
    let shorthand = builder.profile.pattern.shorthand.as_ref()?;
    let long = builder.syntax.alphabet.find(Sort::Kind, &shorthand.long)?;
    let list = builder.syntax.alphabet.find(Sort::Kind, &shorthand.list)?;
    let last = children.last()?;
    builder.notes.gap(last.span.end);
    let mut arguments = builder.node(list, Vec::new());
    if last.is_one() || builder.is_loose {
        let content = PartContent::Labelled(shorthand.list.clone());
        let part = builder.part(builder.label(node), content, node, last.span.end);
        let any = builder.unsaid(part, &[ChildLabels(vec![list])]);
        arguments = builder.either(arguments, any);
    }
    let mut terms = terms_of(children);
    terms.push(arguments);
    Some(builder.node(long, terms))
}

fn without_list(builder: &mut ReadingBuilder<'_>, children: &[Lowered]) -> Option<TermId> {
    let shorthand = builder.profile.pattern.shorthand.as_ref()?;
    let short = builder.syntax.alphabet.find(Sort::Kind, &shorthand.short)?;
    let (list, others) = children.split_last()?;
    let mut terms = terms_of(others);
    for &hole in list.vanishing_holes.as_ref()? {
        terms.push(builder.pattern.add(Term::Nothing(Some(hole))));
    }
    builder.notes.waive(list.span);
    Some(builder.node(short, terms))
}
