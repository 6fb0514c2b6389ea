//! The states and transitions of the nondeterministic automaton.
//!
//! A state is a place among the children of a pattern's node. An opening symbol pushes the active
//! states and enters the first state of its label; a bar pops them and moves each over the node
//! just read. The paper pushes only at holes. Pushing at every node lets any number of places
//! share the states of one subpattern, which keeps optional parts from multiplying states.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::Label;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(u32);

impl State {
    /// This state is active everywhere, since a match may begin at any node.
    pub const INITIAL: Self = Self(0);

    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The ways out of a state that do not depend on a label.
#[derive(Debug, Default)]
pub(super) struct Exits {
    /// The states that are reached without reading anything.
    pub free: Vec<State>,
    /// The state that is reached over any subtree but a token.
    pub hole: Option<State>,
    /// The patterns that end here.
    pub accepts: Vec<usize>,
}

/// A transition over a node, which is taken at the node's bar.
#[derive(Debug)]
pub(super) struct Return {
    /// The states that must be active at the bar, besides the one in the transition's key.
    pub also: Vec<State>,
    pub to: State,
}

/// Any number of patterns as one automaton.
#[derive(Debug, Default)]
pub struct Automaton {
    /// The exits of each state.
    pub(super) exits: Vec<Exits>,
    /// For each label, the state before the first child of a node with that label.
    pub(super) first_states: FxHashMap<Label, State>,
    /// Which states have a transition over a node with which label.
    pub(super) expected: FxHashSet<(State, Label)>,
    /// The transitions over nodes, by the state on the store and a state that is active at the bar.
    pub(super) returns: FxHashMap<(State, State), Vec<Return>>,
    /// The states that stay active over any node.
    pub(super) loops: FixedBitSet,
    /// The states that are handed up: one that is active at a node's bar is active after it too.
    pub(super) rising: FixedBitSet,
    /// Whether a match can be a node with any label.
    pub(super) begins_anywhere: bool,
    /// The states that are the second half of a key in `returns`.
    pub(super) ends: FixedBitSet,
    pub(super) accepting: FixedBitSet,
    /// By label index, a small number for each label that a pattern mentions, and
    /// [`Self::OTHER_COLUMN`] for the rest. The last entry stands for all higher indices.
    pub(super) columns: Vec<u32>,
}

impl Automaton {
    /// The automaton cannot tell apart the labels that no pattern mentions, so they share a column.
    pub(super) const OTHER_COLUMN: u32 = 0;

    pub fn state_count(&self) -> usize {
        self.exits.len()
    }

    /// Whether a match can be a node with this label.
    pub fn may_begin_with(&self, label: Label) -> bool {
        self.begins_anywhere
            || self.expected.contains(&(State::INITIAL, label))
            || self.exits[State::INITIAL.index()].hole.is_some()
    }

    pub(super) fn column(&self, label: Label) -> u32 {
        self.columns[label.index().min(self.columns.len() - 1)]
    }
}
