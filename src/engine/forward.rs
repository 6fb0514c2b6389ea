//! Forward linearised tree pattern matching, after Trávníček, Obůrka, Pecka and Janoušek: the
//! Morris-Pratt algorithm with a border array for tree patterns.
//!
//! Why no shift loses a match: a shift passes only starts that lie before the pattern's first
//! wildcard, where the subject is known to equal the pattern; and at each of them the pattern
//! contradicts the part of itself that has just matched.

use super::fragments::{Piece, subpattern_end};
use super::prefix::Prefix;
use crate::tree::{LinearTree, Position, Symbol};

/// A linear tree without its bars.
#[derive(Debug, Default)]
pub struct PrefixTree {
    symbols: Vec<Symbol>,
    /// For each node, the index just after its subtree.
    jumps: Vec<usize>,
    /// For each node, its position in the linear tree.
    nodes: Vec<Position>,
}

impl PrefixTree {
    pub fn of(tree: &LinearTree) -> Self {
        let nodes: Vec<_> = tree.nodes().collect();
        let mut symbols = Vec::with_capacity(nodes.len());
        let mut jumps = Vec::with_capacity(nodes.len());
        for (index, &node) in nodes.iter().enumerate() {
            // Half of a subtree's symbols are bars.
            let node_count = (tree.after(node).index() - node.index()) / 2;
            symbols.push(tree.symbols()[node.index()]);
            jumps.push(index + node_count);
        }
        Self {
            symbols,
            jumps,
            nodes,
        }
    }
}

impl Prefix for PrefixTree {
    type Symbol = Symbol;

    fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    fn after(&self, index: usize) -> usize {
        self.jumps[index]
    }
}

/// The search for one fragment.
#[derive(Debug)]
pub struct Forward {
    pieces: Vec<Piece>,
    /// How far to move after an attempt, by the number of pieces that agreed.
    pub(super) shifts: Vec<usize>,
    /// The index of the first wildcard, or the number of pieces if there is none.
    first_wildcard: usize,
}

impl Forward {
    pub fn new(pieces: &[Piece]) -> Self {
        let mut shifts = vec![1];
        for (agreed, border) in (1..).zip(border_array(pieces)) {
            shifts.push(agreed - border);
        }
        let first_wildcard = pieces.iter().position(|piece| piece.is_wildcard());
        Self {
            pieces: pieces.to_vec(),
            shifts,
            first_wildcard: first_wildcard.unwrap_or(pieces.len()),
        }
    }

    /// Reports each start that is tried, as an index in prefix order, with the node if it matches.
    pub fn search(&self, tree: &PrefixTree, mut report: impl FnMut(usize, Option<Position>)) {
        let mut start = 0;
        // The last attempt has shown that this many pieces agree at `start`.
        let mut known = 0;
        while start + self.pieces.len() <= tree.symbols.len() {
            let agreed = known + tree.agreeing(&self.pieces[known..], start + known);
            let is_match = agreed == self.pieces.len() && tree.repeats_agree(&self.pieces, start);
            report(start, is_match.then(|| tree.nodes[start]));

            let shift = self.shifts[agreed];
            start += shift;
            // Positions after a wildcard depend on the size of a subtree, so they do not carry over.
            known = agreed.min(self.first_wildcard).saturating_sub(shift);
        }
    }
}

/// The length of the border of each prefix that is not empty.
pub fn border_array(pieces: &[Piece]) -> Vec<usize> {
    (1..=pieces.len()).map(|end| border(pieces, end)).collect()
}

/// The length of the longest proper suffix of `pieces[..end]` at which the pattern could match.
fn border(pieces: &[Piece], end: usize) -> usize {
    for start in 1..end {
        if could_match(pieces, &pieces[start..end]) {
            return end - start;
        }
    }
    0
}

/// Whether the pattern could match where `factor`, a part of itself, did. A wildcard on either side
/// agrees with any subpattern on the other.
fn could_match(pieces: &[Piece], factor: &[Piece]) -> bool {
    let rank_of = |symbol: Symbol| symbol.rank;
    let mut in_pieces = 0;
    let mut in_factor = 0;
    while in_pieces < pieces.len() && in_factor < factor.len() {
        let own = pieces[in_pieces];
        let other = factor[in_factor];
        if own.is_wildcard() || other.is_wildcard() {
            in_pieces = subpattern_end(pieces, in_pieces, rank_of);
            in_factor = subpattern_end(factor, in_factor, rank_of);
        } else if own == other {
            in_pieces += 1;
            in_factor += 1;
        } else {
            return false;
        }
    }
    true
}
