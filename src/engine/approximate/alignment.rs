//! Alignments, and keeping only the cheapest of those with the same future.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::tree::Position;

/// One way to have matched a beginning of the pattern. Its past is in the search's memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alignment {
    /// The position of the code that comes next.
    pub at: Position,
    pub cost: u32,
    /// The number of its environment, counted from 1. It is 0 if no repeated hole is bound.
    pub environment: u32,
    /// The number of its latest event, counted from 1. It is 0 if there is none.
    pub latest_event: u32,
}

/// All that decides how an alignment can go on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Prospect {
    at: Position,
    environment: u32,
}

impl Alignment {
    pub fn starting(at: Position) -> Self {
        Self {
            at,
            cost: 0,
            environment: 0,
            latest_event: 0,
        }
    }

    /// The same alignment, moved to `at`.
    pub fn to(self, at: Position) -> Self {
        Self { at, ..self }
    }

    pub fn prospect(self) -> Prospect {
        Prospect {
            at: self.at,
            environment: self.environment,
        }
    }
}

/// The least cost that has been seen for each key.
pub(super) struct LeastCosts<Key>(FxHashMap<Key, u32>);

impl<Key: Eq + Hash> LeastCosts<Key> {
    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// Notes the cost. Returns whether it is less than all earlier ones for this key.
    pub fn lower(&mut self, key: Key, cost: u32) -> bool {
        let least = self.0.entry(key).or_insert(u32::MAX);
        let is_less = cost < *least;
        *least = cost.min(*least);
        is_less
    }

    /// Whether the cost is the least for this key. If so, the key is forgotten.
    fn claim(&mut self, key: &Key, cost: u32) -> bool {
        self.0.get(key) == Some(&cost) && self.0.remove(key).is_some()
    }
}

/// Keeps the cheapest alignment of each prospect, and of those the first. Earlier ones stay earlier,
/// as threads do in Pike's machine for regular expressions, so captures come out as the binder's do.
pub(super) fn merge(alignments: &mut Vec<Alignment>) {
    /// Up to this many, comparing every pair is cheaper than a hash table.
    const FEW: usize = 12;
    if alignments.len() <= FEW {
        merge_by_pairs(alignments);
        return;
    }
    let mut least = LeastCosts::new();
    for alignment in alignments.iter() {
        least.lower(alignment.prospect(), alignment.cost);
    }
    alignments.retain(|alignment| least.claim(&alignment.prospect(), alignment.cost));
}

fn merge_by_pairs(alignments: &mut Vec<Alignment>) {
    let mut index = 0;
    while index < alignments.len() {
        if is_beaten(alignments, index) {
            alignments.remove(index);
        } else {
            index += 1;
        }
    }
}

/// Whether another alignment with the same prospect is cheaper, or as cheap and earlier.
fn is_beaten(alignments: &[Alignment], index: usize) -> bool {
    let own = alignments[index];
    alignments.iter().enumerate().any(|(rival_index, rival)| {
        rival.prospect() == own.prospect() && (rival.cost, rival_index) < (own.cost, index)
    })
}
