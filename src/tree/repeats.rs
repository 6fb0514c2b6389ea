//! Repeat classes: two subtrees have the same number exactly when they are equal.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::{LinearTree, Position};

/// A class is named after the first subtree in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RepeatClass(Position);

/// The class of each node, by position. Nodes are taken at their bars, when the classes of their
/// children are known. The hash only finds candidates; label and children decide.
pub fn classify(tree: &LinearTree) -> Vec<RepeatClass> {
    let mut classes = vec![RepeatClass::default(); tree.symbols().len()];
    let mut firsts: HashTable<(Position, u64)> = HashTable::new();
    for bar in (0..classes.len())
        .map(Position::at)
        .filter(|&position| !tree.is_node(position))
    {
        let node = tree.jump(bar);
        let children = |parent| tree.children(parent).map(|child| classes[child.index()]);
        let mut hasher = FxHasher::default();
        tree.label(node).hash(&mut hasher);
        children(node).for_each(|class| class.hash(&mut hasher));
        let hash = hasher.finish();
        let equal = |&(first, _): &(Position, u64)| {
            tree.label(first) == tree.label(node) && children(first).eq(children(node))
        };
        let first = firsts
            .entry(hash, equal, |&(_, hash)| hash)
            .or_insert((node, hash))
            .get()
            .0;
        classes[node.index()] = RepeatClass(first);
    }
    classes
}
