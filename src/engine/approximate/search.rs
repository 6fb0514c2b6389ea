//! The search of a tree for near matches: where to start, and which results to keep.

use std::collections::BTreeSet;

use super::aligner::{Aligner, Leniency};
use super::alignment::Alignment;
use super::edit::NearMatch;
use super::memory::AlignmentMemory;
use super::prepared::Prepared;
use super::subject::Subject;
use crate::limit::NEAR_STEPS;
use crate::tree::{Label, LinearTree, Position, Run, Term, TermId, TreePattern};

/// A node gets this many further steps for each term and child, so that work which is linear in the
/// children is never too much.
const STEPS_PER_TERM_AND_CHILD: usize = 4;

/// The search for one pattern in one tree.
pub struct NearSearch<'a> {
    aligner: Aligner<'a>,
}

impl<'a> NearSearch<'a> {
    pub fn new(pattern: &'a TreePattern, prepared: &'a Prepared, subject: Subject<'a>) -> Self {
        let aligner = Aligner {
            pattern,
            prepared,
            subject,
            memory: AlignmentMemory::default(),
            steps: 0,
            steps_allowed: 0,
        };
        Self { aligner }
    }

    /// Every near match. The error is the place that is too much work.
    pub fn all(&mut self) -> Result<Vec<NearMatch>, Position> {
        let pattern = self.aligner.pattern;
        let prepared = self.aligner.prepared;
        let subject = self.aligner.subject;
        let tree = subject.tree;
        let root = pattern.root();
        // A synonym can stand for a required leaf, so counting the leaves could lose a match.
        let leaf_sums = if subject.synonyms.is_empty() {
            prepared.leaf_sums(tree)
        } else {
            None
        };

        let mut found = Vec::new();
        for node in tree.nodes() {
            let subtree = node..tree.after(node);
            if !prepared.admits(root, subject.sizes, leaf_sums.as_ref(), &subtree) {
                continue;
            }
            let steps_per_child = STEPS_PER_TERM_AND_CHILD * pattern.terms().len();
            let child_count = tree.rank(node) as usize;
            self.aligner.steps = 0;
            self.aligner.steps_allowed = NEAR_STEPS.get() + steps_per_child * child_count;
            match pattern.run() {
                Some(run) => found.extend(self.among_children(node, run)?),
                None => found.extend(self.nearest(root, node, Some(subtree.end))?),
            }
        }
        Ok(found)
    }

    /// The nearest match of `term` that begins at `start`, is not empty, and ends at `required_end`
    /// if one is given.
    fn nearest(
        &mut self,
        term: TermId,
        start: Position,
        required_end: Option<Position>,
    ) -> Result<Option<NearMatch>, Position> {
        let aligner = &mut self.aligner;
        let mut ends = Vec::new();
        aligner.memory.clear();
        aligner.apply(term, Alignment::starting(start), Leniency::Edits, &mut ends);
        if aligner.is_exhausted() {
            return Err(start);
        }
        if let Some(required_end) = required_end {
            ends.retain(|end| end.at == required_end);
        }
        let Some(cheapest) = ends.into_iter().min_by_key(|end| end.cost) else {
            return Ok(None);
        };
        if cheapest.at <= start {
            return Ok(None);
        }
        let hole_count = aligner.pattern.hole_count();
        Ok(Some(aligner.memory.near_match(start, cheapest, hole_count)))
    }

    /// The nearest run of siblings from each child of `node`.
    fn among_children(&mut self, node: Position, run: Run) -> Result<Vec<NearMatch>, Position> {
        let tree = self.aligner.subject.tree;
        if !may_hold_run(self.aligner.pattern, tree.label(node)) {
            return Ok(Vec::new());
        }
        let required_end = run.to_last_child.then(|| tree.jump(node));
        let mut found = Vec::new();
        for start in tree.children(node) {
            found.extend(self.nearest(run.body, start, required_end)?);
            if run.from_first_child {
                break;
            }
        }
        Ok(without_echoes(tree, found))
    }
}

/// Whether a run pattern looks among the children of nodes with this label.
fn may_hold_run(pattern: &TreePattern, parent: Label) -> bool {
    let ways = pattern[pattern.root()].operands();
    ways.iter()
        .any(|&way| matches!(pattern[way], Term::Node { label, .. } if label == parent))
}

/// Sorts runs among one node's children by distance, and drops each that overlaps a nearer one: it
/// is the same match again, with siblings added or left out.
fn without_echoes(tree: &LinearTree, mut found: Vec<NearMatch>) -> Vec<NearMatch> {
    found.sort_by_key(NearMatch::distance);
    let mut kept = Vec::new();
    let mut taken = BTreeSet::new();
    for equally_near in found.chunk_by(|one, other| one.distance() == other.distance()) {
        let first_new = kept.len();
        for near in equally_near {
            if taken.range(near.binding.run.clone()).next().is_none() {
                kept.push(near.clone());
            }
        }
        // Equally near runs may overlap. They are in order, so each sibling is taken only once.
        let mut taken_up_to = Position::ROOT;
        for near in &kept[first_new..] {
            let run = &near.binding.run;
            taken.extend(tree.siblings(run.start.max(taken_up_to)..run.end));
            taken_up_to = taken_up_to.max(run.end);
        }
    }
    kept
}
