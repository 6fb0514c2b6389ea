//! Backward linearised tree pattern matching: sections 5.2, 5.3 and 5.7 of Trávníček's dissertation.
//!
//! The pattern is compared from its far end, and then shifted by the subject's symbol there. Read
//! from right to left, bars open nodes and labels close them; nothing else differs, so one
//! implementation serves both directions.
//!
//! Why no shift loses a match: the symbol must come to lie under an equal one of the pattern, or
//! inside a wildcard. Inside one, an opening symbol still has two symbols to come for each child.

use super::fixed::Piece;
use crate::tree::{Label, LinearTree, Position, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Rightward,
    Leftward,
}

const SLOTS: usize = 1024;

#[derive(Debug)]
pub struct Backward {
    direction: Direction,
    /// With bars, in the order of comparison. A wildcard is one item for its two symbols.
    items: Vec<Piece>,
    length: usize,
    /// How far the nearest wildcard's opening symbol is from the end that is compared first.
    wildcard: Option<usize>,
    /// The least distance of any of the pattern's symbols in each slot.
    distances: Box<[u8; SLOTS]>,
}

fn slot(symbol: Symbol) -> usize {
    (symbol.label.index() + 37 * symbol.rank as usize) % SLOTS
}

fn with_bars(pieces: &[Piece]) -> Vec<Piece> {
    let (mut items, mut open) = (Vec::new(), Vec::<(u32, u32)>::new());
    for &piece in pieces {
        items.push(piece);
        open.last_mut()
            .into_iter()
            .for_each(|(_, missing)| *missing -= 1);
        open.extend(if let Piece::Symbol(symbol) = piece {
            Some((symbol.rank, symbol.rank))
        } else {
            None
        });
        while let Some((rank, _)) = open.pop_if(|(_, missing)| *missing == 0) {
            items.push(Piece::Symbol(Symbol {
                label: Label::BAR,
                rank,
            }));
        }
    }
    items
}

impl Backward {
    /// In the direction in which more symbols come before a wildcard. Labels give longer shifts than bars.
    pub fn best(pieces: &[Piece]) -> Self {
        let [leftward, rightward] = [Direction::Leftward, Direction::Rightward]
            .map(|direction| Self::new(pieces, direction));
        if rightward.reach() > leftward.reach() {
            rightward
        } else {
            leftward
        }
    }

    /// The longest shift past a bar.
    pub fn reach(&self) -> usize {
        self.wildcard.map_or(self.length, |distance| distance - 1)
    }

    pub fn new(pieces: &[Piece], direction: Direction) -> Self {
        let mut items = with_bars(pieces);
        if direction == Direction::Rightward {
            items.reverse();
        }
        let (mut length, mut wildcard, mut distances) = (0, None, Box::new([u8::MAX; SLOTS]));
        for &item in &items {
            match item {
                Piece::Symbol(symbol) if length > 0 => {
                    distances[slot(symbol)] = distances[slot(symbol)].min(length.min(255) as u8)
                }
                Piece::Symbol(_) => {}
                Piece::Subtree(_) => {
                    length += 1;
                    wildcard = wildcard.or(Some(length));
                }
            }
            length += 1;
        }
        Self {
            direction,
            items,
            length,
            wildcard,
            distances,
        }
    }

    /// The bad character shift.
    pub fn shift(&self, symbol: Symbol) -> usize {
        let closes = symbol.is_bar() == (self.direction == Direction::Rightward);
        let into_wildcard = self.wildcard.map_or(self.length, |distance| {
            if closes {
                distance - 1
            } else {
                distance + 2 * symbol.rank as usize
            }
        });
        usize::from(self.distances[slot(symbol)])
            .min(into_wildcard)
            .clamp(1, self.length)
    }

    pub fn search(&self, tree: &LinearTree, mut report: impl FnMut(Position)) {
        let (symbols, mut read) = (tree.symbols(), self.length);
        while read <= symbols.len() {
            let at = if self.direction == Direction::Rightward {
                read - 1
            } else {
                symbols.len() - read
            };
            if self.items.first().is_some_and(|&first| {
                first == Piece::Symbol(symbols[at]) || matches!(first, Piece::Subtree(_))
            }) && self.matches(tree, at)
            {
                report(Position::at(at).min(tree.jump(Position::at(at))));
            }
            read += self.shift(symbols[at]);
        }
    }

    fn matches(&self, tree: &LinearTree, mut at: usize) -> bool {
        let (step, mut bound) = (
            if self.direction == Direction::Rightward {
                -1
            } else {
                1
            },
            Vec::new(),
        );
        self.items.iter().all(|item| {
            let Some(&symbol) = tree.symbols().get(at) else {
                return false;
            };
            let here = Position::at(at);
            let &Piece::Subtree(hole) = item else {
                at = at.wrapping_add_signed(step);
                return *item == Piece::Symbol(symbol);
            };
            let (there, is_near_end) = (tree.jump(here), symbol.is_bar() == (step < 0));
            let subtree = here.min(there)..here.max(there).next();
            at = there.index().wrapping_add_signed(step);
            let is_equal = bound
                .iter()
                .all(|(known, first)| Some(*known) != hole || tree.equal_runs(first, &subtree));
            bound.extend(hole.map(|hole| (hole, subtree)));
            is_near_end && is_equal
        })
    }
}
