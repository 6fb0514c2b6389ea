//! How nodes are counted.
//!
//! A node's *cost* is what it adds to the distance when it is extra or missing. Its *weight* is what
//! it adds to a size for the bounds.

use std::ops::Range;

use crate::tree::{Label, LinearTree, Position, Sort};

/// Whether a leaf with this label is all there is to see of a node whose only child it is, as in
/// `"text"`, `int` or `break`. The two then count as one.
pub(super) fn spells_parent(label: Label) -> bool {
    matches!(label.sort(), Sort::Text | Sort::Token)
}

/// A node never weighs more than it costs, so a bound on sizes loses no match.
pub(super) fn weight(label: Label) -> u32 {
    u32::from(!spells_parent(label))
}

/// The text of a string and a comma cost nothing, because they come and go with their neighbours.
pub(super) fn cost(label: Label, separator: Option<Label>) -> u32 {
    u32::from(label.sort() != Sort::Text && Some(label) != separator)
}

/// For each position, the sum of some value over the nodes before it.
#[derive(Debug, Default)]
pub(super) struct NodeSums(Vec<u32>);

impl NodeSums {
    pub fn new(tree: &LinearTree, value: impl Fn(Position, Label) -> u32) -> Self {
        let mut sums = Vec::with_capacity(tree.symbols().len() + 1);
        let mut sum = 0;
        sums.push(sum);
        for (index, symbol) in tree.symbols().iter().enumerate() {
            if !symbol.is_bar() {
                sum += value(Position::at(index), symbol.label);
            }
            sums.push(sum);
        }
        Self(sums)
    }

    pub fn within(&self, run: &Range<Position>) -> u32 {
        self.0[run.end.index()] - self.0[run.start.index()]
    }
}

/// The sizes of one tree's subtrees.
#[derive(Debug, Default)]
pub struct Sizes {
    weights: NodeSums,
    costs: NodeSums,
}

impl Sizes {
    /// `separator` is the label of a comma, if commas are nodes.
    pub fn of(tree: &LinearTree, separator: Option<Label>) -> Self {
        let own_cost = |node, label| {
            if spells_parent(label) && is_only_child(tree, node) {
                0
            } else {
                cost(label, separator)
            }
        };
        Self {
            weights: NodeSums::new(tree, |_, label| weight(label)),
            costs: NodeSums::new(tree, own_cost),
        }
    }

    pub(super) fn weight(&self, run: &Range<Position>) -> u32 {
        self.weights.within(run)
    }

    /// What it costs that these siblings are extra.
    pub(super) fn cost(&self, run: &Range<Position>) -> u32 {
        self.costs.within(run).max(1)
    }
}

fn is_only_child(tree: &LinearTree, node: Position) -> bool {
    let Some(index) = node.index().checked_sub(1) else {
        return false;
    };
    let previous = tree.symbols()[index];
    !previous.is_bar() && previous.rank == 1
}
