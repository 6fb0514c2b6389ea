//! The single moves of an alignment: making an edit, passing extra code, and filling a hole.

use std::ops::Range;

use super::alignment::{Alignment, LeastCosts, merge};
use super::edit::{Change, Edit};
use super::memory::AlignmentMemory;
use super::prepared::Prepared;
use super::subject::Subject;
use crate::tree::{HoleId, Label, Position, TermId, TreePattern};

/// How closely the code must follow a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leniency {
    /// Any edit within the tolerance is allowed.
    Edits,
    /// As `Edits`, but the term's guard has failed, which counts as another label.
    Refused,
    /// No edit is allowed. A free part is there as the language has it, or not at all.
    Exact,
}

/// Extends alignments of one pattern with one tree, and counts the work.
pub(super) struct Aligner<'a> {
    pub pattern: &'a TreePattern,
    pub prepared: &'a Prepared,
    pub subject: Subject<'a>,
    pub memory: AlignmentMemory,
    /// The steps taken at the present node.
    pub steps: usize,
    pub steps_allowed: usize,
}

impl Aligner<'_> {
    pub fn is_exhausted(&self) -> bool {
        self.steps + self.memory.event_count() > self.steps_allowed
    }

    pub fn is_comma(&self, label: Label) -> bool {
        Some(label) == self.prepared.separator
    }

    /// The alignment with one more edit, if that is within the tolerance.
    fn edit(&mut self, alignment: Alignment, edit: Edit) -> Option<Alignment> {
        if alignment.cost + edit.cost > self.prepared.tolerance.distance {
            return None;
        }
        Some(self.memory.edited(alignment, edit))
    }

    /// The alignment in which the node at its position has another label than `term`. It stays at
    /// that node.
    pub fn relabelled(&mut self, term: TermId, alignment: Alignment) -> Option<Alignment> {
        let edit = Edit {
            change: Change::Relabelled(term),
            cost: 1,
            run: alignment.at..self.subject.tree.after(alignment.at),
        };
        self.edit(alignment, edit)
    }

    /// The alignment in which the code has nothing for `term`.
    pub fn missing(&mut self, term: TermId, alignment: Alignment) -> Option<Alignment> {
        let edit = Edit {
            change: Change::Missing(term),
            cost: self.prepared.measures[term.index()].stated_size.max(1),
            run: alignment.at..alignment.at,
        };
        self.edit(alignment, edit)
    }

    /// The alignments, and those that take further siblings as extra.
    pub fn with_extras(&mut self, mut all: Vec<Alignment>, leniency: Leniency) -> Vec<Alignment> {
        let tree = self.subject.tree;
        let distance = self.prepared.tolerance.distance;
        let is_stuck = |one: &Alignment| one.cost == distance || !tree.is_node(one.at);
        if leniency == Leniency::Exact || all.iter().all(is_stuck) {
            return all;
        }
        let mut least = LeastCosts::new();
        // The list is also the queue: a new alignment may take further extras in its turn.
        let mut index = 0;
        while let Some(&alignment) = all.get(index) {
            index += 1;
            if !tree.is_node(alignment.at) {
                continue;
            }
            for end in self.ends_of_extra(alignment.at).into_iter().flatten() {
                let run = alignment.at..end;
                let cost = self.subject.sizes.cost(&run);
                let moved = alignment.to(end);
                let total = moved.cost + cost;
                if total <= distance && least.lower(moved.prospect(), total) {
                    let change = Change::Extra;
                    all.push(self.memory.edited(moved, Edit { change, cost, run }));
                }
            }
        }
        merge(&mut all);
        all
    }

    /// Where one extra that begins at `node` can end: after the node, and also after the next if
    /// the two are an element and a comma.
    fn ends_of_extra(&self, node: Position) -> [Option<Position>; 2] {
        let tree = self.subject.tree;
        let next = tree.after(node);
        let is_pair = tree.is_node(next)
            && self.is_comma(tree.label(node)) != self.is_comma(tree.label(next));
        [Some(next), is_pair.then(|| tree.after(next))]
    }

    /// The alignments after `term`, a hole for any run. For each start the shortest run comes first.
    pub fn many(
        &mut self,
        term: TermId,
        starts: &[Alignment],
        leniency: Leniency,
    ) -> Vec<Alignment> {
        let tree = self.subject.tree;
        // What can follow a repeated run depends on where it began.
        let may_merge = starts.len() > 1 && self.pattern.repeated_hole(term).is_none();
        let mut least = LeastCosts::new();
        let mut ends = Vec::new();
        for &start in starts {
            let mut end = start.at;
            loop {
                self.steps += 1;
                if self.is_exhausted() {
                    break;
                }
                if may_merge && !least.lower(start.to(end).prospect(), start.cost) {
                    break;
                }
                self.fill_hole(term, start, end, leniency, &mut ends);
                if !tree.is_node(end) {
                    break;
                }
                end = tree.after(end);
            }
        }
        ends
    }

    /// Appends the alignments in which the hole of `term` takes the code from `start` up to `end`.
    pub fn fill_hole(
        &mut self,
        term: TermId,
        start: Alignment,
        end: Position,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let code = start.at..end;
        let moved = start.to(end);
        match self.pattern[term].hole() {
            None => ends.push(moved),
            Some(hole) if self.pattern.is_repeated(hole) => {
                self.fill_repeated_hole(term, hole, moved, code, leniency, ends);
            }
            Some(hole) => ends.push(self.memory.captured(moved, hole, code)),
        }
    }

    fn fill_repeated_hole(
        &mut self,
        term: TermId,
        hole: HoleId,
        mut alignment: Alignment,
        code: Range<Position>,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let is_last_use = self.prepared.last_uses[hole.0] == Some(term);
        if let Some(earlier) = self.memory.code_of(alignment, hole) {
            // Alignments that differ only in code that no longer matters can be merged.
            if is_last_use {
                alignment = self.memory.unbound(alignment, hole);
            }
            if self.may_be_equal(&earlier, &code) {
                ends.push(alignment);
                return;
            }
        } else if is_last_use {
            ends.push(self.memory.captured(alignment, hole, code));
            return;
        } else {
            let bound = self.memory.bound(alignment, hole, code.clone());
            ends.push(self.memory.captured(bound, hole, code.clone()));
        }
        // This use may be the odd one out. If the hole is still free, a later use then binds it.
        if leniency != Leniency::Exact {
            let edit = Edit {
                change: Change::Unequal(term),
                cost: 1,
                run: code,
            };
            ends.extend(self.edit(alignment, edit));
        }
    }

    fn may_be_equal(&self, one: &Range<Position>, other: &Range<Position>) -> bool {
        let Subject { tree, has_gap, .. } = self.subject;
        let is_partial = |code| tree.span_of_run(code).is_some_and(has_gap);
        tree.equal_runs(one, other) || is_partial(one) || is_partial(other)
    }
}
