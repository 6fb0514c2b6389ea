//! The linear tree: how it is built, walked and compared.

use std::cell::OnceCell;
use std::ops::Range;

use super::jumps::JumpTable;
use super::occurrences::Occurrences;
use super::position::Position;
use super::repeats::{self, RepeatClass};
use super::span::Span;
use super::symbol::{Label, Symbol};

/// A tree in prefix ranked bar notation. A range of positions stands for a *run* of siblings.
#[derive(Debug, Default)]
pub struct LinearTree {
    symbols: Vec<Symbol>,
    jumps: JumpTable,
    /// A node's first byte at its opening symbol, and its end at its bar.
    offsets: Vec<u32>,
    /// The classes are computed when two long runs first have to be compared.
    repeat_classes: OnceCell<Vec<RepeatClass>>,
    occurrences: OnceCell<Occurrences>,
    /// While the tree is built, the nodes that have no bar yet, the outermost first.
    unclosed: Vec<Position>,
}

impl LinearTree {
    /// Empties the tree and keeps its memory for the next.
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.jumps.clear();
        self.offsets.clear();
        self.repeat_classes.take();
        self.occurrences.take();
        self.unclosed.clear();
    }

    /// Begins a node at the byte `start`, as the next child of the innermost open node.
    pub fn open(&mut self, label: Label, start: u32) {
        if let Some(parent) = self.unclosed.last() {
            self.symbols[parent.index()].rank += 1;
        }
        let node = self.end();
        self.unclosed.push(node);
        self.symbols.push(Symbol { label, rank: 0 });
        self.jumps.open(node);
        self.offsets.push(start);
    }

    /// Ends the innermost open node before the byte `end`.
    pub fn close(&mut self, end: u32) {
        let Some(node) = self.unclosed.pop() else {
            return;
        };
        self.symbols.push(Symbol::bar(self.rank(node)));
        self.jumps.close(node);
        self.offsets.push(end);
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The position just after the last symbol.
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

    /// The node's number of children.
    pub fn rank(&self, node: Position) -> u32 {
        self.symbols[node.index()].rank
    }

    /// A node's bar, or a bar's node.
    pub fn jump(&self, position: Position) -> Position {
        self.jumps.jump(position)
    }

    /// The next sibling, or the parent's bar.
    pub fn after(&self, node: Position) -> Position {
        self.jumps.after(node)
    }

    pub fn span(&self, node: Position) -> Span {
        Span {
            start: self.offsets[node.index()],
            end: self.offsets[self.jump(node).index()],
        }
    }

    /// The bytes of a run of siblings, unless the run is empty.
    pub fn span_of_run(&self, run: &Range<Position>) -> Option<Span> {
        if run.is_empty() {
            return None;
        }
        Some(Span {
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

    /// The parent of each node, by position. The root is its own parent.
    pub fn parents(&self) -> Vec<Position> {
        let mut parents = vec![Position::ROOT; self.symbols.len()];
        for node in self.nodes() {
            for child in self.children(node) {
                parents[child.index()] = node;
            }
        }
        parents
    }

    pub fn children(&self, node: Position) -> impl Iterator<Item = Position> + Clone {
        self.jumps.children(node)
    }

    pub fn siblings(&self, run: Range<Position>) -> impl Iterator<Item = Position> + Clone {
        self.jumps.siblings(run)
    }

    /// Whether `other` is the same subtrees in the same order as the run of siblings `one`.
    pub fn equal_runs(&self, one: &Range<Position>, other: &Range<Position>) -> bool {
        /// Comparing this many symbols costs less than numbering the whole tree ever could.
        const SHORT: usize = 32;
        let left = &self.symbols[one.start.index()..one.end.index()];
        let right = &self.symbols[other.start.index()..other.end.index()];
        if left.len() != right.len() {
            return false;
        }
        let compared = left.len().min(SHORT);
        if left[..compared] != right[..compared] {
            return false;
        }
        left.len() <= SHORT || self.have_equal_classes(one, other)
    }

    /// Equal subtrees have the same class. The first call numbers the whole tree.
    pub fn class_of(&self, node: Position) -> RepeatClass {
        self.classes()[node.index()]
    }

    /// The first call indexes the whole tree.
    pub fn parent(&self, node: Position) -> Position {
        self.occurrences().parents[node.index()]
    }

    /// The first of `sibling` and those after it that holds a subtree of this class. If none does,
    /// their parent's bar.
    pub fn next_sibling_with(&self, class: RepeatClass, sibling: Position) -> Position {
        let parent = self.parent(sibling);
        let bar = self.jump(parent);
        let next = self.occurrences().next(class, sibling);
        let Some(mut node) = next.filter(|&node| node < bar) else {
            return bar;
        };
        while self.parent(node) != parent {
            node = self.parent(node);
        }
        node
    }

    /// The first node from `from` on that is or holds a subtree of this class.
    pub fn next_node_with(&self, class: RepeatClass, from: Position) -> Option<Position> {
        let mut node = self.occurrences().next(class, from)?;
        if self.is_node(from) && node < self.jump(from) {
            return Some(from);
        }
        while node != Position::ROOT && self.parent(node) >= from {
            node = self.parent(node);
        }
        Some(node)
    }

    fn classes(&self) -> &[RepeatClass] {
        self.repeat_classes
            .get_or_init(|| repeats::classify(&self.symbols, &self.jumps))
    }

    fn occurrences(&self) -> &Occurrences {
        self.occurrences
            .get_or_init(|| Occurrences::new(self.nodes(), self.classes(), self.parents()))
    }

    fn have_equal_classes(&self, one: &Range<Position>, other: &Range<Position>) -> bool {
        let classes = self.classes();
        // `other` may be any range of symbols. If it reaches its parent's bar, it is not a run.
        if !self.siblings(other.clone()).all(|node| self.is_node(node)) {
            return false;
        }
        let class_of = |node: Position| classes[node.index()];
        let left = self.siblings(one.clone()).map(class_of);
        let right = self.siblings(other.clone()).map(class_of);
        left.eq(right)
    }
}
