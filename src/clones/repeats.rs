//! Repeat classes over all files, and from them the repeated runs.
//!
//! The subtrees of one class are lengthened together, one statement at a time, and the set is split
//! wherever they part. A set that is about to split, and cannot be lengthened to the left, is a
//! group. Hashes only bring candidates together: nodes decide.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashSet;

use super::digest::{Digest, NONE, Node, Start};
use super::{Group, Member};

/// From this many statements on, copies that overlap are followed no further. Otherwise a block of
/// one repeated statement would take quadratic time.
const LONG: usize = 100;

/// A run of siblings, by the indices of its first and its last start.
#[derive(Clone, Copy, Debug)]
struct Copy {
    file: u32,
    first: u32,
    last: u32,
}

/// Equal runs, in order.
struct Set {
    copies: Vec<Copy>,
    statements: usize,
    weight: u32,
    /// Whether a shorter run has been reported for the repetition that makes these overlap.
    is_echo: bool,
}

struct Finder<'a> {
    files: &'a [Digest],
    min_nodes: u32,
    groups: Vec<Group>,
}

pub fn find(files: &[Digest], min_nodes: u32) -> Vec<Group> {
    let mut finder = Finder {
        files,
        min_nodes,
        groups: Vec::new(),
    };
    let mut all: Vec<(u64, u32, u32)> =
        Vec::with_capacity(files.iter().map(|file| file.starts.len()).sum());
    for (file, digest) in (0..).zip(files) {
        all.extend(
            (0..)
                .zip(&digest.starts)
                .map(|(index, start)| (start.hash, file, index)),
        );
    }
    all.sort_unstable();
    let copy = |&(_, file, index): &(u64, u32, u32)| Copy {
        file,
        first: index,
        last: index,
    };
    let mut classes: Vec<_> = all
        .chunk_by(|one, other| one.0 == other.0)
        .filter(|class| class.len() > 1)
        .collect();
    classes.sort_by_cached_key(|class| Reverse(finder.nodes(copy(&class[0])).len()));
    // The hashes whose subtrees are all copies of each other. What is inside those is no news.
    let mut uniform = FxHashSet::default();
    for class in classes {
        let (hash, copies): (_, Vec<_>) = (class[0].0, class.iter().map(copy).collect());
        let around = |copy: &Copy| {
            files[copy.file as usize]
                .starts
                .get(finder.start(copy.file, copy.first).parent as usize)
        };
        let outer = around(&copies[0])
            .map(|outer| outer.hash)
            .filter(|outer| uniform.contains(outer));
        let is_inside = outer.is_some()
            && copies
                .iter()
                .all(|copy| around(copy).map(|outer| outer.hash) == outer);
        let sets = if is_inside {
            Vec::new()
        } else {
            finder.split(copies)
        };
        if is_inside || matches!(&sets[..], [only] if only.len() == class.len()) {
            uniform.insert(hash);
        }
        sets.into_iter().for_each(|copies| finder.lengthen(copies));
    }
    finder.groups
}

impl Finder<'_> {
    fn start(&self, file: u32, index: u32) -> &Start {
        &self.files[file as usize].starts[index as usize]
    }

    fn nodes(&self, copy: Copy) -> &[Node] {
        let [first, end] = [
            self.start(copy.file, copy.first).nodes[0],
            self.start(copy.file, copy.last).nodes[1],
        ];
        &self.files[copy.file as usize].nodes[first as usize..end as usize]
    }

    /// The nodes of a copy from the one with this index on, as they count in it.
    fn encoded(&self, copy: Copy, from: usize) -> impl Iterator<Item = Node> {
        (from..)
            .zip(&self.nodes(copy)[from..])
            .map(|(index, node)| node.within(index))
    }

    /// For copies that are equal but for their last statements.
    fn compare(&self, one: Copy, other: Copy) -> Ordering {
        let last = |copy: Copy| self.start(copy.file, copy.last);
        let from = (last(one).nodes[0] - self.start(one.file, one.first).nodes[0]) as usize;
        last(one)
            .hash
            .cmp(&last(other).hash)
            .then_with(|| self.encoded(one, from).cmp(self.encoded(other, from)))
    }

    /// The sets of two or more that are equal.
    fn split(&self, mut copies: Vec<Copy>) -> Vec<Vec<Copy>> {
        let is_equal = |one: &Copy, other: &Copy| self.compare(*one, *other).is_eq();
        if copies.len() > 1 && copies[1..].iter().all(|other| is_equal(&copies[0], other)) {
            return vec![copies];
        }
        copies.sort_by(|&one, &other| self.compare(one, other));
        copies
            .chunk_by(is_equal)
            .filter(|equal| equal.len() > 1)
            .map(Vec::from)
            .collect()
    }

    fn extends_left(&self, copies: &[Copy]) -> bool {
        let longer = |copy: &Copy| {
            Some(Copy {
                first: self.start(copy.file, copy.first).previous,
                ..*copy
            })
            .filter(|copy| copy.first != NONE)
        };
        let Some(leader) = longer(&copies[0]) else {
            return false;
        };
        copies[1..].iter().all(|copy| {
            longer(copy).is_some_and(|copy| self.encoded(copy, 0).eq(self.encoded(leader, 0)))
        })
    }

    fn without_overlaps(&self, copies: &[Copy]) -> Vec<Copy> {
        let mut apart = copies.to_vec();
        apart.dedup_by(|later, earlier| later.file == earlier.file && later.first <= earlier.last);
        apart
    }

    fn lengthen(&mut self, copies: Vec<Copy>) {
        let weight =
            |this: &Self, copies: &[Copy]| this.start(copies[0].file, copies[0].last).weight;
        let mut pending = vec![Set {
            weight: weight(self, &copies),
            copies,
            statements: 1,
            is_echo: false,
        }];
        while let Some(mut set) = pending.pop() {
            if set.statements == LONG && self.extends_left(&set.copies) {
                continue;
            }
            let longer = self.split(
                (set.copies.iter().map(|&copy| Copy {
                    last: self.start(copy.file, copy.last).next,
                    ..copy
                }))
                .filter(|copy| copy.last != NONE)
                .collect(),
            );
            // A copy that would run into the next ends here as much as one that differs.
            let goes_on = matches!(&longer[..], [only] if self.without_overlaps(only).len() == set.copies.len());
            if !goes_on && set.weight >= self.min_nodes {
                self.report(&mut set);
            }
            for copies in longer {
                let copies = if set.statements >= LONG {
                    self.without_overlaps(&copies)
                } else {
                    copies
                };
                if copies.len() > 1 {
                    pending.push(Set {
                        weight: set.weight + weight(self, &copies),
                        statements: set.statements + 1,
                        is_echo: set.is_echo,
                        copies,
                    });
                }
            }
        }
    }

    fn report(&mut self, set: &mut Set) {
        let apart = self.without_overlaps(&set.copies);
        let overlaps = apart.len() < set.copies.len() || set.statements > LONG;
        let is_repetition = overlaps && apart.windows(2).any(|pair| pair[0].file == pair[1].file);
        if apart.len() < 2 || (is_repetition && set.is_echo) || self.extends_left(&set.copies) {
            return;
        }
        set.is_echo |= overlaps;
        let member = |copy: &Copy| Member {
            file: copy.file as usize,
            span: self
                .start(copy.file, copy.first)
                .span
                .to(self.start(copy.file, copy.last).span),
        };
        self.groups.push(Group {
            nodes: set.weight,
            members: apart.iter().map(member).collect(),
        });
    }
}
