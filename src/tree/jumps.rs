//! The subtree jump table, with which skipping a subtree is one step.

use std::iter::successors;
use std::ops::Range;

use super::position::Position;

/// For each opening symbol the position of its bar, and for each bar that of its opening symbol.
#[derive(Debug, Default)]
pub(super) struct JumpTable(Vec<Position>);

impl JumpTable {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Appends the entry of an opening symbol. It leads to itself until the node is closed.
    pub fn open(&mut self, node: Position) {
        self.0.push(node);
    }

    /// Appends the entry of the node's bar, and links the two.
    pub fn close(&mut self, node: Position) {
        self.0[node.index()] = Position::at(self.0.len());
        self.0.push(node);
    }

    pub fn jump(&self, position: Position) -> Position {
        self.0[position.index()]
    }

    pub fn after(&self, node: Position) -> Position {
        self.jump(node).next()
    }

    pub fn children(&self, node: Position) -> impl Iterator<Item = Position> + Clone {
        self.siblings(node.next()..self.jump(node))
    }

    pub fn siblings(&self, run: Range<Position>) -> impl Iterator<Item = Position> + Clone {
        let within = move |node: Position| (node < run.end).then_some(node);
        successors(within(run.start), move |&node| within(self.after(node)))
    }
}
