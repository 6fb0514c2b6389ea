//! Symbols, of which a linear tree is made, and their labels.

/// What a label stands for. Equal texts of different sorts are different labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// The kind of an inner node.
    Kind,
    /// A name or a literal.
    Word,
    /// An operator or a keyword. It is part of its parent, so `$X` never stands for it.
    Token,
    /// The value of a string.
    Text,
}

impl Sort {
    /// Every sort, in the order of its number.
    const ALL: [Self; 4] = [Self::Kind, Self::Word, Self::Token, Self::Text];
}

/// An index into an alphabet, with the sort in the low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u32);

impl Label {
    /// The label of every bar.
    pub const BAR: Self = Self(u32::MAX);

    const SORT_BITS: u32 = 2;
    const SORT_MASK: u32 = (1 << Self::SORT_BITS) - 1;

    pub(super) fn new(index: usize, sort: Sort) -> Self {
        Self((index as u32) << Self::SORT_BITS | sort as u32)
    }

    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub fn bits(self) -> u32 {
        self.0
    }

    /// The label of the same sort whose index is greater by `distance`.
    pub fn moved_by(self, distance: usize) -> Self {
        Self(self.0.wrapping_add((distance as u32) << Self::SORT_BITS))
    }

    pub fn index(self) -> usize {
        (self.0 >> Self::SORT_BITS) as usize
    }

    pub fn sort(self) -> Sort {
        Sort::ALL[(self.0 & Self::SORT_MASK) as usize]
    }

    pub fn is_token(self) -> bool {
        self.0 & Self::SORT_MASK == Sort::Token as u32
    }
}

/// An opening symbol or a bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub label: Label,
    /// The node's number of children.
    pub rank: u32,
}

impl Symbol {
    /// The symbol that closes a node with `rank` children.
    pub fn bar(rank: u32) -> Self {
        Self {
            label: Label::BAR,
            rank,
        }
    }

    pub fn is_bar(self) -> bool {
        self.label == Label::BAR
    }
}
