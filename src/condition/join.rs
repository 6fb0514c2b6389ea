//! Finding, for one place, places of other patterns that agree with it on their shared holes.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::asked::Relation;
use super::ranges::{Extent, RangeList};
use crate::limit::CONDITION_STEPS;

/// A number that equal code shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodeId(pub usize);

/// For each shared hole, the code that it stands for, if it is bound.
type Bindings = Vec<Option<CodeId>>;

/// One match with one binding of its holes.
#[derive(Clone, Debug)]
pub struct Place {
    pub extent: Extent,
    pub bindings: Bindings,
}

/// One of the places must stand in the relation, or none may. They all bind the same holes.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub relation: Relation,
    pub is_negated: bool,
    pub places: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyPlaces;

/// The places of a constraint, by what they bind some of their holes to.
type Groups = FxHashMap<Bindings, RangeList>;

pub struct Join<'c> {
    constraints: &'c [Constraint],
    /// The indices of the constraints. Negated ones come last, when the others have bound all that
    /// they can.
    order: Vec<usize>,
    /// By constraint, and by which of its holes are bound when it is asked.
    groups: FxHashMap<(usize, Vec<bool>), Rc<Groups>>,
    /// The steps that have failed for the present place, with the bindings that they depend on.
    failures: FxHashSet<(usize, Bindings)>,
    steps: usize,
}

impl<'c> Join<'c> {
    pub fn new(constraints: &'c [Constraint]) -> Self {
        let mut order: Vec<_> = (0..constraints.len()).collect();
        order.sort_by_key(|&index| constraints[index].is_negated);
        Self {
            constraints,
            order,
            groups: FxHashMap::default(),
            failures: FxHashSet::default(),
            steps: 0,
        }
    }

    /// If all constraints hold for the place, the index of a witness for each that is not negated.
    pub fn witnesses(
        &mut self,
        place: &Place,
    ) -> Result<Option<Vec<Option<usize>>>, TooManyPlaces> {
        if !self.failures.is_empty() {
            self.failures = FxHashSet::default();
        }
        let mut witnesses = vec![None; self.constraints.len()];
        let holds = self.holds_from(0, place, &mut witnesses)?;
        Ok(holds.then_some(witnesses))
    }

    /// This recurses once for each constraint.
    fn holds_from(
        &mut self,
        step: usize,
        place: &Place,
        witnesses: &mut [Option<usize>],
    ) -> Result<bool, TooManyPlaces> {
        let Some(&index) = self.order.get(step) else {
            return Ok(true);
        };
        let needed = only(&place.bindings, |hole| self.is_used_from(step, hole));
        if !self.failures.insert((step, needed)) {
            return Ok(false);
        }
        let constraint = &self.constraints[index];
        let groups = self.groups_for(index, &place.bindings);
        let group = groups.get(&only(&place.bindings, |hole| constraint.binds(hole)));
        let mut related = group
            .into_iter()
            .flat_map(|list| list.related(constraint.relation, place.extent));
        if constraint.is_negated {
            return Ok(related.next().is_none() && self.holds_from(step + 1, place, witnesses)?);
        }
        let is_new = |hole: usize| constraint.binds(hole) && place.bindings[hole].is_none();
        let choice_matters =
            (0..place.bindings.len()).any(|hole| is_new(hole) && self.is_used_from(step + 1, hole));
        for witness in related {
            self.steps += 1;
            if self.steps > CONDITION_STEPS.get() {
                return Err(TooManyPlaces);
            }
            witnesses[index] = Some(witness);
            let both = place
                .bindings
                .iter()
                .zip(&constraint.places[witness].bindings);
            let joined = Place {
                extent: place.extent,
                bindings: both.map(|(own, other)| own.or(*other)).collect(),
            };
            if self.holds_from(step + 1, &joined, witnesses)? {
                return Ok(true);
            }
            if !choice_matters {
                break;
            }
        }
        Ok(false)
    }

    fn is_used_from(&self, step: usize, hole: usize) -> bool {
        self.order[step..]
            .iter()
            .any(|&index| self.constraints[index].binds(hole))
    }

    fn groups_for(&mut self, index: usize, bindings: &Bindings) -> Rc<Groups> {
        let places = &self.constraints[index].places;
        let is_bound = bindings.iter().map(Option::is_some).collect();
        let groups = self.groups.entry((index, is_bound)).or_insert_with(|| {
            let mut ranges = FxHashMap::<_, Vec<_>>::default();
            for (number, place) in places.iter().enumerate() {
                let key = only(&place.bindings, |hole| bindings[hole].is_some());
                ranges.entry(key).or_default().push((place.extent, number));
            }
            let lists = ranges
                .into_iter()
                .map(|(key, ranges)| (key, RangeList::new(ranges)));
            Rc::new(lists.collect())
        });
        Rc::clone(groups)
    }
}

impl Constraint {
    fn binds(&self, hole: usize) -> bool {
        self.places
            .first()
            .is_some_and(|place| place.bindings[hole].is_some())
    }
}

/// The bindings of the holes that pass the test.
fn only(bindings: &Bindings, is_kept: impl Fn(usize) -> bool) -> Bindings {
    let mut kept = bindings.clone();
    for (hole, code) in kept.iter_mut().enumerate() {
        if !is_kept(hole) {
            *code = None;
        }
    }
    kept
}
