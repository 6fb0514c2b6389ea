//! Backward linearised tree pattern matching: sections 5.2, 5.3 and 5.7 of Trávníček's dissertation.
//!
//! The pattern is compared from its far end, and then shifted by the subject's symbol there. Read
//! from right to left, bars open nodes and labels close them; nothing else differs, so one
//! implementation serves both directions.
//!
//! Why no shift loses a match: the symbol must come to lie under an equal one of the pattern, or
//! inside a wildcard. Inside one, an opening symbol still has two symbols to come for each child.

use super::fragments::Piece;
use crate::tree::{LinearTree, Position, Symbol};

/// The way in which the pattern moves over the subject. It is compared the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShiftDirection {
    Rightward,
    Leftward,
}

/// The size of the table of distances. Symbols that share a slot get the least of their distances,
/// which can only shorten a shift.
const SLOTS: usize = 1024;

fn slot(symbol: Symbol) -> usize {
    /// This keeps the ranks of one label apart from the labels that follow it.
    const RANK_STRIDE: usize = 37;
    (symbol.label.index() + RANK_STRIDE * symbol.rank as usize) % SLOTS
}

/// The search for one fragment. A *distance* counts symbols from the end that is compared first.
#[derive(Debug)]
pub struct Backward {
    direction: ShiftDirection,
    /// The fragment with its bars, in the order of comparison.
    pieces: Vec<Piece>,
    /// The number of symbols in the shortest match, in which a wildcard has two.
    length: usize,
    /// The distance of the nearest wildcard's opening symbol.
    wildcard: Option<usize>,
    /// The least distance other than 0 of any of the pattern's symbols in each slot.
    distances: Box<[u8; SLOTS]>,
}

impl Backward {
    /// The search in the direction in which more symbols come before a wildcard. A tie goes
    /// leftward, which compares labels first: they give longer shifts than bars.
    pub fn best(pieces: &[Piece]) -> Self {
        let leftward = Self::new(pieces, ShiftDirection::Leftward);
        let rightward = Self::new(pieces, ShiftDirection::Rightward);
        if rightward.reach() > leftward.reach() {
            rightward
        } else {
            leftward
        }
    }

    pub fn new(pieces: &[Piece], direction: ShiftDirection) -> Self {
        let mut pieces = with_bars(pieces);
        if direction == ShiftDirection::Rightward {
            pieces.reverse();
        }
        let mut length = 0;
        let mut wildcard = None;
        let mut distances = Box::new([u8::MAX; SLOTS]);
        for &piece in &pieces {
            let Piece::Symbol(symbol) = piece else {
                wildcard.get_or_insert(length + 1);
                length += 2;
                continue;
            };
            if length > 0 {
                let distance = u8::try_from(length).unwrap_or(u8::MAX);
                let least = &mut distances[slot(symbol)];
                *least = distance.min(*least);
            }
            length += 1;
        }
        Self {
            direction,
            pieces,
            length,
            wildcard,
            distances,
        }
    }

    /// The longest shift past a symbol that closes a node. It is the number of symbols before the
    /// nearest wildcard.
    pub fn reach(&self) -> usize {
        match self.wildcard {
            Some(distance) => distance - 1,
            None => self.length,
        }
    }

    /// The bad character shift.
    pub fn shift(&self, symbol: Symbol) -> usize {
        let under_equal = usize::from(self.distances[slot(symbol)]);
        let into_wildcard = match self.wildcard {
            None => self.length,
            Some(distance) if self.closes(symbol) => distance - 1,
            Some(distance) => distance + 2 * symbol.rank as usize,
        };
        under_equal.min(into_wildcard).clamp(1, self.length)
    }

    /// Whether the symbol closes a node when the subject is read in this direction.
    fn closes(&self, symbol: Symbol) -> bool {
        symbol.is_bar() == (self.direction == ShiftDirection::Rightward)
    }

    /// Reports the root of each occurrence.
    pub fn search(&self, tree: &LinearTree, mut report: impl FnMut(Position)) {
        let symbols = tree.symbols();
        let mut passed = self.length;
        while passed <= symbols.len() {
            let at = match self.direction {
                ShiftDirection::Rightward => passed - 1,
                ShiftDirection::Leftward => symbols.len() - passed,
            };
            if self.may_start_with(symbols[at]) && self.matches(tree, at) {
                let here = Position::at(at);
                report(here.min(tree.jump(here)));
            }
            passed += self.shift(symbols[at]);
        }
    }

    /// A cheap test that spares most places the whole comparison.
    fn may_start_with(&self, symbol: Symbol) -> bool {
        self.pieces
            .first()
            .is_some_and(|&first| first == Piece::Symbol(symbol) || first.is_wildcard())
    }

    fn matches(&self, tree: &LinearTree, mut at: usize) -> bool {
        let step = match self.direction {
            ShiftDirection::Rightward => -1,
            ShiftDirection::Leftward => 1,
        };
        let mut bound = Vec::new();
        for &piece in &self.pieces {
            // A step past the left end wraps around, and so fails here too.
            let Some(&symbol) = tree.symbols().get(at) else {
                return false;
            };
            let Piece::Subtree(hole) = piece else {
                if piece != Piece::Symbol(symbol) {
                    return false;
                }
                at = at.wrapping_add_signed(step);
                continue;
            };
            // The comparison runs against the direction, so it enters a subtree where that closes.
            if !self.closes(symbol) {
                return false;
            }
            let near_end = Position::at(at);
            let far_end = tree.jump(near_end);
            if let Some(hole) = hole {
                let subtree = near_end.min(far_end)..near_end.max(far_end).next();
                for (earlier_hole, earlier) in &bound {
                    if *earlier_hole == hole && !tree.equal_runs(earlier, &subtree) {
                        return false;
                    }
                }
                bound.push((hole, subtree));
            }
            at = far_end.index().wrapping_add_signed(step);
        }
        true
    }
}

/// The pieces with a bar after each node. A wildcard stays one piece, for its whole subtree.
fn with_bars(pieces: &[Piece]) -> Vec<Piece> {
    struct Unclosed {
        rank: u32,
        missing_children: u32,
    }
    let mut barred = Vec::new();
    let mut unclosed: Vec<Unclosed> = Vec::new();
    for &piece in pieces {
        barred.push(piece);
        if let Some(parent) = unclosed.last_mut() {
            parent.missing_children -= 1;
        }
        if let Piece::Symbol(Symbol { rank, .. }) = piece {
            unclosed.push(Unclosed {
                rank,
                missing_children: rank,
            });
        }
        while let Some(node) = unclosed.pop_if(|node| node.missing_children == 0) {
            barred.push(Piece::Symbol(Symbol::bar(node.rank)));
        }
    }
    barred
}
