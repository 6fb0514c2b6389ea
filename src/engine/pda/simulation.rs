//! Simulation with one bit for each state (the paper's Algorithm 2).

use fixedbitset::FixedBitSet;

use super::automaton::{Automaton, State};
use crate::engine::candidate::Candidate;
use crate::tree::{Label, LinearTree, Position};

/// How many states were active, over all symbols read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    pub total: u64,
    pub greatest: usize,
}

impl Activity {
    pub fn merge(&mut self, other: Self) {
        self.total += other.total;
        self.greatest = self.greatest.max(other.greatest);
    }

    pub(super) fn record(&mut self, active: usize) {
        self.total += active as u64;
        self.greatest = self.greatest.max(active);
    }
}

/// An entry of the pushdown store, for a node that is open.
struct Pushed {
    /// The states that were active before the node.
    before: FixedBitSet,
    is_token: bool,
}

impl Automaton {
    /// Reads the tree with no cache. `observe` sees the active states after each symbol.
    pub fn simulate(
        &self,
        tree: &LinearTree,
        found: &mut Vec<Candidate>,
        mut observe: impl FnMut(&FixedBitSet),
    ) {
        let mut active = self.idle();
        let mut store = Vec::new();
        for (index, symbol) in tree.symbols().iter().enumerate() {
            if !symbol.is_bar() {
                let inside = self.open(&active, symbol.label);
                store.push(Pushed {
                    before: active,
                    is_token: symbol.label.is_token(),
                });
                active = inside;
            } else if let Some(pushed) = store.pop() {
                active = self.close(&pushed.before, &active, pushed.is_token);
                let node = tree.jump(Position::at(index));
                for pattern in self.accepted(&active) {
                    found.push(Candidate { node, pattern });
                }
            }
            observe(&active);
        }
    }

    /// The active states where no match is under way.
    pub(super) fn idle(&self) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.state_count());
        set.insert(State::INITIAL.index());
        set
    }

    /// The active states after an opening symbol.
    pub(super) fn open(&self, active: &FixedBitSet, label: Label) -> FixedBitSet {
        let expects_label = |state| self.expected.contains(&(State::at(state), label));
        let mut inside = self.idle();
        if let Some(&first) = self.first_states.get(&label)
            && active.ones().any(expects_label)
        {
            self.activate(&mut inside, vec![first]);
        }
        inside
    }

    /// The active states after a bar, from those before the node and those at its end.
    pub(super) fn close(
        &self,
        before: &FixedBitSet,
        inside: &FixedBitSet,
        is_token: bool,
    ) -> FixedBitSet {
        let mut reached: Vec<State> = before.intersection(&self.loops).map(State::at).collect();
        reached.extend(inside.intersection(&self.rising).map(State::at));
        let ended = inside & &self.ends;
        for from in before.ones().map(State::at) {
            if !is_token && let Some(to) = self.exits[from.index()].hole {
                reached.push(to);
            }
            for end in ended.ones().map(State::at) {
                let Some(returns) = self.returns.get(&(from, end)) else {
                    continue;
                };
                for way in returns {
                    if way.also.iter().all(|state| inside.contains(state.index())) {
                        reached.push(way.to);
                    }
                }
            }
        }
        let mut after = FixedBitSet::with_capacity(self.state_count());
        self.activate(&mut after, reached);
        after
    }

    /// The patterns that end in one of the active states.
    pub(super) fn accepted<'a>(&'a self, active: &'a FixedBitSet) -> impl Iterator<Item = usize> {
        active
            .intersection(&self.accepting)
            .flat_map(|state| self.exits[state].accepts.iter().copied())
    }

    /// Adds the states to the set, with all that they reach without reading anything.
    fn activate(&self, set: &mut FixedBitSet, mut states: Vec<State>) {
        while let Some(state) = states.pop() {
            if !set.put(state.index()) {
                states.extend(&self.exits[state.index()].free);
            }
        }
    }
}
