//! Repeat classes: two subtrees have the same class exactly when they are equal.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::jumps::JumpTable;
use super::position::Position;
use super::symbol::Symbol;

/// A class is named after the first subtree in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RepeatClass(Position);

/// The first subtree of a class.
struct Representative {
    node: Position,
    hash: u64,
}

/// The class of each node, by position. Nodes are taken at their bars, when the classes of their
/// children are known. The hash only finds candidates; label and children decide.
pub(super) fn classify(symbols: &[Symbol], jumps: &JumpTable) -> Vec<RepeatClass> {
    let mut classes = vec![RepeatClass::default(); symbols.len()];
    let mut representatives = HashTable::new();
    for (index, symbol) in symbols.iter().enumerate() {
        if !symbol.is_bar() {
            continue;
        }
        let node = jumps.jump(Position::at(index));
        let label = symbols[node.index()].label;
        let class_of = |child: Position| classes[child.index()];
        let child_classes = |parent| jumps.children(parent).map(class_of);

        let mut hasher = FxHasher::default();
        label.hash(&mut hasher);
        for class in child_classes(node) {
            class.hash(&mut hasher);
        }
        let hash = hasher.finish();

        let is_equal = |known: &Representative| {
            symbols[known.node.index()].label == label
                && child_classes(known.node).eq(child_classes(node))
        };
        let representative = representatives
            .entry(hash, is_equal, |known| known.hash)
            .or_insert(Representative { node, hash });
        classes[node.index()] = RepeatClass(representative.get().node);
    }
    classes
}
