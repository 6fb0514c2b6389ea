//! The backtracking search: what each goal and each term does at the cursor.
//!
//! A method that returns `bool` says whether the search can go on. After false it backtracks.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::goal::Goal;
use super::miss::Miss;
use super::skips::class_of_single;
use super::state::{Decision, SearchState};
use crate::engine::binding::{Binding, Captures};
use crate::tree::{GuardId, HoleId, LinearTree, Position, Term, TermId, TreePattern};

const STEPS_OF_BINDING: usize = 100;

/// The search at one node has reached its limit. It has one because matching repeated holes is
/// NP-complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooMuchWork;

/// The search for one pattern at one node.
pub(super) struct BindingSearch<'a> {
    pub state: &'a mut SearchState,
    pub pattern: &'a TreePattern,
    pub tree: &'a LinearTree,
    pub guard: &'a dyn Fn(GuardId, Position) -> bool,
    pub step_limit: usize,
}

impl BindingSearch<'_> {
    /// Sets the goals to match the pattern, or its run, and then to `finish`. Returns the index of
    /// the first. Every start shares them, so what failed from one is not tried from the next.
    pub fn set_goals(&mut self, finish: Goal) -> usize {
        let term = match self.pattern.run() {
            Some(run) => run.body,
            None => self.pattern.root(),
        };
        self.state.push(finish);
        match &self.pattern[term] {
            Term::Sequence(terms) => self.state.push_all(terms),
            _ => self.state.push(Goal::Match(term)),
        }
        self.state.cursor.link
    }

    /// The first match that begins at `start`.
    pub fn attempt(
        &mut self,
        first_goal: usize,
        start: Position,
    ) -> Result<Option<Binding>, TooMuchWork> {
        self.state.restart(self.pattern, first_goal, start);
        if !self.run_to_match()? {
            return Ok(None);
        }
        // The visits on the way to this match did not fail, so the next start must be free to
        // repeat them.
        self.state.forget_visits();
        Ok(Some(self.state.binding(start)))
    }

    /// The matches that begin at `start`: the first for each way to bind the repeated holes.
    pub fn attempt_all(
        &mut self,
        first_goal: usize,
        start: Position,
    ) -> Result<Vec<Binding>, TooMuchWork> {
        self.state.restart(self.pattern, first_goal, start);
        let mut bindings = Vec::new();
        let mut seen = FxHashSet::default();
        while self.run_to_match()? {
            let binding = self.state.binding(start);
            // A binding takes memory, so it counts for many steps.
            self.state.steps += STEPS_OF_BINDING;
            if seen.insert(self.repeated_captures()) {
                bindings.push(binding);
            }
            if !self.pattern.is_nonlinear() || !self.state.backtrack() {
                break;
            }
        }
        if !bindings.is_empty() {
            self.state.forget_visits();
        }
        Ok(bindings)
    }

    fn repeated_captures(&self) -> Captures {
        let captures = self.state.captures.iter().enumerate();
        let repeated = captures.filter(|&(hole, _)| self.pattern.is_repeated(HoleId(hole)));
        repeated.map(|(_, run)| run.clone()).collect()
    }

    /// Pursues goals until the last is reached, or no way is left.
    fn run_to_match(&mut self) -> Result<bool, TooMuchWork> {
        loop {
            self.state.steps += 1;
            if self.state.steps > self.step_limit {
                return Err(TooMuchWork);
            }
            let goal = self.state.take_goal();
            let at = self.state.cursor.at;
            let agreed = self.state.cursor.agreed;
            if !self.pursue(goal) {
                self.note_miss(goal, at, agreed);
                if !self.state.backtrack() {
                    return Ok(false);
                }
            } else if let Goal::Finish { .. } = goal {
                return Ok(true);
            }
        }
    }

    fn note_miss(&mut self, failed: Goal, at: Position, agreed: u32) {
        let wanted = match failed {
            Goal::Match(term) => Some(term),
            Goal::Close { .. } => None,
            _ => return,
        };
        self.state.misses.note(Miss { at, wanted, agreed });
    }

    fn pursue(&mut self, goal: Goal) -> bool {
        let at = self.state.cursor.at;
        match goal {
            Goal::Match(term) => self.begin(term),
            Goal::Way(choice, index) => self.try_way(choice, index),
            Goal::Lengthen(term, start) => self.end_or_lengthen(term, start),
            Goal::Pick(pick) => self.pick(pick),
            Goal::BeginPicks(term, node) => self.begin_picks(term, node),
            Goal::Seek(term, bar) => self.seek(term, bar),
            Goal::SkipTo(bar) => {
                self.state.cursor.at = bar;
                true
            }
            Goal::Close {
                bar,
                choices,
                settles,
            } => {
                if at != bar {
                    return false;
                }
                if settles {
                    self.state.choices.truncate(choices);
                }
                self.state.cursor.at = bar.next();
                true
            }
            Goal::Record(part, start) => {
                if start < at {
                    self.state.decisions.push(Decision::Unsaid(part, start..at));
                }
                true
            }
            Goal::Finish { at_bar } => !at_bar || !self.tree.is_node(at),
        }
    }

    /// Begins to match `term` at the cursor, and leaves the rest of it as goals.
    fn begin(&mut self, term: TermId) -> bool {
        let tree = self.tree;
        let at = self.state.cursor.at;
        match self.pattern[term] {
            Term::Node {
                label,
                ref children,
            } => {
                if tree.label(at) != label {
                    return false;
                }
                self.enter(term);
                self.state.push_all(children);
            }
            Term::Unordered {
                label,
                ref terms,
                lead,
                ..
            } => {
                if tree.label(at) != label {
                    return false;
                }
                self.enter(term);
                self.state.push(Goal::BeginPicks(term, at));
                self.state.push_all(&terms[..lead]);
            }
            Term::Holding { label, ref members } => {
                if !tree.is_node(at) || label.is_some_and(|label| label != tree.label(at)) {
                    return false;
                }
                self.enter(term);
                self.push_seeks(term, members, tree.jump(at));
            }
            Term::One(hole) => {
                let is_subtree = tree.is_node(at) && !tree.label(at).is_token();
                return is_subtree && self.capture(hole, at..tree.after(at));
            }
            Term::Nothing(hole) => return self.capture(hole, at..at),
            Term::Many(hole) => return self.begin_many(term, hole),
            Term::Repeat(inner) => return self.begin_repeat(term, inner),
            Term::Sequence(ref terms) => self.state.push_all(terms),
            Term::Choice(_) => self.state.push(Goal::Way(term, 0)),
            Term::Guarded(guard, inner) => {
                if !tree.is_node(at) || !(self.guard)(guard, at) {
                    return false;
                }
                self.state.push(Goal::Match(inner));
            }
            Term::Unsaid(part, inner) => {
                self.state.push(Goal::Record(part, at));
                self.state.push(Goal::Match(inner));
            }
        }
        true
    }

    /// Steps into the node at the cursor, and leaves the goal to close it.
    fn enter(&mut self, term: TermId) {
        let node = self.state.cursor.at;
        self.state.push(Goal::Close {
            bar: self.tree.jump(node),
            choices: self.state.choices.len(),
            settles: !self.state.holds_repeated_hole(term),
        });
        self.state.cursor.at = node.next();
        self.state.cursor.agreed += 1;
    }

    fn try_way(&mut self, choice: TermId, index: usize) -> bool {
        let ways = self.pattern[choice].operands();
        let Some(&way) = ways.get(index) else {
            return false;
        };
        if index + 1 < ways.len() {
            let at = self.state.cursor.at;
            self.state.or_else(at, Goal::Way(choice, index + 1));
        }
        self.state.push(Goal::Match(way));
        true
    }

    /// Begins a hole for any run. Where only one end is possible, no other is tried.
    fn begin_many(&mut self, term: TermId, hole: Option<HoleId>) -> bool {
        let at = self.state.cursor.at;
        if let Some(bound) = hole
            && let Some(first) = &self.state.captures[bound.0]
        {
            // Equal code has as many symbols, and symbols that are equal to a run's are a run.
            let length = first.end.index() - first.start.index();
            let end = Position::at(at.index() + length);
            return end <= self.tree.end() && self.capture(hole, at..end);
        }
        if let Goal::Close { bar, .. } = self.state.next_goal() {
            return self.capture(hole, at..bar);
        }
        self.end_or_lengthen(term, at)
    }

    /// Ends the run from `start` at the cursor, and leaves the choice to take one more sibling.
    fn end_or_lengthen(&mut self, term: TermId, start: Position) -> bool {
        if self.state.is_long() {
            self.state.cursor.at = self.next_possible_end();
        }
        let at = self.state.cursor.at;
        // What can follow a repeated run depends on where it began, which a visit does not record.
        let is_repeated = self.pattern.repeated_hole(term).is_some();
        if !is_repeated && !self.state.visit(term) {
            return false;
        }
        if self.tree.is_node(at) {
            let longer = self.tree.after(at);
            self.state.or_else(longer, Goal::Lengthen(term, start));
        }
        self.state.cursor.looped = true;
        self.capture(self.pattern[term].hole(), start..at)
    }

    /// The first sibling from the cursor on at which the next goal can succeed, or else the bar.
    fn next_possible_end(&mut self) -> Position {
        let tree = self.tree;
        let from = self.state.cursor.at;
        let Goal::Match(next) = self.state.next_goal() else {
            return from;
        };
        if !tree.is_node(from) || from == Position::ROOT {
            return from;
        }
        let SearchState {
            skips, captures, ..
        } = &mut *self.state;
        let Some(sought) = skips.sought(next, from, captures, self.pattern, tree) else {
            return from;
        };
        let mut at = self.state.skips.next_candidate(&sought, from, tree);
        while tree.is_node(at) && !self.may_match_alone(next, at) {
            at = self
                .state
                .skips
                .next_candidate(&sought, tree.after(at), tree);
        }
        self.state.skips.note_misses(sought, from..at);
        at
    }

    /// Tries one term with the present captures. That search counts towards the limit of this one.
    /// It can start a further one only for a term inside this, so the pattern bounds their depth.
    fn may_match_alone(&mut self, term: TermId, at: Position) -> bool {
        if self.state.steps > self.step_limit {
            return true;
        }
        let mut state = self.state.inner.take().unwrap_or_default();
        state.reset(self.pattern);
        state.given.clone_from(&self.state.captures);
        state.push(Goal::Finish { at_bar: false });
        state.push(Goal::Match(term));
        let first_goal = state.cursor.link;
        let mut search = BindingSearch {
            state: &mut state,
            ..*self
        };
        let fails = matches!(search.attempt(first_goal, at), Ok(None));
        self.state.steps += state.steps;
        self.state.inner = Some(state);
        !fails
    }

    /// Leaves the loop at once, with the choice to match `inner` and come back to the loop.
    fn begin_repeat(&mut self, term: TermId, inner: TermId) -> bool {
        if !self.state.visit(term) {
            return false;
        }
        let at = self.state.cursor.at;
        let after_loop = self.state.cursor.link;
        self.state.push(Goal::Match(term));
        self.state.or_else(at, Goal::Match(inner));
        self.state.cursor.link = after_loop;
        self.state.cursor.looped = true;
        true
    }

    /// Moves past `run` and binds the hole to it. A hole that is bound must stand for equal code.
    fn capture(&mut self, hole: Option<HoleId>, run: Range<Position>) -> bool {
        self.state.cursor.at = run.end;
        let Some(hole) = hole else {
            return true;
        };
        if let Some(first) = &self.state.captures[hole.0] {
            return self.tree.equal_runs(first, &run);
        }
        if self.pattern.is_repeated(hole) {
            if self.state.is_long()
                && let Some(class) = class_of_single(&run, self.tree)
            {
                self.state.begin_shared_epoch(hole, class);
            } else {
                self.state.begin_epoch();
            }
        }
        self.state.captures[hole.0] = Some(run);
        self.state.decisions.push(Decision::Bound(hole));
        true
    }
}
