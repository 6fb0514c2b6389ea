//! The leaves that every exact match of a pattern has.

use std::collections::BTreeMap;

use super::sizes::cost;
use crate::tree::{Label, Sort, Term, TermId, TreePattern};

/// More labels would rule out no more, and a long pattern would have quadratically many.
const LABELS_KEPT: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RequiredLeaf {
    /// A match has at least this many leaves with the label.
    pub count: u32,
    /// They stand at most this far below its root.
    pub depth: usize,
}

pub(super) type RequiredLeaves = BTreeMap<Label, RequiredLeaf>;

pub(super) fn required_leaves(pattern: &TreePattern, separator: Option<Label>) -> RequiredLeaves {
    // A leaf that costs nothing can be missing from a near match at any distance.
    let is_counted = |label: Label| label.sort() != Sort::Kind && cost(label, separator) > 0;
    let mut by_term = Vec::new();
    for term in pattern.terms() {
        let leaves = match *term {
            Term::Node { label, .. } if is_counted(label) => {
                RequiredLeaves::from([(label, RequiredLeaf { count: 1, depth: 0 })])
            }
            Term::Node { .. } | Term::Unordered { .. } => of_all(term.operands(), 1, &by_term),
            Term::Repeat(_) => RequiredLeaves::new(),
            Term::Choice(ref ways) => common_to(ways, &by_term),
            _ => of_all(term.operands(), 0, &by_term),
        };
        by_term.push(leaves);
    }
    by_term.pop().unwrap_or_default()
}

/// The leaves of all the terms together, for a term that stands `levels` above them.
fn of_all(terms: &[TermId], levels: usize, by_term: &[RequiredLeaves]) -> RequiredLeaves {
    let mut leaves = RequiredLeaves::new();
    for term in terms {
        for (&label, leaf) in &by_term[term.index()] {
            if leaves.len() >= LABELS_KEPT && !leaves.contains_key(&label) {
                continue;
            }
            let total = leaves.entry(label).or_default();
            total.count += leaf.count;
            total.depth = total.depth.max(leaf.depth + levels);
        }
    }
    leaves
}

/// The leaves that a choice has whichever way it takes.
fn common_to(ways: &[TermId], by_term: &[RequiredLeaves]) -> RequiredLeaves {
    let Some((first, others)) = ways.split_first() else {
        return RequiredLeaves::new();
    };
    let mut leaves = by_term[first.index()].clone();
    for way in others {
        leaves.retain(|label, leaf| {
            let Some(other) = by_term[way.index()].get(label) else {
                return false;
            };
            leaf.count = leaf.count.min(other.count);
            leaf.depth = leaf.depth.max(other.depth);
            true
        });
    }
    leaves
}
