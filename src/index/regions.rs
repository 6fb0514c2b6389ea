//! The answer of a lookup for one segment: the subtrees that can hold a match.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::climber::Climber;
use super::view::SegmentView;
use crate::engine::{Fragment, Prefix};
use crate::tree::{Label, Symbol};

/// How a segment was searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LookupMethod {
    SuffixArray,
    Automaton,
    /// Some pattern has no part of fixed shape, so every tree is read.
    Everything,
}

#[derive(Debug)]
pub struct Regions {
    pub method: LookupMethod,
    /// In order.
    pub(super) hits: Vec<FragmentHit>,
    pub(super) labels: PatternLabels,
}

/// An occurrence of a fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FragmentHit {
    pub node: u32,
    /// How far above the node a match may begin.
    pub depth: u32,
}

/// Leads from the labels of a segment to those of the patterns.
#[derive(Debug)]
pub(super) struct PatternLabels {
    /// The number of the grammar's labels, which are the same on both sides.
    pub shared_labels: usize,
    /// The number of labels that the patterns have.
    pub all_labels: usize,
    /// The other labels that both sides have, by the segment's.
    pub by_segment_label: FxHashMap<Label, Label>,
}

impl PatternLabels {
    fn translate(&self, label: Label) -> Label {
        if label.index() < self.shared_labels {
            return label;
        }
        if let Some(&known) = self.by_segment_label.get(&label) {
            return known;
        }
        // Moved past all of the patterns' labels, it equals none of them and is still unique.
        label.moved_by(self.all_labels)
    }
}

impl Regions {
    /// Whether the tree with these nodes may hold a match.
    pub fn touch(&self, nodes: Range<u32>) -> bool {
        self.method == LookupMethod::Everything || !self.hits_within(nodes).is_empty()
    }

    fn hits_within(&self, nodes: Range<u32>) -> &[FragmentHit] {
        let start = self.hits.partition_point(|hit| hit.node < nodes.start);
        let end = self.hits.partition_point(|hit| hit.node < nodes.end);
        &self.hits[start..end]
    }

    /// The roots of subtrees that hold all matches of the tree with these nodes. The subtrees are
    /// apart and in order. `may_be_root` says which labels a match can have.
    pub fn roots(
        &self,
        view: SegmentView<'_>,
        nodes: Range<u32>,
        may_be_root: impl Fn(Label) -> bool,
    ) -> Vec<usize> {
        let tree_root = nodes.start as usize;
        if self.method == LookupMethod::Everything {
            return vec![tree_root];
        }
        let may_match = |&node: &usize| may_be_root(self.symbol(view, node).label);
        let mut climber = Climber::new(view, tree_root);
        let mut roots = Vec::new();
        for hit in self.hits_within(nodes) {
            if hit.depth as usize == Fragment::ANY_DEPTH {
                return vec![tree_root];
            }
            let ancestors = climber.ancestors(hit.node as usize);
            let within_reach = ancestors.take(hit.depth as usize + 1);
            if let Some(highest) = within_reach.filter(may_match).last() {
                roots.push(highest);
            }
        }
        roots.sort_unstable();
        roots.dedup_by(|inner, outer| *inner < view.after(*outer));
        roots
    }

    /// A node's symbol. Its label is the patterns' if they mention it, and else one that they do not
    /// have.
    pub fn symbol(&self, view: SegmentView<'_>, node: usize) -> Symbol {
        let meaning = view.meaning(view.symbols()[node]);
        Symbol {
            label: self.labels.translate(meaning.label),
            rank: meaning.rank,
        }
    }
}
