//! Forward linearised tree pattern matching, after Trávníček, Obůrka, Pecka and Janoušek: the
//! Morris-Pratt algorithm with a border array for tree patterns.
//!
//! Why no shift loses a match: a shift passes only starts that lie before the pattern's first
//! wildcard, where the subject is known to equal the pattern; and at each of them the pattern
//! contradicts the part of itself that has just matched.

use super::fixed::{Piece, Prefix};
use crate::tree::{LinearTree, Position, Symbol};

/// A linear tree without its bars.
#[derive(Debug, Default)]
pub struct PrefixTree {
    symbols: Vec<Symbol>,
    jumps: Vec<usize>,
    nodes: Vec<Position>,
}

impl PrefixTree {
    pub fn of(tree: &LinearTree) -> Self {
        let nodes: Vec<_> = tree.nodes().collect();
        let jumps = nodes
            .iter()
            .enumerate()
            .map(|(index, &node)| index + (tree.after(node).index() - node.index()) / 2);
        Self {
            symbols: nodes
                .iter()
                .map(|node| tree.symbols()[node.index()])
                .collect(),
            jumps: jumps.collect(),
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

#[derive(Debug)]
pub struct Forward {
    pieces: Vec<Piece>,
    /// By the number of pieces that agreed.
    pub(super) shifts: Vec<usize>,
    first_wildcard: usize,
}

/// The index just after the subpattern at `index`.
fn after(pieces: &[Piece], mut index: usize) -> usize {
    let mut missing = 1;
    while missing > 0 && index < pieces.len() {
        missing += if let Piece::Symbol(symbol) = pieces[index] {
            symbol.rank
        } else {
            0
        };
        (missing, index) = (missing - 1, index + 1);
    }
    index
}

/// Whether the pattern could match where a part of itself did.
fn could_match(pieces: &[Piece], factor: &[Piece]) -> bool {
    let (mut own, mut other) = (0, 0);
    while own < pieces.len() && other < factor.len() {
        (own, other) = match (pieces[own], factor[other]) {
            (Piece::Symbol(one), Piece::Symbol(another)) if one != another => return false,
            (Piece::Symbol(_), Piece::Symbol(_)) => (own + 1, other + 1),
            _ => (after(pieces, own), after(factor, other)),
        };
    }
    true
}

/// For each prefix, the length of its longest proper suffix at which the pattern could match.
pub fn border_array(pieces: &[Piece]) -> Vec<usize> {
    let border = |end: usize| {
        (1..end)
            .find(|&start| could_match(pieces, &pieces[start..end]))
            .map_or(0, |start| end - start)
    };
    (1..=pieces.len()).map(border).collect()
}

impl Forward {
    pub fn new(pieces: &[Piece]) -> Self {
        let shifts = [1].into_iter().chain(
            (1..)
                .zip(border_array(pieces))
                .map(|(agreed, border)| agreed - border),
        );
        let first_wildcard = pieces
            .iter()
            .take_while(|piece| matches!(piece, Piece::Symbol(_)))
            .count();
        Self {
            pieces: pieces.to_vec(),
            shifts: shifts.collect(),
            first_wildcard,
        }
    }

    /// Reports each start that is tried, as an index in prefix order, with the node if it matches.
    pub fn search(&self, tree: &PrefixTree, mut report: impl FnMut(usize, Option<Position>)) {
        let (mut start, mut known) = (0, 0);
        while start + self.pieces.len() <= tree.symbols.len() {
            let agreed = known + tree.agreeing(&self.pieces[known..], start + known);
            report(
                start,
                (agreed == self.pieces.len() && tree.repeats_agree(&self.pieces, start))
                    .then(|| tree.nodes[start]),
            );
            start += self.shifts[agreed];
            known = agreed
                .min(self.first_wildcard)
                .saturating_sub(self.shifts[agreed]);
        }
    }
}
