//! The questions that the binder answers.

use super::goal::Goal;
use super::miss::Miss;
use super::search::{BindingSearch, TooMuchWork};
use super::state::SearchState;
use crate::engine::binding::{Binding, Captures};
use crate::tree::{GuardId, LinearTree, Position, TreePattern};

/// Scratch space for binding, kept between nodes. In each method, `guard` says whether a guard
/// holds for a node.
#[derive(Debug, Default)]
pub struct Binder {
    state: SearchState,
}

impl Binder {
    /// Appends the match at `node`, or for a run pattern the match that starts at each child.
    pub fn bind(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        bindings: &mut Vec<Binding>,
    ) -> Result<(), TooMuchWork> {
        let mut search = self.search(pattern, tree, guard);
        let first_goal = search.set_goals(last_goal(pattern));
        let Some(run) = pattern.run() else {
            bindings.extend(search.attempt(first_goal, node)?);
            return Ok(());
        };
        for start in tree.children(node) {
            if let Some(binding) = search.attempt(first_goal, start)?
                && !binding.run.is_empty()
            {
                bindings.push(binding);
            }
            if run.from_first_child {
                break;
            }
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
        }
    }
}

fn last_goal(pattern: &TreePattern) -> Goal {
    Goal::Finish {
        at_bar: pattern.run().is_some_and(|run| run.to_last_child),
    }
}
