//! The deterministic automaton for sets of subtrees, after Flouri, Janoušek and Melichar, "Subtree
//! Matching by Pushdown Automata", sections 4 and 5.
//!
//! In ranked prefix notation a subtree is a substring, and a substring that spells a whole tree is a
//! subtree. So the paper's store, which only counts missing children, never decides anything here,
//! and the automaton is a trie with failure links.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::tree::{LinearTree, Position, Symbol};

/// The state in which nothing has been read.
const START: usize = 0;

#[derive(Debug, Default)]
struct TrieState {
    /// The state of the longest proper suffix.
    fallback: usize,
    endings: Vec<SubtreeEnding>,
}

/// A subtree whose last symbol has just been read.
#[derive(Clone, Copy, Debug)]
struct SubtreeEnding {
    subtree: usize,
    node_count: usize,
}

/// For each state the edges that leave it, each as its symbol and its target.
type EdgeLists = Vec<Vec<(Symbol, usize)>>;

#[derive(Debug)]
pub struct SubtreeAutomaton {
    states: Vec<TrieState>,
    edges: FxHashMap<(usize, Symbol), usize>,
}

impl SubtreeAutomaton {
    /// Each subtree is in prefix notation.
    pub fn new(subtrees: impl IntoIterator<Item = Vec<Symbol>>) -> Self {
        let mut automaton = Self {
            states: vec![TrieState::default()],
            edges: FxHashMap::default(),
        };
        let mut edge_lists = vec![Vec::new()];
        for (subtree, symbols) in subtrees.into_iter().enumerate() {
            let last = automaton.add_path(&symbols, &mut edge_lists);
            automaton.states[last].endings.push(SubtreeEnding {
                subtree,
                node_count: symbols.len(),
            });
        }
        automaton.link_fallbacks(&edge_lists);
        automaton
    }

    /// Adds the states that the trie lacks to spell `symbols`, and returns the last one.
    fn add_path(&mut self, symbols: &[Symbol], edge_lists: &mut EdgeLists) -> usize {
        let mut state = START;
        for &symbol in symbols {
            let unused = self.states.len();
            let next = *self.edges.entry((state, symbol)).or_insert(unused);
            if next == unused {
                self.states.push(TrieState::default());
                edge_lists.push(Vec::new());
                edge_lists[state].push((symbol, next));
            }
            state = next;
        }
        state
    }

    /// The walk is breadth first, because a state's fallback is nearer to the start than it is.
    fn link_fallbacks(&mut self, edge_lists: &EdgeLists) {
        let mut queue: VecDeque<_> = edge_lists[START].iter().map(|&(_, next)| next).collect();
        while let Some(state) = queue.pop_front() {
            for &(symbol, next) in &edge_lists[state] {
                let fallback = self.step(self.states[state].fallback, symbol);
                let inherited = self.states[fallback].endings.clone();
                self.states[next].fallback = fallback;
                self.states[next].endings.extend(inherited);
                queue.push_back(next);
            }
        }
    }

    #[cfg(test)]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    fn step(&self, mut state: usize, symbol: Symbol) -> usize {
        loop {
            if let Some(&next) = self.edges.get(&(state, symbol)) {
                return next;
            }
            if state == START {
                return START;
            }
            state = self.states[state].fallback;
        }
    }

    /// Reports each occurrence, with the index of its subtree.
    pub fn search(&self, tree: &LinearTree, mut report: impl FnMut(usize, Position)) {
        let mut state = START;
        let mut read = Vec::new();
        for node in tree.nodes() {
            read.push(node);
            state = self.step(state, tree.symbols()[node.index()]);
            for ending in &self.states[state].endings {
                report(ending.subtree, read[read.len() - ending.node_count]);
            }
        }
    }
}
