//! The deterministic automaton for sets of subtrees, after Flouri, Janoušek and Melichar, "Subtree
//! Matching by Pushdown Automata", sections 4 and 5.
//!
//! In ranked prefix notation a subtree is a substring, and a substring that spells a whole tree is a
//! subtree. So the paper's store, which only counts missing children, never decides anything here,
//! and the automaton is a trie with failure links.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::tree::{LinearTree, Position, Symbol};

#[derive(Debug, Default)]
struct State {
    /// The state of the longest proper suffix.
    fallback: usize,
    /// The subtrees that end here, each with its number of nodes.
    ends: Vec<(usize, usize)>,
}

#[derive(Debug)]
pub struct SubtreeAutomaton {
    states: Vec<State>,
    edges: FxHashMap<(usize, Symbol), usize>,
}

impl SubtreeAutomaton {
    /// Each subtree is in prefix notation.
    pub fn new(subtrees: impl IntoIterator<Item = Vec<Symbol>>) -> Self {
        let mut automaton = Self {
            states: vec![State::default()],
            edges: FxHashMap::default(),
        };
        let mut children = vec![Vec::new()];
        for (index, subtree) in subtrees.into_iter().enumerate() {
            let end = subtree.iter().fold(0, |state, &symbol| {
                *automaton.edges.entry((state, symbol)).or_insert_with(|| {
                    children[state].push((symbol, automaton.states.len()));
                    children.push(Vec::new());
                    automaton.states.push(State::default());
                    automaton.states.len() - 1
                })
            });
            automaton.states[end].ends.push((index, subtree.len()));
        }
        let mut queue: VecDeque<_> = children[0].iter().map(|&(_, state)| state).collect();
        while let Some(state) = queue.pop_front() {
            for &(symbol, child) in &children[state] {
                let fallback = automaton.step(automaton.states[state].fallback, symbol);
                let inherited = automaton.states[fallback].ends.clone();
                automaton.states[child].fallback = fallback;
                automaton.states[child].ends.extend(inherited);
                queue.push_back(child);
            }
        }
        automaton
    }

    #[cfg(test)]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    fn step(&self, mut state: usize, symbol: Symbol) -> usize {
        loop {
            match self.edges.get(&(state, symbol)) {
                Some(&next) => return next,
                None if state == 0 => return 0,
                None => state = self.states[state].fallback,
            }
        }
    }

    /// Reports each occurrence, with the index of its subtree.
    pub fn search(&self, tree: &LinearTree, mut report: impl FnMut(usize, Position)) {
        let (mut state, mut nodes) = (0, Vec::new());
        for node in tree.nodes() {
            nodes.push(node);
            state = self.step(state, tree.symbols()[node.index()]);
            self.states[state]
                .ends
                .iter()
                .for_each(|&(index, length)| report(index, nodes[nodes.len() - length]));
        }
    }
}
