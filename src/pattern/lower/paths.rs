//! A `$$$` among the segments of a path.
//!
//! `a.b.c` nests to the left, so its segments are no siblings. The hole becomes a choice for each
//! number of segments. The conditions of a Rust `if let` nest in the same way.

use super::builder::ReadingBuilder;
use super::lowered::Lowered;
use crate::language::Role;
use crate::pattern::reading::{Hole, PathHole};
use crate::tree::{HoleId, Position, Term, TermId};

/// The most segments that one `$$$` stands for.
const MOST_SEGMENTS: usize = 24;

/// Each further `$$$` in one path multiplies the size of its automaton by the number of segments. The conditions of a Rust `if let` nest in the same way.
pub const MOST_HOLES_IN_PATH: usize = 2;

/// The hole, if the node is a path whose last segment is a `$$$`.
pub fn final_hole(
    builder: &ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
) -> Option<HoleId> {
    let [qualifier, .., last] = children else {
        return None;
    };
    let hole = last.hole_for_many()?;
    let is_path = builder.syntax.name(node) == builder.profile.names.path
        || builder.syntax.origin(node).has_role(Role::FlatChain);
    (is_path && !qualifier.is_many()).then_some(hole)
}

/// The term for such a path. The holes for its segments are added to `holes`.
pub fn any_length(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    written: HoleId,
    holes: &mut Vec<Hole>,
) -> TermId {
    let [qualifier, joiners @ .., last] = children else {
        return builder.pattern.root();
    };
    let label = builder.label(node);
    let extend = |builder: &mut ReadingBuilder<'_>, path: TermId, hole: HoleId| {
        let mut terms = vec![path];
        terms.extend(joiners.iter().map(|joiner| joiner.term));
        terms.push(builder.pattern.add(Term::One(Some(hole))));
        builder.node(label, terms)
    };
    // Binding the next hole to nothing makes a repeated `$$$` stand for as many segments each time.
    let without = |builder: &mut ReadingBuilder<'_>, hole: HoleId| {
        let nothing = builder.pattern.add(Term::Nothing(Some(hole)));
        builder
            .pattern
            .add(Term::Sequence(vec![qualifier.term, nothing]))
    };
    let mut path = qualifier.term;
    for hole in earlier_holes(builder, written, holes).into_iter().rev() {
        let absent = without(builder, hole);
        let present = extend(builder, path, hole);
        path = builder.either(absent, present);
    }
    let some = extend(builder, path, written);
    if !goes_on(builder, last) {
        return some;
    }
    let none = without(builder, written);
    builder.either(none, some)
}

fn earlier_holes(
    builder: &mut ReadingBuilder<'_>,
    written: HoleId,
    holes: &mut Vec<Hole>,
) -> Vec<HoleId> {
    if let Some(known) = builder
        .path_holes
        .iter()
        .find(|known| known.written == written)
    {
        return known.earlier.clone();
    }
    let mut earlier = Vec::new();
    for _ in 1..MOST_SEGMENTS {
        earlier.push(builder.pattern.add_hole_like(written));
        holes.push(Hole {
            name: String::new(),
            is_many: true,
        });
    }
    builder.path_holes.push(PathHole {
        written,
        earlier: earlier.clone(),
    });
    earlier
}

/// Whether a further segment follows. At the end of a path the hole stands for at least one.
fn goes_on(builder: &ReadingBuilder<'_>, hole: &Lowered) -> bool {
    let after = builder.draft.text[hole.span.end as usize..].trim_start();
    let mut separators = builder.profile.names.separators.iter();
    separators.any(|separator| after.starts_with(separator.as_str()))
}
