//! The questions that the binder answers.

use super::goal::Goal;
use super::miss::Miss;
use super::search::{BindingSearch, TooMuchWork};
use super::state::SearchState;
use crate::engine::binding::{Binding, Captures};
use crate::limit::BINDER_STEPS;
use crate::tree::{GuardId, LinearTree, Position, TreePattern};

/// Scratch space for binding, kept between nodes. In each method, `guard` says whether a guard
/// holds for a node.
#[derive(Debug, Default)]
pub struct Binder {
    state: SearchState,
    /// Whether a match is given once for each way to bind its repeated holes, or only once.
    pub gives_every_binding: bool,
    /// The steps that are left for all searches together, if they have a limit of their own.
    pub budget: Option<usize>,
}

impl Binder {
    pub fn for_every_binding(gives_every_binding: bool) -> Self {
        Self {
            gives_every_binding,
            ..Self::default()
        }
    }

    /// Appends the match at `node`, or for a run pattern the match that starts at each child.
    pub fn bind(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        bindings: &mut Vec<Binding>,
    ) -> Result<(), TooMuchWork> {
        self.bind_each(pattern, tree, node, guard, |binding| bindings.push(binding))
    }

    /// The same, with each match handed to `take`.
    pub fn bind_each(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        mut take: impl FnMut(Binding),
    ) -> Result<(), TooMuchWork> {
        let gives_every_binding = self.gives_every_binding;
        let mut search = self.search(pattern, tree, guard);
        let first_goal = search.set_goals(last_goal(pattern));
        let mut take_unless_empty = |binding: Binding| {
            if !binding.run.is_empty() {
                take(binding);
            }
        };
        let mut bind_at = |start| {
            if gives_every_binding {
                search
                    .attempt_all(first_goal, start)?
                    .into_iter()
                    .for_each(&mut take_unless_empty);
            } else if let Some(binding) = search.attempt(first_goal, start)? {
                take_unless_empty(binding);
            }
            Ok(())
        };
        match pattern.run() {
            None => bind_at(node)?,
            Some(run) if run.from_first_child => {
                tree.children(node).take(1).try_for_each(bind_at)?
            }
            Some(_) => tree.children(node).try_for_each(bind_at)?,
        }
        if let Some(budget) = &mut self.budget {
            *budget = budget.saturating_sub(self.state.steps);
        }
        Ok(())
    }

    /// The match that begins at `start`, given some of its captures.
    pub fn bind_from(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        start: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        given: Captures,
    ) -> Result<Option<Binding>, TooMuchWork> {
        let mut search = self.search(pattern, tree, guard);
        search.state.given = given;
        let first_goal = search.set_goals(last_goal(pattern));
        search.attempt(first_goal, start)
    }

    /// Tries the pattern, or its run, from `node` alone. Returns the failures at the furthest
    /// position where it failed, and how many of the pattern's nodes agreed on the way there.
    pub fn misses(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
    ) -> (Vec<Miss>, u32) {
        let mut search = self.search(pattern, tree, guard);
        let first_goal = search.set_goals(Goal::Finish { at_bar: false });
        let Ok(None) = search.attempt(first_goal, node) else {
            return (Vec::new(), 0);
        };
        let misses = &self.state.misses;
        (misses.to_vec(), misses.most_agreed())
    }

    fn search<'a>(
        &'a mut self,
        pattern: &'a TreePattern,
        tree: &'a LinearTree,
        guard: &'a dyn Fn(GuardId, Position) -> bool,
    ) -> BindingSearch<'a> {
        self.state.reset(pattern);
        BindingSearch {
            state: &mut self.state,
            pattern,
            tree,
            guard,
            step_limit: BINDER_STEPS.get().min(self.budget.unwrap_or(usize::MAX)),
        }
    }
}

fn last_goal(pattern: &TreePattern) -> Goal {
    Goal::Finish {
        at_bar: pattern.run().is_some_and(|run| run.to_last_child),
    }
}
