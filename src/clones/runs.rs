//! Runs of sibling units, and how to lengthen and compare them.

use std::cmp::Ordering;

use super::digest::{CloneUnit, Digest, DigestNode, NO_UNIT};
use super::group::CloneMember;

/// One or more siblings in a row, by the indices of the first and the last among a file's units.
#[derive(Clone, Copy, Debug)]
pub struct UnitRun {
    pub file: u32,
    pub first: u32,
    pub last: u32,
}

/// The digests of all files, in which runs are read.
#[derive(Clone, Copy)]
pub struct DigestedFiles<'a>(pub &'a [Digest]);

impl<'a> DigestedFiles<'a> {
    fn units(self, run: UnitRun) -> &'a [CloneUnit] {
        &self.0[run.file as usize].units
    }

    fn first_unit(self, run: UnitRun) -> &'a CloneUnit {
        &self.units(run)[run.first as usize]
    }

    fn last_unit(self, run: UnitRun) -> &'a CloneUnit {
        &self.units(run)[run.last as usize]
    }

    pub fn weight_of_last(self, run: UnitRun) -> u32 {
        self.last_unit(run).weight
    }

    /// The hash of the run's parent, if that is a unit.
    pub fn parent_hash(self, run: UnitRun) -> Option<u64> {
        let parent = self.units(run).get(self.first_unit(run).parent as usize)?;
        Some(parent.hash)
    }

    pub fn member(self, run: UnitRun) -> CloneMember {
        CloneMember {
            file: run.file as usize,
            span: self.first_unit(run).span.to(self.last_unit(run).span),
        }
    }

    pub fn node_count(self, run: UnitRun) -> usize {
        self.nodes(run).len()
    }

    fn nodes(self, run: UnitRun) -> &'a [DigestNode] {
        let first = self.first_unit(run).first_node as usize;
        let end = self.last_unit(run).end_node as usize;
        &self.0[run.file as usize].nodes[first..end]
    }

    /// The nodes of a run from the one with this index on, as they count in it.
    fn encoded(self, run: UnitRun, from: usize) -> impl Iterator<Item = DigestNode> {
        (from..)
            .zip(&self.nodes(run)[from..])
            .map(|(index, node)| node.within(index))
    }

    pub fn with_next(self, run: UnitRun) -> Option<UnitRun> {
        let last = self.last_unit(run).next;
        (last != NO_UNIT).then_some(UnitRun { last, ..run })
    }

    fn with_previous(self, run: UnitRun) -> Option<UnitRun> {
        let first = self.first_unit(run).previous;
        (first != NO_UNIT).then_some(UnitRun { first, ..run })
    }

    /// Orders two runs that are known to be equal up to their last units.
    fn compare(self, one: UnitRun, other: UnitRun) -> Ordering {
        let last = self.last_unit(one);
        let from = (last.first_node - self.first_unit(one).first_node) as usize;
        let by_hash = last.hash.cmp(&self.last_unit(other).hash);
        by_hash.then_with(|| self.encoded(one, from).cmp(self.encoded(other, from)))
    }

    /// Divides runs that are equal up to their last units into sets that are wholly equal. A run
    /// that equals no other is dropped.
    pub fn split(self, mut runs: Vec<UnitRun>) -> Vec<Vec<UnitRun>> {
        let is_equal = |one: &UnitRun, other: &UnitRun| self.compare(*one, *other).is_eq();
        if runs.len() > 1 && runs[1..].iter().all(|other| is_equal(&runs[0], other)) {
            return vec![runs];
        }
        // The sort is stable, so each set stays in the order of its places.
        runs.sort_by(|&one, &other| self.compare(one, other));
        runs.chunk_by(is_equal)
            .filter(|equal| equal.len() > 1)
            .map(Vec::from)
            .collect()
    }

    /// Whether these equal runs are still all equal with the unit before each.
    pub fn extend_left(self, runs: &[UnitRun]) -> bool {
        let Some(leader) = self.with_previous(runs[0]) else {
            return false;
        };
        runs[1..].iter().all(|&run| match self.with_previous(run) {
            Some(longer) => self.encoded(longer, 0).eq(self.encoded(leader, 0)),
            None => false,
        })
    }
}

/// Of runs that are in order, drops each that overlaps the last one kept.
pub fn without_overlaps(runs: &[UnitRun]) -> Vec<UnitRun> {
    let mut apart = runs.to_vec();
    apart.dedup_by(|later, earlier| later.file == earlier.file && later.first <= earlier.last);
    apart
}
