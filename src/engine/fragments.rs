//! Fragments: the parts of a pattern that have a fixed shape. They are what the engines of the
//! papers and the index can search for.

use crate::tree::{HoleId, Symbol};

/// One node of a fragment. The index has a type of its own for `S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Piece<S = Symbol> {
    Symbol(S),
    /// A *wildcard*, which stands for any subtree. Those with the same hole stand for equal ones.
    Subtree(Option<HoleId>),
}

impl<S: Copy> Piece<S> {
    pub fn is_wildcard(self) -> bool {
        matches!(self, Self::Subtree(_))
    }

    pub fn symbol(self) -> Option<S> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            Self::Subtree(_) => None,
        }
    }
}

/// A fixed shape within a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    /// Its nodes, in prefix order.
    pub pieces: Vec<Piece>,
    /// How far below the root of a match it can stand.
    pub depth: usize,
}

impl Fragment {
    /// The depth of a fragment that may stand anywhere below the root.
    pub const ANY_DEPTH: usize = u32::MAX as usize;
}

/// Fragments of which every match holds at least one.
pub type Cover = Vec<Fragment>;

/// The index just after the subpattern at `start`, or the end of `pieces` if they stop within it.
/// `rank_of` gives a symbol's number of children.
pub fn subpattern_end<S: Copy>(
    pieces: &[Piece<S>],
    start: usize,
    rank_of: impl Fn(S) -> u32,
) -> usize {
    let mut end = start;
    let mut missing_nodes = 1;
    while missing_nodes > 0 && end < pieces.len() {
        if let Piece::Symbol(symbol) = pieces[end] {
            missing_nodes += rank_of(symbol) as usize;
        }
        missing_nodes -= 1;
        end += 1;
    }
    end
}
