//! Finding the next place of a subtree, without walking there.

use super::position::Position;
use super::repeats::RepeatClass;

/// Tables for searches that have turned out to be long.
#[derive(Debug)]
pub(super) struct Occurrences {
    /// Every node with its class, sorted.
    by_class: Vec<(RepeatClass, Position)>,
    pub parents: Vec<Position>,
}

impl Occurrences {
    pub fn new(
        nodes: impl Iterator<Item = Position>,
        classes: &[RepeatClass],
        parents: Vec<Position>,
    ) -> Self {
        let mut by_class: Vec<_> = nodes.map(|node| (classes[node.index()], node)).collect();
        by_class.sort_unstable();
        Self { by_class, parents }
    }

    /// The first node of a class at or after `from`.
    pub fn next(&self, class: RepeatClass, from: Position) -> Option<Position> {
        let earlier = self
            .by_class
            .partition_point(|&entry| entry < (class, from));
        let &(found, node) = self.by_class.get(earlier)?;
        (found == class).then_some(node)
    }
}
