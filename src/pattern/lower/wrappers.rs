//! The nodes that the parser puts around another to attach free parts to it, such as a decorator.

use super::builder::ReadingBuilder;
use super::layouts::WrapperLayout;
use super::lowered::{Lowered, Provenance};
use crate::pattern::layout::LayoutItem;
use crate::tree::TermId;

/// Lets the node also stand inside each wrapper that only adds free parts to it.
pub fn allow_wrappers(
    builder: &mut ReadingBuilder<'_>,
    child: &mut Lowered,
    wrappers: &[WrapperLayout],
) {
    // Any other hole takes the wrapper along with the node.
    let may_be_wrapped = match child.provenance {
        Provenance::Stated => true,
        Provenance::HoleForOne(hole) => builder.pattern.is_repeated(hole),
        Provenance::HoleForMany(_) | Provenance::HoleForOperator | Provenance::Supplied => false,
    };
    if !may_be_wrapped || child.label.is_token() {
        return;
    }
    for layout in wrappers {
        if !can_wrap(builder, layout, child) {
            continue;
        }
        for _ in 0..=layout.wrapper.repeats {
            let wrapped = wrapped(builder, layout, child);
            child.term = builder.either(child.term, wrapped);
        }
    }
}

fn can_wrap(builder: &ReadingBuilder<'_>, layout: &WrapperLayout, child: &Lowered) -> bool {
    let wrapper = layout.wrapper;
    if child.is_one() && !wrapper.holes {
        return false;
    }
    let parent = builder.parent(child.node);
    let is_wrapped_already =
        child.label == layout.label || (wrapper.holes && builder.label(parent) == layout.label);
    if is_wrapped_already {
        return false;
    }
    if builder.is_listed(parent, &wrapper.within) {
        return true;
    }
    // A node that was made up shares its origin with its first child, and has no place of its own.
    let origin = builder.syntax.origin(child.node);
    let is_made_up = origin.span() != child.span;
    !is_made_up && wrapper.around.select(origin) && !wrapper.except.select(origin)
}

/// The term for the wrapper with the node inside it.
fn wrapped(builder: &mut ReadingBuilder<'_>, layout: &WrapperLayout, child: &Lowered) -> TermId {
    let mut terms = Vec::new();
    // All that stands on one side of the node is one part.
    let mut part_of_side = None;
    let mut offset = child.span.start;
    for item in &layout.items {
        if let LayoutItem::Wrapped = item {
            terms.push(child.term);
            part_of_side = None;
            offset = child.span.end;
            continue;
        }
        let part = *part_of_side.get_or_insert_with(|| {
            let takes = builder.content_of(item);
            builder.part(layout.label, takes, child.node, offset)
        });
        let term = match item {
            LayoutItem::Child(labels) => builder.unsaid(part, std::slice::from_ref(labels)),
            LayoutItem::Optional(group) | LayoutItem::Free(group) | LayoutItem::Body(group) => {
                builder.optional(part, group)
            }
            LayoutItem::Repeated { child, .. } => builder.repeated(part, child),
            LayoutItem::Rest | LayoutItem::Wrapped => continue,
        };
        terms.push(term);
    }
    builder.node(layout.label, terms)
}
