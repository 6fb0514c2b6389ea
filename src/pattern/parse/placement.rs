//! Where the snippet and its holes are in the tree of a draft.

use std::ops::Range;

use crate::syntax::Syntax;
use crate::tree::{LinearTree, Position};

#[derive(Debug)]
pub struct Placement {
    /// The siblings that make up the snippet. There is at least one.
    pub roots: Vec<Position>,
    /// By position, a node's parent.
    pub parents: Vec<Position>,
    /// The real holes, in order. Text in a comment or in a part of a string is none.
    pub holes: Vec<PlacedHole>,
    /// The offset in the snippet of the first hole that stands where it is unlikely to be meant.
    pub doubtful_hole: Option<u32>,
}

#[derive(Debug)]
pub struct PlacedHole {
    /// The siblings that the hole replaces.
    pub run: Range<Position>,
    /// Its index among the draft's holes.
    pub index: usize,
}

impl Placement {
    /// The positions of the roots and of all below them.
    pub fn extent(&self, tree: &LinearTree) -> Range<Position> {
        let last = self.roots[self.roots.len() - 1];
        self.roots[0]..tree.after(last)
    }

    pub fn is_only_root(&self, node: Position) -> bool {
        self.roots == [node]
    }

    /// The snippet's first node of this kind.
    pub fn find(&self, kind: &str, syntax: &Syntax) -> Option<Position> {
        let tree = &syntax.tree;
        let extent = self.extent(tree);
        for node in tree.nodes() {
            if !extent.contains(&node) || self.is_inside_hole(node) {
                continue;
            }
            let origin = syntax.origin(node);
            if origin.is(kind) && origin.span() == tree.span(node) {
                return Some(node);
            }
        }
        None
    }

    /// Makes one node of the snippet the whole snippet.
    pub fn narrow_to(&mut self, root: Position, tree: &LinearTree) {
        self.roots = vec![root];
        let extent = self.extent(tree);
        self.holes.retain(|hole| extent.contains(&hole.run.start));
    }

    fn is_inside_hole(&self, node: Position) -> bool {
        let mut holes = self.holes.iter();
        holes.any(|hole| hole.run.contains(&node) && hole.run.start != node)
    }
}
