//! What is known of a near match beforehand: how large it is, and which leaves it keeps.
//!
//! Why nothing is lost: an edit of cost c changes a subtree's size by at most c, and takes away at
//! most c of the pattern's leaves.

use std::cmp::Reverse;
use std::ops::Range;

use super::leaves::{RequiredLeaves, required_leaves};
use super::measures::{TermMeasures, UNBOUNDED, measure};
use super::sizes::{NodeSums, Sizes};
use crate::engine::fragments::{Cover, Fragment, Piece};
use crate::limit::NEAR_PATTERN_DEPTH;
use crate::tree::{Label, LinearTree, Position, Sort, Symbol, Term, TermId, TreePattern};

/// How far code may be from a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tolerance {
    /// The most that the edits of one match may cost together.
    pub distance: u32,
    /// Whether children before and after those that the pattern names are free.
    pub block: bool,
}

/// A pattern, ready for near matching.
#[derive(Debug)]
pub struct Prepared {
    pub(super) tolerance: Tolerance,
    /// The label of a comma, if commas are nodes.
    pub(super) separator: Option<Label>,
    /// The measures of each term.
    pub(super) measures: Vec<TermMeasures>,
    /// For each hole its last term, after which its code no longer matters.
    pub(super) last_uses: Vec<Option<TermId>>,
    leaves: RequiredLeaves,
    /// If a node has more children than this, a near match that holds it says nothing of them.
    pub widest: Option<usize>,
}

impl Prepared {
    /// Returns none if the pattern is too deep, or has a term for which no edits are defined. `stated`
    /// lists the terms that the user wrote.
    pub fn new(
        pattern: &TreePattern,
        stated: impl Iterator<Item = TermId>,
        tolerance: Tolerance,
        separator: Option<Label>,
    ) -> Option<Self> {
        let measures = measure(pattern, stated, separator);
        let is_too_deep = measures[pattern.root().index()].depth > NEAR_PATTERN_DEPTH.get();
        if is_too_deep || pattern.terms().iter().any(lacks_edits) {
            return None;
        }
        Some(Self {
            last_uses: last_uses(pattern, &measures),
            leaves: required_leaves(pattern, separator),
            widest: widest(pattern, &measures, tolerance),
            tolerance,
            separator,
            measures,
        })
    }

    /// Whether `subtree` has the size and the leaves of a near match of `root`.
    pub(super) fn admits(
        &self,
        root: TermId,
        sizes: &Sizes,
        leaf_sums: Option<&NodeSums>,
        subtree: &Range<Position>,
    ) -> bool {
        let Tolerance { distance, block } = self.tolerance;
        let measures = &self.measures[root.index()];
        let size = sizes.weight(subtree);
        if size + distance < measures.least_size {
            return false;
        }
        if !block && size > measures.greatest_size + distance {
            return false;
        }
        leaf_sums.is_none_or(|sums| sums.within(subtree) + distance >= self.leaf_count())
    }

    fn leaf_count(&self) -> u32 {
        self.leaves.values().map(|leaf| leaf.count).sum()
    }

    /// Counts the required leaves in the tree, unless that would rule nothing out.
    pub(super) fn leaf_sums(&self, tree: &LinearTree) -> Option<NodeSums> {
        if self.leaf_count() <= self.tolerance.distance {
            return None;
        }
        Some(NodeSums::new(tree, |_, label| {
            u32::from(label.sort() != Sort::Kind && self.leaves.contains_key(&label))
        }))
    }

    /// A cover for an index, made of the rarest leaves, if there are enough. Among more leaves than
    /// the distance, a near match keeps at least one.
    pub fn covers(&self, rarity: impl Fn(Label) -> usize) -> Vec<Cover> {
        let mut leaves: Vec<_> = self.leaves.iter().collect();
        leaves.sort_by_key(|&(&label, _)| Reverse(rarity(label)));
        let mut cover = Cover::new();
        let mut counted = 0;
        for (&label, leaf) in leaves {
            cover.push(Fragment {
                pieces: vec![Piece::Symbol(Symbol { label, rank: 0 })],
                depth: leaf.depth,
            });
            counted += leaf.count;
            if counted > self.tolerance.distance {
                return vec![cover];
            }
        }
        Vec::new()
    }
}

/// Only loose patterns have these terms, and a near search takes none.
fn lacks_edits(term: &Term) -> bool {
    matches!(
        term,
        Term::Holding { .. } | Term::Unordered { lead: 1.., .. }
    )
}

fn last_uses(pattern: &TreePattern, measures: &[TermMeasures]) -> Vec<Option<TermId>> {
    let mut last_uses = vec![None; pattern.hole_count()];
    for term in pattern.ids() {
        match pattern[term] {
            Term::One(Some(hole)) => last_uses[hole.0] = Some(term),
            // A loop may come back to its hole, so no use is known to be the last.
            Term::Repeat(inner) if measures[inner.index()].has_hole => {
                return vec![None; pattern.hole_count()];
            }
            _ => {}
        }
    }
    last_uses
}

/// The most children that a node of the pattern can say anything about, if there is a limit.
fn widest(pattern: &TreePattern, measures: &[TermMeasures], tolerance: Tolerance) -> Option<usize> {
    if tolerance.block {
        return None;
    }
    let is_run = |&term: &TermId| matches!(pattern[term], Term::Many(_));
    let mut widest = 0;
    for term in pattern.terms() {
        if let Term::Node { children, .. } = term
            && !children.iter().all(is_run)
        {
            widest = widest.max(TermMeasures::of_sequence(children, measures).width);
        }
    }
    if widest >= UNBOUNDED {
        return None;
    }
    Some((widest + tolerance.distance) as usize)
}
