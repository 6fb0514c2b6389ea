//! What is known of a near match beforehand: how large it is, and which leaves it keeps.
//!
//! Why nothing is lost: an edit of cost c changes a subtree's size by at most c, and takes away at
//! most c of the pattern's leaves.

use std::collections::BTreeMap;

use super::Tolerance;
use crate::engine::fixed::{Cover, Fragment, Piece};
use crate::limit::NEAR_PATTERN_DEPTH;
use crate::tree::{HoleId, Label, LinearTree, Position, Sort, Symbol, Term, TermId, TreePattern};

/// More than any tolerance, and safe to add to.
pub(super) const NEVER: u32 = u32::MAX / 4;

/// A pattern, ready for near matching.
#[derive(Debug)]
pub struct Prepared {
    pub(super) tolerance: Tolerance,
    pub(super) separator: Option<Label>,
    /// By term.
    pub(super) facts: Vec<Facts>,
    /// By hole, its last term, after which its code no longer matters.
    pub(super) last_use: Vec<Option<TermId>>,
    /// The leaves that every exact match has: how many of each, and how deep at most.
    leaves: Leaves,
    /// If a node has more children than this, a near match that holds it says nothing of them.
    pub widest: Option<usize>,
}

type Leaves = BTreeMap<Label, (u32, usize)>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Facts {
    /// Only a node that the user wrote can be relabelled or missing. The others spell out free parts.
    pub is_stated: bool,
    /// The size of its least match that has no free part.
    pub stated_size: u32,
    least_size: u32,
    greatest_size: u32,
    depth: usize,
    has_hole: bool,
    /// The most siblings that it matches.
    width: u32,
}

/// Whether a leaf with this label is all there is to see of a node whose only child it is, as in
/// `"text"`, `int` or `break`. The two then count as one.
pub(super) fn spells_parent(label: Label) -> bool {
    matches!(label.sort(), Sort::Text | Sort::Token)
}

/// What a node adds to a size for the bounds, which is never more than it costs.
fn weight(label: Label) -> u32 {
    u32::from(!spells_parent(label))
}

/// What a node adds to the cost of a subtree. Text and commas go with their neighbours.
fn cost(label: Label, separator: Option<Label>) -> u32 {
    u32::from(label.sort() != Sort::Text && Some(label) != separator)
}

impl Prepared {
    /// None if it is too deep.
    pub fn new(
        pattern: &TreePattern,
        stated: impl Iterator<Item = TermId>,
        tolerance: Tolerance,
        separator: Option<Label>,
    ) -> Option<Self> {
        let mut facts = vec![Facts::default(); pattern.terms().len()];
        stated.for_each(|term| facts[term.index()].is_stated = true);
        let mut last_use = vec![None; pattern.hole_count()];
        for (id, term) in pattern.ids().zip(pattern.terms()) {
            facts[id.index()] = Facts::of(
                pattern,
                term,
                facts[id.index()].is_stated,
                &facts,
                separator,
            );
            if let Term::One(Some(HoleId(hole))) = *term {
                last_use[hole] = Some(id);
            }
        }
        // In a loop no use is the last.
        let loops_over_hole =
            |term: &Term| matches!(term, Term::Repeat(inner) if facts[inner.index()].has_hole);
        if pattern.terms().iter().any(loops_over_hole) {
            last_use.fill(None);
        }
        (facts[pattern.root().index()].depth <= NEAR_PATTERN_DEPTH.get()).then(|| Self {
            leaves: required_leaves(pattern, separator),
            widest: widest(pattern, &facts, tolerance),
            tolerance,
            separator,
            facts,
            last_use,
        })
    }

    /// Whether the subtree at `node` has the size and the leaves of a near match of `root`.
    pub(super) fn admits(
        &self,
        root: TermId,
        sizes: &Sizes,
        leaves: Option<&[u32]>,
        subtree: [usize; 2],
    ) -> bool {
        let (Tolerance { distance, block }, facts) = (self.tolerance, self.facts[root.index()]);
        let within = |sums: &[u32]| sums[subtree[1]] - sums[subtree[0]];
        let size = within(&sizes.weights);
        size + distance >= facts.least_size
            && (block || size <= facts.greatest_size + distance)
            && leaves.is_none_or(|sums| within(sums) + distance >= self.leaf_count())
    }

    fn leaf_count(&self) -> u32 {
        self.leaves.values().map(|(count, _)| count).sum()
    }

    /// By position, how many of the pattern's leaves come before it. None if that rules nothing out.
    pub(super) fn leaves_before(&self, tree: &LinearTree) -> Option<Vec<u32>> {
        let counts = |_, label: Label| {
            u32::from(label.sort() != Sort::Kind && self.leaves.contains_key(&label))
        };
        (self.leaf_count() > self.tolerance.distance).then(|| sums(tree, counts))
    }

    /// For an index: of any leaves that are more than the distance, a near match keeps one.
    pub fn covers(&self, rarity: impl Fn(Label) -> usize) -> Vec<Cover> {
        let mut leaves: Vec<_> = self.leaves.iter().collect();
        leaves.sort_by_key(|&(&label, _)| std::cmp::Reverse(rarity(label)));
        let mut counted = 0;
        let enough = leaves.iter().position(|(_, (count, _))| {
            counted += count;
            counted > self.tolerance.distance
        });
        let fragment = |&(&label, &(_, depth)): &(&Label, &(u32, usize))| Fragment {
            pieces: vec![Piece::Symbol(Symbol { label, rank: 0 })],
            depth,
        };
        enough
            .map(|last| leaves[..=last].iter().map(fragment).collect())
            .into_iter()
            .collect()
    }
}

impl Facts {
    fn of(
        pattern: &TreePattern,
        term: &Term,
        is_stated: bool,
        known: &[Self],
        separator: Option<Label>,
    ) -> Self {
        let operands = || term.operands().iter().map(|operand| known[operand.index()]);
        let total = |size: fn(Self) -> u32| {
            operands()
                .map(size)
                .fold(0, |sum, size| NEVER.min(sum + size))
        };
        let totals = [
            total(|facts| facts.stated_size),
            total(|facts| facts.least_size),
            total(|facts| facts.greatest_size),
        ];
        let least = |size: fn(Self) -> u32| operands().map(size).min().unwrap_or(NEVER);
        let [stated_size, least_size, greatest_size] = match *term {
            Term::Node {
                label,
                ref children,
            } => {
                let stated = match children[..] {
                    _ if !is_stated => NEVER,
                    [only] if pattern.leaf_label(only).is_some_and(spells_parent) => 1,
                    _ => totals[0] + cost(label, separator),
                };
                [stated, totals[1] + weight(label), totals[2] + weight(label)]
                    .map(|size| size.min(NEVER))
            }
            // Nobody counts the list of modifiers besides its members.
            Term::Unordered { .. } => [totals[0], 0, NEVER],
            Term::One(_) => [1, 0, NEVER],
            Term::Many(_) | Term::Repeat(_) => [0, 0, NEVER],
            Term::Nothing(_) | Term::Sequence(_) | Term::Guarded(..) => totals,
            Term::Unsaid(..) => [NEVER, totals[1], totals[2]],
            Term::Choice(_) => [
                least(|facts| facts.stated_size),
                least(|facts| facts.least_size),
                operands()
                    .map(|facts| facts.greatest_size)
                    .max()
                    .unwrap_or(0),
            ],
        };
        let depth = 1 + operands().map(|facts| facts.depth).max().unwrap_or(0);
        let width = match term {
            Term::Node { .. } | Term::Unordered { .. } | Term::One(_) => 1,
            Term::Many(_) => NEVER,
            Term::Repeat(_) => 0,
            Term::Choice(_) => operands().map(|facts| facts.width).max().unwrap_or(0),
            _ => total(|facts| facts.width),
        };
        let has_hole = term.hole().is_some() || operands().any(|facts| facts.has_hole);
        Self {
            width,
            has_hole,
            is_stated,
            stated_size,
            least_size,
            greatest_size,
            depth,
        }
    }
}

/// The free parts that repeat are clauses and annotations, which are not what makes a block wide.
fn widest(pattern: &TreePattern, facts: &[Facts], tolerance: Tolerance) -> Option<usize> {
    let is_run = |term: &TermId| matches!(pattern[*term], Term::Many(_));
    let mut widest = 0;
    for term in pattern.terms() {
        if let Term::Node { children, .. } = term
            && !children.iter().all(is_run)
        {
            widest = widest.max(
                children
                    .iter()
                    .fold(0, |sum, child| NEVER.min(sum + facts[child.index()].width)),
            );
        }
    }
    (!tolerance.block && widest < NEVER).then_some((widest + tolerance.distance) as usize)
}

fn required_leaves(pattern: &TreePattern, separator: Option<Label>) -> Leaves {
    /// More would rule out no more, and a long pattern would have quadratically many.
    const KEPT: usize = 64;
    let mut known: Vec<Leaves> = Vec::new();
    for term in pattern.terms() {
        let mut operands = term
            .operands()
            .iter()
            .map(|operand| &known[operand.index()]);
        let mut leaves = Leaves::new();
        match *term {
            Term::Node { label, .. }
                if label.sort() != Sort::Kind && cost(label, separator) > 0 =>
            {
                leaves.insert(label, (1, 0));
            }
            Term::Repeat(_) => {}
            Term::Choice(_) => {
                leaves = operands.next().cloned().unwrap_or_default();
                for way in operands {
                    leaves.retain(|label, (count, depth)| {
                        way.get(label)
                            .map(|other| {
                                (*count, *depth) = (other.0.min(*count), other.1.max(*depth))
                            })
                            .is_some()
                    });
                }
            }
            _ => {
                let deeper =
                    usize::from(matches!(term, Term::Node { .. } | Term::Unordered { .. }));
                for (&label, &(count, depth)) in operands.flatten() {
                    if leaves.len() < KEPT || leaves.contains_key(&label) {
                        let own = leaves.entry(label).or_default();
                        *own = (own.0 + count, own.1.max(depth + deeper));
                    }
                }
            }
        }
        known.push(leaves);
    }
    known.pop().unwrap_or_default()
}

fn sums(tree: &LinearTree, value: impl Fn(Position, Label) -> u32) -> Vec<u32> {
    let sums = tree
        .symbols()
        .iter()
        .enumerate()
        .scan(0, |sum, (index, symbol)| {
            *sum += if symbol.is_bar() {
                0
            } else {
                value(Position::at(index), symbol.label)
            };
            Some(*sum)
        });
    [0].into_iter().chain(sums).collect()
}

/// The sizes of one tree's subtrees.
#[derive(Debug, Default)]
pub struct Sizes {
    /// By position, the sums over the nodes before it.
    weights: Vec<u32>,
    costs: Vec<u32>,
}

impl Sizes {
    pub fn of(tree: &LinearTree, separator: Option<Label>) -> Self {
        let is_only_child = |node: Position| {
            let before = node
                .index()
                .checked_sub(1)
                .map(|index| tree.symbols()[index]);
            before.is_some_and(|parent| !parent.is_bar() && parent.rank == 1)
        };
        let own_cost = |node, label| {
            if spells_parent(label) && is_only_child(node) {
                0
            } else {
                cost(label, separator)
            }
        };
        Self {
            weights: sums(tree, |_, label| weight(label)),
            costs: sums(tree, own_cost),
        }
    }

    /// What it costs that these siblings are extra.
    pub(super) fn cost(&self, start: Position, end: Position) -> u32 {
        (self.costs[end.index()] - self.costs[start.index()]).max(1)
    }
}
