//! The state of a backtracking search: its goals, what it has decided, and how to undo that.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::{Goal, GoalLink};
use super::miss::FurthestMisses;
use super::skips::Skips;
use crate::engine::binding::{Binding, Captures};
use crate::tree::{HoleId, PartId, Position, RepeatClass, TermId, TreePattern};

/// Where the search stands.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SearchCursor {
    /// The index of the next goal.
    pub link: usize,
    pub at: Position,
    /// The epoch changes whenever a repeated hole is bound, since that changes what can follow.
    pub epoch: u64,
    /// Whether a loop was passed in this epoch. If not, only one way leads here, so a visit need
    /// not be noted.
    pub looped: bool,
    /// How many nodes of the pattern have agreed so far.
    pub agreed: u32,
}

/// Something that the search has decided, and takes back when it backtracks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    Bound(HoleId),
    Unsaid(PartId, Range<Position>),
    /// A member of an unordered term has taken this child.
    Picked(Position),
}

/// A way that is left to try, with the lengths to which the stacks are cut back before that.
#[derive(Debug)]
pub(super) struct ChoicePoint {
    resume: SearchCursor,
    links: usize,
    decisions: usize,
}

/// A loop at a position, with all that decides whether the search can succeed from there.
#[derive(Debug, PartialEq, Eq, Hash)]
struct LoopVisit {
    term: TermId,
    /// The serial number of the goals that follow the loop.
    future: u64,
    at: Position,
    epoch: u64,
}

/// All that a search changes. It is kept from node to node, to reuse its memory.
#[derive(Debug, Default)]
pub(super) struct SearchState {
    pub cursor: SearchCursor,
    links: Vec<GoalLink>,
    pub choices: Vec<ChoicePoint>,
    pub decisions: Vec<Decision>,
    pub captures: Captures,
    /// The captures that the caller has fixed beforehand.
    pub given: Captures,
    /// A visit that recurs has failed before, or else the search would have ended.
    visits: FxHashSet<LoopVisit>,
    /// Whether a repeated hole stands in each term. The list is empty if no hole is repeated.
    holds_repeated_hole: Vec<bool>,
    last_serial: u64,
    /// The epoch that follows another when a hole is bound to code of a class.
    epochs: FxHashMap<(u64, HoleId, RepeatClass), u64>,
    pub skips: Skips,
    /// The state for trying one term by itself.
    pub inner: Option<Box<Self>>,
    pub steps: usize,
    pub misses: FurthestMisses,
}

impl SearchState {
    /// This bounds the memory. Forgetting visits costs time, but loses no match.
    const MOST_VISITS: usize = 1 << 21;

    /// The unit tests have small trees, and must try both ways to search.
    const LONG_SEARCH: usize = if cfg!(test) { 8 } else { 20_000 };

    /// Gets ready to search for `pattern` at another node.
    pub fn reset(&mut self, pattern: &TreePattern) {
        self.cursor = SearchCursor::default();
        self.steps = 0;
        self.given.clear();
        self.misses.clear();
        self.links.clear();
        self.forget_visits();
        self.skips.clear();
        if !self.epochs.is_empty() {
            self.epochs = FxHashMap::default();
        }
        self.holds_repeated_hole.clear();
        if !pattern.is_nonlinear() {
            return;
        }
        for term in pattern.ids() {
            let mut operands = pattern[term].operands().iter();
            let holds = pattern.repeated_hole(term).is_some()
                || operands.any(|&operand| self.holds_repeated_hole(operand));
            self.holds_repeated_hole.push(holds);
        }
    }

    /// Starts an attempt at `start`, with the goals from `first_goal` on. Earlier visits are kept.
    pub fn restart(&mut self, pattern: &TreePattern, first_goal: usize, start: Position) {
        self.links.truncate(first_goal + 1);
        self.choices.clear();
        self.decisions.clear();
        self.captures.clone_from(&self.given);
        self.captures.resize(pattern.hole_count(), None);
        self.cursor = SearchCursor {
            link: first_goal,
            at: start,
            epoch: 0,
            // A run is tried from each child, which is a loop of its own.
            looped: pattern.run().is_some(),
            agreed: 0,
        };
    }

    pub fn holds_repeated_hole(&self, term: TermId) -> bool {
        self.holds_repeated_hole.get(term.index()) == Some(&true)
    }

    /// Puts `goal` before the present goals.
    pub fn push(&mut self, goal: Goal) {
        let serial = self.fresh_serial();
        self.links.push(GoalLink {
            goal,
            next: self.cursor.link,
            serial,
        });
        self.cursor.link = self.links.len() - 1;
    }

    /// Puts the goals to match `terms` in order before the present goals.
    pub fn push_all(&mut self, terms: &[TermId]) {
        for &term in terms.iter().rev() {
            self.push(Goal::Match(term));
        }
    }

    pub fn next_goal(&self) -> Goal {
        self.links[self.cursor.link].goal
    }

    pub fn take_goal(&mut self) -> Goal {
        let link = self.links[self.cursor.link];
        self.cursor.link = link.next;
        link.goal
    }

    /// Leaves a choice point: if the present way fails, `goal` is tried at `at`, followed by the
    /// present goals.
    pub fn or_else(&mut self, at: Position, goal: Goal) {
        let present = self.cursor;
        self.push(goal);
        self.choices.push(ChoicePoint {
            resume: SearchCursor { at, ..self.cursor },
            links: self.links.len(),
            decisions: self.decisions.len(),
        });
        self.cursor = present;
    }

    /// Goes back to the latest choice point. Returns false if there is none.
    pub fn backtrack(&mut self) -> bool {
        let Some(choice) = self.choices.pop() else {
            return false;
        };
        for decision in self.decisions.drain(choice.decisions..) {
            if let Decision::Bound(hole) = decision {
                self.captures[hole.0] = None;
            }
        }
        self.links.truncate(choice.links);
        self.cursor = choice.resume;
        true
    }

    pub fn begin_epoch(&mut self) {
        self.cursor.epoch = self.fresh_serial();
        self.cursor.looped = false;
    }

    /// Like `begin_epoch`, but equal code leads to the same epoch, so that what has failed once is
    /// not tried again. The search may have been in that epoch before, so every visit must be noted.
    pub fn begin_shared_epoch(&mut self, hole: HoleId, class: RepeatClass) {
        if self.epochs.len() >= Self::MOST_VISITS {
            self.epochs.clear();
        }
        let fresh = self.fresh_serial();
        let key = (self.cursor.epoch, hole, class);
        self.cursor.epoch = *self.epochs.entry(key).or_insert(fresh);
        self.cursor.looped = true;
    }

    /// Whether the search has run so long that tables of the whole tree pay.
    pub fn is_long(&self) -> bool {
        self.steps >= Self::LONG_SEARCH
    }

    /// Notes that the loop `term` stands here. Returns false if it has done so before, with the same
    /// goals and the same repeated holes.
    pub fn visit(&mut self, term: TermId) -> bool {
        if self.visits.len() >= Self::MOST_VISITS {
            self.visits.clear();
        }
        if !self.cursor.looped {
            return true;
        }
        self.visits.insert(LoopVisit {
            term,
            future: self.links[self.cursor.link].serial,
            at: self.cursor.at,
            epoch: self.cursor.epoch,
        })
    }

    /// The table is replaced, because clearing it costs its capacity, which one hard node may have
    /// made large.
    pub fn forget_visits(&mut self) {
        if !self.visits.is_empty() {
            self.visits = FxHashSet::default();
        }
    }

    /// The match from `start` up to the cursor.
    pub fn binding(&self, start: Position) -> Binding {
        let mut unsaid = Vec::new();
        for decision in &self.decisions {
            if let Decision::Unsaid(part, run) = decision {
                unsaid.push((*part, run.clone()));
            }
        }
        Binding {
            run: start..self.cursor.at,
            captures: self.captures.clone(),
            unsaid,
        }
    }

    fn fresh_serial(&mut self) -> u64 {
        self.last_serial += 1;
        self.last_serial
    }
}
