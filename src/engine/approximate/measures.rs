//! How large the matches of each term are.

use super::sizes::{cost, spells_parent, weight};
use crate::tree::{Label, Term, TermId, TreePattern};

/// A size that is more than any tolerance, and safe to add to.
pub(super) const UNBOUNDED: u32 = u32::MAX / 4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TermMeasures {
    /// Whether the user wrote the term. Only such a node can be relabelled or missing. The others
    /// spell out free parts.
    pub is_stated: bool,
    /// The cost of its least match that has no free part.
    pub stated_size: u32,
    /// No exact match weighs less than this.
    pub least_size: u32,
    /// No exact match weighs more than this.
    pub greatest_size: u32,
    /// How many levels of terms it has.
    pub depth: usize,
    pub has_hole: bool,
    /// The most siblings that it matches.
    pub width: u32,
}

/// The measures of each term. `stated` lists the terms that the user wrote.
pub(super) fn measure(
    pattern: &TreePattern,
    stated: impl Iterator<Item = TermId>,
    separator: Option<Label>,
) -> Vec<TermMeasures> {
    let mut all = vec![TermMeasures::default(); pattern.terms().len()];
    for term in stated {
        all[term.index()].is_stated = true;
    }
    for (index, term) in pattern.terms().iter().enumerate() {
        let mut measures = match term {
            Term::Choice(ways) => TermMeasures::of_choice(ways, &all),
            _ => TermMeasures::of_sequence(term.operands(), &all),
        };
        measures.is_stated = all[index].is_stated;
        measures.add_own(pattern, term, separator);
        all[index] = measures;
    }
    all
}

/// Whether the children of a pattern's node are one leaf that counts as one with that node.
pub(super) fn is_spelling(pattern: &TreePattern, children: &[TermId]) -> bool {
    let &[only] = children else {
        return false;
    };
    pattern.leaf_label(only).is_some_and(spells_parent)
}

fn capped_sum(one: u32, other: u32) -> u32 {
    UNBOUNDED.min(one + other)
}

impl TermMeasures {
    /// The measures of the terms one after another. `all` must have those of each.
    pub fn of_sequence(terms: &[TermId], all: &[Self]) -> Self {
        let mut total = Self::default();
        for term in terms {
            let part = all[term.index()];
            total.stated_size = capped_sum(total.stated_size, part.stated_size);
            total.least_size = capped_sum(total.least_size, part.least_size);
            total.greatest_size = capped_sum(total.greatest_size, part.greatest_size);
            total.width = capped_sum(total.width, part.width);
            total.depth = total.depth.max(part.depth);
            total.has_hole |= part.has_hole;
        }
        total
    }

    fn of_choice(ways: &[TermId], all: &[Self]) -> Self {
        let mut any = Self {
            stated_size: UNBOUNDED,
            least_size: UNBOUNDED,
            ..Self::default()
        };
        for way in ways {
            let way = all[way.index()];
            any.stated_size = any.stated_size.min(way.stated_size);
            any.least_size = any.least_size.min(way.least_size);
            any.greatest_size = any.greatest_size.max(way.greatest_size);
            any.width = any.width.max(way.width);
            any.depth = any.depth.max(way.depth);
            any.has_hole |= way.has_hole;
        }
        any
    }

    /// Turns the measures of a term's operands into those of the term.
    fn add_own(&mut self, pattern: &TreePattern, term: &Term, separator: Option<Label>) {
        self.depth += 1;
        self.has_hole |= term.hole().is_some();
        match term {
            Term::Node { label, children } => {
                self.stated_size = if !self.is_stated {
                    UNBOUNDED
                } else if is_spelling(pattern, children) {
                    1
                } else {
                    capped_sum(self.stated_size, cost(*label, separator))
                };
                self.least_size = capped_sum(self.least_size, weight(*label));
                self.greatest_size = capped_sum(self.greatest_size, weight(*label));
                self.width = 1;
            }
            // The stated size is that of the members, since nobody counts a list of modifiers too.
            Term::Unordered { .. } | Term::Holding { .. } => {
                self.allow_any_size();
                self.width = 1;
            }
            Term::One(_) => {
                self.allow_any_size();
                self.stated_size = 1;
                self.width = 1;
            }
            Term::Many(_) => {
                self.allow_any_size();
                self.stated_size = 0;
                self.width = UNBOUNDED;
            }
            // The free parts that repeat are clauses and annotations, which do not make a block wide.
            Term::Repeat(_) => {
                self.allow_any_size();
                self.stated_size = 0;
                self.width = 0;
            }
            Term::Unsaid(..) => self.stated_size = UNBOUNDED,
            Term::Nothing(_) | Term::Sequence(_) | Term::Choice(_) | Term::Guarded(..) => {}
        }
    }

    fn allow_any_size(&mut self) {
        self.least_size = 0;
        self.greatest_size = UNBOUNDED;
    }
}
