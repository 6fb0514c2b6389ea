//! Reading the holes among a snippet's adjacent strings. `pattern::adjacent` compares them.

use super::builder::ReadingBuilder;
use crate::language::{Node, Role};
use crate::pattern::adjacent::{StringPart, literal_of};
use crate::pattern::holes::WrittenHole;
use crate::pattern::parse::{Draft, DraftHole};
use crate::pattern::reading::{Guard, Hole};
use crate::tree::{Term, TermId};

/// The hole that is all of a literal, or all of its content.
fn hole_of<'d, 's>(literal: Node<'_>, draft: &'d Draft<'s>) -> Option<&'d DraftHole<'s>> {
    let content = literal_of(literal, &draft.text).content(literal.span());
    let is_it = |hole: &&DraftHole<'_>| {
        hole.span == literal.span() || (hole.span == content && !hole.written.is_many)
    };
    draft.holes.iter().find(is_it)
}

/// Whether the node is adjacent strings, one of which is a hole.
pub fn has_holes(node: Node<'_>, draft: &Draft<'_>) -> bool {
    node.has_role(Role::AdjacentStrings) && node.code().any(|part| hole_of(part, draft).is_some())
}

/// The term for such strings, whose holes are added to `holes`. The error is a hole that the guard
/// could not honour: a second `$$$`, one in the code of a string, or a name that is used elsewhere.
pub fn lower<'a>(
    builder: &mut ReadingBuilder<'a>,
    string: Node<'_>,
    holes: &mut Vec<Hole>,
) -> Result<TermId, WrittenHole<'a>> {
    let draft = builder.draft;
    let placed = builder.placement.holes.iter();
    let mut placed = placed.map(|placed| draft.holes[placed.index]);
    if let Some(inner) = placed.find(|hole| string.span().contains(hole.span)) {
        return Err(inner.written);
    }
    let mut parts = Vec::new();
    for node in string.code() {
        let literal = literal_of(node, &draft.text);
        let label = literal.label();
        let Some(&DraftHole { written, span, .. }) = hole_of(node, draft) else {
            let value = literal.value(literal.content(node.span()).of(&draft.text));
            let value = value.into_owned();
            parts.push(StringPart::Stated { label, value });
            continue;
        };
        let is_taken = holes
            .iter()
            .any(|known| Some(known.name.as_str()) == written.name);
        let has_many = parts.iter().any(|part| matches!(part, StringPart::Many(_)));
        if is_taken || (written.is_many && has_many) {
            return Err(written);
        }
        holes.push(Hole {
            name: written.name.unwrap_or_default().to_owned(),
            is_many: written.is_many,
        });
        let hole = builder.pattern.add_hole();
        parts.push(if written.is_many {
            StringPart::Many(hole)
        } else if span == node.span() {
            StringPart::One(hole)
        } else {
            StringPart::Content { label, hole }
        });
    }
    holes.push(Hole {
        name: String::new(),
        is_many: false,
    });
    let whole = builder.pattern.add_hole();
    let any = builder.pattern.add(Term::One(Some(whole)));
    Ok(builder.guarded(Guard::Adjacent(whole, parts), any))
}
