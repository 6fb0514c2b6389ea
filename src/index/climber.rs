//! Going up in the trees of a segment, which stores no parents.

use rustc_hash::FxHashMap;

use super::view::SegmentView;
use crate::engine::Prefix;

/// A parent within this many nodes is found faster than it could be remembered.
const NEAR: usize = 64;

/// Finds a node's parent by looking back for the nearest subtree that holds it.
pub struct Climber<'s> {
    view: SegmentView<'s>,
    /// No node before this one is looked at.
    first: usize,
    /// By node, its parent, if that was far. Without these, a long list would take quadratic time.
    far_parents: FxHashMap<usize, usize>,
}

impl<'s> Climber<'s> {
    pub fn new(view: SegmentView<'s>, first: usize) -> Self {
        Self {
            view,
            first,
            far_parents: FxHashMap::default(),
        }
    }

    /// The node, its parent and so on. No parent is looked for before it is asked for.
    pub fn ancestors(&mut self, node: usize) -> impl Iterator<Item = usize> {
        let mut latest = None;
        std::iter::from_fn(move || {
            let next = match latest {
                None => node,
                Some(child) => self.parent(child)?,
            };
            latest = Some(next);
            latest
        })
    }

    fn parent(&mut self, node: usize) -> Option<usize> {
        let near_start = node.saturating_sub(NEAR).max(self.first);
        if let Some(parent) = (near_start..node).rfind(|&outer| self.holds(outer, node)) {
            return Some(parent);
        }
        let parent = self.parent_before(near_start, node)?;
        self.far_parents.insert(node, parent);
        Some(parent)
    }

    /// The parent of `node`, which is known to begin before `end`.
    fn parent_before(&self, mut end: usize, node: usize) -> Option<usize> {
        while end > self.first {
            let earlier = end - 1;
            if self.holds(earlier, node) {
                return Some(earlier);
            }
            // What begins between `earlier` and its parent ends before `earlier`, so it cannot hold
            // `node` either.
            end = match self.far_parents.get(&earlier) {
                Some(&parent) => parent + 1,
                None => earlier,
            };
        }
        None
    }

    /// `outer` comes before `node`.
    fn holds(&self, outer: usize, node: usize) -> bool {
        self.view.after(outer) > node
    }
}
