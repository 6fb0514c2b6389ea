//! The linear tree: a tree as flat arrays in prefix ranked bar notation, and patterns over it.
//!
//! The notation is Definition 5.2.1 of Trávníček's dissertation, "(Nonlinear) Tree Pattern Indexing
//! and Backward Matching". This module knows nothing of parsers or files.

mod alphabet;
mod notation;
mod repeats;
mod term;

use std::cell::OnceCell;
use std::ops::Range;

pub use alphabet::{Alphabet, Label, Sort};
pub use term::{GuardId, HoleId, PartId, Run, Term, TermId, TreePattern};

/// The index of a symbol. A node goes by the position of its opening symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(u32);

impl Position {
    pub const ROOT: Self = Self(0);

    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A range of bytes in the text that a tree was built from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn empty_at(offset: u32) -> Self {
        Self {
            start: offset,
            end: offset,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    /// The spanned part of `text`. A parser's recovery from an error may cut a character in two;
    /// such a span reads as empty.
    pub fn of(self, text: &str) -> &str {
        text.get(self.range()).unwrap_or_default()
    }
}

/// An opening symbol or a bar. Both carry the node's number of children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub label: Label,
    pub rank: u32,
}

impl Symbol {
    pub fn is_bar(self) -> bool {
        self.label == Label::BAR
    }
}

#[derive(Debug, Default)]
pub struct LinearTree {
    symbols: Vec<Symbol>,
    /// The subtree jump table: from an opening symbol to its bar, and back.
    jumps: Vec<Position>,
    /// A node's first byte at its opening symbol, and its end at its bar.
    offsets: Vec<u32>,
    repeat_classes: OnceCell<Vec<repeats::RepeatClass>>,
    unclosed: Vec<Position>,
}

impl LinearTree {
    /// Empties the tree and keeps its memory for the next.
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.jumps.clear();
        self.offsets.clear();
        self.repeat_classes.take();
        self.unclosed.clear();
    }

    pub fn open(&mut self, label: Label, start: u32) {
        if let Some(parent) = self.unclosed.last() {
            self.symbols[parent.index()].rank += 1;
        }
        let node = self.end();
        self.unclosed.push(node);
        self.push(Symbol { label, rank: 0 }, node, start);
    }

    pub fn close(&mut self, end: u32) {
        if let Some(node) = self.unclosed.pop() {
            self.jumps[node.index()] = self.end();
            self.push(
                Symbol {
                    label: Label::BAR,
                    rank: self.rank(node),
                },
                node,
                end,
            );
        }
    }

    fn push(&mut self, symbol: Symbol, jump: Position, offset: u32) {
        self.symbols.push(symbol);
        self.jumps.push(jump);
        self.offsets.push(offset);
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn end(&self) -> Position {
        Position::at(self.symbols.len())
    }

    /// The label at `position`. Past the end there are only bars.
    pub fn label(&self, position: Position) -> Label {
        self.symbols
            .get(position.index())
            .map_or(Label::BAR, |symbol| symbol.label)
    }

    pub fn is_node(&self, position: Position) -> bool {
        self.label(position) != Label::BAR
    }

    pub fn rank(&self, node: Position) -> u32 {
        self.symbols[node.index()].rank
    }

    /// A node's bar, or a bar's node.
    pub fn jump(&self, position: Position) -> Position {
        self.jumps[position.index()]
    }

    /// The next sibling, or the parent's bar.
    pub fn after(&self, node: Position) -> Position {
        self.jump(node).next()
    }

    pub fn span(&self, node: Position) -> Span {
        Span {
            start: self.offsets[node.index()],
            end: self.offsets[self.jump(node).index()],
        }
    }

    /// The bytes of a run of siblings, unless the run is empty.
    pub fn span_of_run(&self, run: &Range<Position>) -> Option<Span> {
        (!run.is_empty()).then(|| Span {
            start: self.offsets[run.start.index()],
            end: self.offsets[run.end.index() - 1],
        })
    }

    /// Every node, outer before inner and left before right.
    pub fn nodes(&self) -> impl Iterator<Item = Position> {
        (0..self.symbols.len())
            .map(Position::at)
            .filter(|&position| self.is_node(position))
    }

    /// By position, a node's parent. The root is its own.
    pub fn parents(&self) -> Vec<Position> {
        let mut parents = vec![Position::ROOT; self.symbols.len()];
        self.nodes().for_each(|node| {
            self.children(node)
                .for_each(|child| parents[child.index()] = node)
        });
        parents
    }

    pub fn children(&self, node: Position) -> impl Iterator<Item = Position> + Clone {
        self.siblings(node.next()..self.jump(node))
    }

    pub fn siblings(&self, run: Range<Position>) -> impl Iterator<Item = Position> + Clone {
        let within = move |node: Position| (node < run.end).then_some(node);
        std::iter::successors(within(run.start), move |&node| within(self.after(node)))
    }

    /// Whether `other` is the same subtrees in the same order as the run of siblings `one`.
    pub fn equal_runs(&self, one: &Range<Position>, other: &Range<Position>) -> bool {
        /// Comparing this many symbols costs less than numbering the whole tree ever could.
        const SHORT: usize = 32;
        let symbols = |run: &Range<Position>| &self.symbols[run.start.index()..run.end.index()];
        let (left, right) = (symbols(one), symbols(other));
        if left.len() != right.len() || left.iter().zip(right).take(SHORT).any(|(a, b)| a != b) {
            return false;
        }
        left.len() <= SHORT || {
            let classes = self.repeat_classes.get_or_init(|| repeats::classify(self));
            let of = |run: &Range<Position>| {
                self.siblings(run.clone()).map(|node| classes[node.index()])
            };
            // `other` may be any symbols, and so hold a bar of its own level.
            self.siblings(other.clone()).all(|node| self.is_node(node)) && of(one).eq(of(other))
        }
    }
}
