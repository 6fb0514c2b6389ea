//! Repeat classes over all files, and from them the repeated runs.
//!
//! The subtrees of one class are lengthened together, one statement at a time, and the set is split
//! wherever they part. A set that is about to split, and cannot be lengthened to the left, is a
//! group. Hashes only bring candidates together: nodes decide.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::digest::Digest;
use super::group::CloneGroup;
use super::runs::{DigestedFiles, UnitRun, without_overlaps};

/// From this many statements on, copies that overlap are followed no further. Otherwise a block of
/// one repeated statement would take quadratic time.
const LONG_RUN: usize = 100;

/// A unit of some file. Those with the same hash form a *class*.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HashedUnit {
    hash: u64,
    file: u32,
    index: u32,
}

impl HashedUnit {
    fn as_run(&self) -> UnitRun {
        UnitRun {
            file: self.file,
            first: self.index,
            last: self.index,
        }
    }
}

/// Runs that are copies of each other.
struct EqualRuns {
    /// In the order of their places.
    runs: Vec<UnitRun>,
    /// The units in each.
    statements: usize,
    /// The nodes outside imports in each.
    weight: u32,
    /// Code that repeats back to back has overlapping copies of every length. This says whether
    /// shorter ones have been reported, of which these are only an echo.
    is_echo: bool,
}

struct RepeatFinder<'a> {
    files: DigestedFiles<'a>,
    min_nodes: u32,
    /// The hashes of the classes whose subtrees are all copies of each other.
    uniform: FxHashSet<u64>,
    groups: Vec<CloneGroup>,
}

pub fn find_repeats(digests: &[Digest], min_nodes: u32) -> Vec<CloneGroup> {
    let files = DigestedFiles(digests);
    let units = units_by_hash(digests);
    let mut classes: Vec<_> = units
        .chunk_by(|one, other| one.hash == other.hash)
        .filter(|class| class.len() > 1)
        .collect();
    // The largest come first, so a class is known to be uniform before those inside it are seen.
    classes.sort_by_cached_key(|class| Reverse(files.node_count(class[0].as_run())));
    let mut finder = RepeatFinder {
        files,
        min_nodes,
        uniform: FxHashSet::default(),
        groups: Vec::new(),
    };
    for class in classes {
        finder.follow_class(class);
    }
    finder.groups
}

fn units_by_hash(digests: &[Digest]) -> Vec<HashedUnit> {
    let count = digests.iter().map(|digest| digest.units.len()).sum();
    let mut units = Vec::with_capacity(count);
    for (file, digest) in (0..).zip(digests) {
        for (index, unit) in (0..).zip(&digest.units) {
            let hash = unit.hash;
            units.push(HashedUnit { hash, file, index });
        }
    }
    units.sort_unstable();
    units
}

impl RepeatFinder<'_> {
    fn follow_class(&mut self, class: &[HashedUnit]) {
        let hash = class[0].hash;
        let runs: Vec<_> = class.iter().map(HashedUnit::as_run).collect();
        if self.is_inside_copies(&runs) {
            self.uniform.insert(hash);
            return;
        }
        let sets = self.files.split(runs);
        if matches!(&sets[..], [only] if only.len() == class.len()) {
            self.uniform.insert(hash);
        }
        for runs in sets {
            self.lengthen(runs);
        }
    }

    /// Whether the parents of these runs are all copies of each other. The runs then repeat only
    /// because their parents do, which has been found already.
    fn is_inside_copies(&self, runs: &[UnitRun]) -> bool {
        let Some(parent) = self.files.parent_hash(runs[0]) else {
            return false;
        };
        let has_that_parent = |&run: &UnitRun| self.files.parent_hash(run) == Some(parent);
        self.uniform.contains(&parent) && runs.iter().all(has_that_parent)
    }

    /// Follows equal units to the right for as long as any two agree, and reports where they part.
    fn lengthen(&mut self, runs: Vec<UnitRun>) {
        let files = self.files;
        let mut pending = vec![EqualRuns {
            weight: files.weight_of_last(runs[0]),
            runs,
            statements: 1,
            is_echo: false,
        }];
        while let Some(mut set) = pending.pop() {
            // A long set that extends to the left is followed from there too. Following it from
            // each of its statements would take quadratic time.
            if set.statements == LONG_RUN && files.extend_left(&set.runs) {
                continue;
            }
            let lengthened = set.runs.iter().filter_map(|&run| files.with_next(run));
            let longer_sets = files.split(lengthened.collect());
            if !all_go_on(&set, &longer_sets) && set.weight >= self.min_nodes {
                self.report(&mut set);
            }
            for mut runs in longer_sets {
                if set.statements >= LONG_RUN {
                    runs = without_overlaps(&runs);
                }
                if runs.len() > 1 {
                    pending.push(EqualRuns {
                        weight: set.weight + files.weight_of_last(runs[0]),
                        statements: set.statements + 1,
                        is_echo: set.is_echo,
                        runs,
                    });
                }
            }
        }
    }

    /// Makes a group of a set, unless another group says the same.
    fn report(&mut self, set: &mut EqualRuns) {
        let apart = without_overlaps(&set.runs);
        if apart.len() < 2 {
            return;
        }
        // A long set has lost its overlapping runs already, so it is taken to have had some.
        let overlaps = apart.len() < set.runs.len() || set.statements > LONG_RUN;
        let is_repetition = overlaps && apart.windows(2).any(|pair| pair[0].file == pair[1].file);
        if (is_repetition && set.is_echo) || self.files.extend_left(&set.runs) {
            return;
        }
        set.is_echo |= overlaps;
        self.groups.push(CloneGroup {
            nodes: set.weight,
            members: apart.iter().map(|&run| self.files.member(run)).collect(),
        });
    }
}

/// Whether all runs of a set are still copies when they are one unit longer. A run that would reach
/// into the next ends here, just as one that differs does.
fn all_go_on(set: &EqualRuns, longer_sets: &[Vec<UnitRun>]) -> bool {
    match longer_sets {
        [only] => without_overlaps(only).len() == set.runs.len(),
        _ => false,
    }
}
