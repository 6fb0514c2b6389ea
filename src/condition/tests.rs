//! The join against its definition, on seeded random places.

use fastrand::Rng;

use super::{CodeId, Constraint, Extent, Join, Place, Relation};
use crate::tree::Span;

const HOLES: usize = 3;

fn random_places(rng: &mut Rng, count: usize) -> Vec<Place> {
    let binds: Vec<_> = (0..HOLES).map(|_| rng.bool()).collect();
    let mut place = |_| {
        let start = rng.u32(..5);
        Place {
            extent: Extent {
                span: Span {
                    start,
                    end: start + rng.u32(1..6),
                },
                nesting: rng.usize(..2),
            },
            bindings: binds
                .iter()
                .map(|&binds| binds.then(|| CodeId(rng.usize(..2))))
                .collect(),
        }
    };
    (0..count).map(&mut place).collect()
}

fn fits(constraint: &Constraint, other: &Place, place: &Place) -> bool {
    let is_around = |outer: Extent, inner: Extent| {
        outer.span.contains(inner.span)
            && (outer.span != inner.span || outer.nesting < inner.nesting)
    };
    let is_related = match constraint.relation {
        Relation::Inside => is_around(other.extent, place.extent),
        Relation::Has => is_around(place.extent, other.extent),
        Relation::Same => other.extent.span == place.extent.span,
    };
    let mut pairs = place.bindings.iter().zip(&other.bindings);
    is_related && pairs.all(|(own, other)| own.is_none() || other.is_none() || own == other)
}

/// Tries every choice of places for the constraints that need one.
fn holds(needed: &[&Constraint], forbidden: &[&Constraint], place: &Place) -> bool {
    let Some((first, later)) = needed.split_first() else {
        return forbidden.iter().all(|constraint| {
            !constraint
                .places
                .iter()
                .any(|other| fits(constraint, other, place))
        });
    };
    first
        .places
        .iter()
        .filter(|other| fits(first, other, place))
        .any(|other| {
            let both = place.bindings.iter().zip(&other.bindings);
            let bindings = both.map(|(own, other)| own.or(*other)).collect();
            holds(later, forbidden, &Place { bindings, ..*place })
        })
}

#[test]
fn a_join_admits_what_some_choice_of_places_does_in_any_order() {
    let mut rng = Rng::with_seed(17);
    let mut admitted = 0;
    let mut refused = 0;
    for _ in 0..3000 {
        let mut constraints = Vec::new();
        for _ in 0..rng.usize(1..5) {
            let count = rng.usize(..14);
            constraints.push(Constraint {
                relation: [Relation::Inside, Relation::Has, Relation::Same][rng.usize(..3)],
                is_negated: rng.u8(..3) == 0,
                places: random_places(&mut rng, count),
            });
        }
        let mut shuffled = constraints.clone();
        rng.shuffle(&mut shuffled);
        let mut join = Join::new(&shuffled);
        let (forbidden, needed): (Vec<_>, Vec<_>) =
            constraints.iter().partition(|one| one.is_negated);
        for place in random_places(&mut rng, 6) {
            let expected = holds(&needed, &forbidden, &place);
            let witnesses = join.witnesses(&place).unwrap();
            assert_eq!(witnesses.is_some(), expected, "{place:?} {shuffled:?}");
            for (constraint, witness) in shuffled.iter().zip(witnesses.into_iter().flatten()) {
                assert!(witness.map_or(constraint.is_negated, |index| fits(
                    constraint,
                    &constraint.places[index],
                    &place
                )));
            }
            admitted += usize::from(expected);
            refused += usize::from(!expected);
        }
    }
    assert!(admitted > 2000 && refused > 2000, "{admitted} {refused}");
}
