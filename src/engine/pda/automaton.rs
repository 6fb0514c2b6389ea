//! Construction of the nondeterministic automaton (the paper's Algorithm 1, for many patterns).
//!
//! A state is a place among the children of a pattern's node. An opening symbol pushes the active
//! states and enters the first state of its label; a bar pops them and moves each over the node
//! just read. The paper pushes only at holes. Pushing at every node lets any number of places
//! share the states of one subpattern, which keeps optional parts from multiplying states.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Label, Term, TermId, TreePattern};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(u32);

impl State {
    /// Active everywhere, since a match may begin at any node.
    pub const INITIAL: Self = Self(0);

    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a node must be for a transition to pass over it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct NodeTest {
    label: Label,
    /// The states that are all active at its bar.
    ends: Vec<State>,
}

/// A way to reach a state from others. Equal steps lead to one state: that shares the prefixes.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Step {
    Node(State, NodeTest),
    Hole(State),
    Loop(State),
    Repeat(State, Vec<Option<NodeTest>>),
    Join(Vec<State>),
}

#[derive(Debug, Default)]
pub(super) struct Exits {
    /// Taken without reading anything.
    pub free: Vec<State>,
    /// Taken over any subtree.
    pub hole: Option<State>,
    /// The patterns that end here.
    pub accepts: Vec<usize>,
}

/// A transition over a node.
#[derive(Debug)]
pub(super) struct Return {
    /// The states that must be active at the bar besides the one that the transition is filed under.
    pub also: Vec<State>,
    pub to: State,
}

#[derive(Debug, Default)]
pub struct Automaton {
    pub(super) exits: Vec<Exits>,
    pub(super) first_states: FxHashMap<Label, State>,
    /// Which states have a transition over a node with which label.
    pub(super) expected: FxHashSet<(State, Label)>,
    /// By the state on the store and a state that is active at the bar.
    pub(super) returns: FxHashMap<(State, State), Vec<Return>>,
    /// The states that stay active over any node.
    pub(super) loops: FixedBitSet,
    pub(super) ends: FixedBitSet,
    pub(super) accepting: FixedBitSet,
    /// By label index, a small number for each label that a pattern mentions, and 0 for the rest.
    /// The last entry stands for all higher indices.
    columns: Vec<u32>,
}

impl Automaton {
    pub fn new<'p>(patterns: impl IntoIterator<Item = &'p TreePattern>) -> Self {
        let mut builder = Builder::default();
        let initial = builder.new_state();
        builder.automaton.loops.grow_and_insert(initial.index());
        for (index, pattern) in patterns.into_iter().enumerate() {
            builder.add(index, pattern);
        }
        let mut automaton = builder.automaton;
        automaton.columns.push(0);
        let states = automaton.state_count();
        for set in [
            &mut automaton.loops,
            &mut automaton.ends,
            &mut automaton.accepting,
        ] {
            set.grow(states);
        }
        automaton
    }

    pub fn state_count(&self) -> usize {
        self.exits.len()
    }

    /// Whether a match can be a node with this label.
    pub fn may_begin_with(&self, label: Label) -> bool {
        self.expected.contains(&(State::INITIAL, label))
            || self.exits[State::INITIAL.index()].hole.is_some()
    }

    pub(super) fn column(&self, label: Label) -> u32 {
        self.columns[label.index().min(self.columns.len() - 1)]
    }
}

#[derive(Default)]
struct Builder {
    automaton: Automaton,
    steps: FxHashMap<Step, State>,
    /// For each term of the current pattern that is a node, its test.
    tests: Vec<Option<NodeTest>>,
}

impl Builder {
    fn add(&mut self, index: usize, pattern: &TreePattern) {
        self.tests.clear();
        for term in pattern.terms() {
            let test = self.test_for(pattern, term);
            self.tests.push(test);
        }
        let end = self.advance(State::INITIAL, pattern, pattern.root());
        self.automaton.exits[end.index()].accepts.push(index);
        self.automaton.accepting.grow_and_insert(end.index());
    }

    fn test_for(&mut self, pattern: &TreePattern, term: &Term) -> Option<NodeTest> {
        match *term {
            Term::Node {
                label,
                ref children,
            } => {
                let first = self.first_state(label);
                Some(NodeTest {
                    label,
                    ends: vec![self.advance_all(first, pattern, children)],
                })
            }
            // One run for each member, instead of a state for each subset. Whether members that
            // look alike find different children is left to the binder.
            Term::Unordered {
                label, ref members, ..
            } => {
                let first = self.first_state(label);
                let anywhere = self.any_run(first);
                let mut ends = Vec::new();
                for &member in members {
                    let found = self.advance(anywhere, pattern, member);
                    ends.push(self.any_run(found));
                }
                ends.push(anywhere);
                Some(NodeTest { label, ends })
            }
            _ => None,
        }
    }

    /// The state after reading `term` in state `from`. This recurses on how choices and sequences
    /// nest within one node, never on the depth of the pattern: nodes have their tests already.
    fn advance(&mut self, from: State, pattern: &TreePattern, term: TermId) -> State {
        if let Some(test) = self.tests[term.index()].clone() {
            return self.step(Step::Node(from, test.clone()), |automaton, to| {
                automaton.add_return(from, test, to)
            });
        }
        match pattern[term] {
            Term::Node { .. } | Term::Unordered { .. } | Term::Nothing(_) => from,
            Term::One(_) => self.step(Step::Hole(from), |automaton, to| {
                automaton.exits[from.index()].hole = Some(to)
            }),
            Term::Many(_) => self.any_run(from),
            Term::Sequence(ref terms) => self.advance_all(from, pattern, terms),
            Term::Guarded(_, inner) | Term::Unsaid(_, inner) => self.advance(from, pattern, inner),
            Term::Choice(ref ways) => {
                let ends: Vec<_> = ways
                    .iter()
                    .map(|&way| self.advance(from, pattern, way))
                    .collect();
                match ends[..] {
                    [only] => only,
                    _ => self.step(Step::Join(ends.clone()), |automaton, to| {
                        ends.iter()
                            .for_each(|end| automaton.exits[end.index()].free.push(to));
                    }),
                }
            }
            Term::Repeat(inner) => {
                let step = Step::Repeat(from, self.single_node_tests(pattern, inner));
                let again = self.step(step, |automaton, to| {
                    automaton.exits[from.index()].free.push(to)
                });
                let end = self.advance(again, pattern, inner);
                let free = &mut self.automaton.exits[end.index()].free;
                if !free.contains(&again) {
                    free.push(again);
                }
                again
            }
        }
    }

    /// The ways in which a term matches one node. `None` is a hole.
    fn single_node_tests(&self, pattern: &TreePattern, term: TermId) -> Vec<Option<NodeTest>> {
        match &pattern[term] {
            Term::Node { .. } | Term::Unordered { .. } | Term::One(_) => {
                vec![self.tests[term.index()].clone()]
            }
            other => other
                .operands()
                .iter()
                .flat_map(|&way| self.single_node_tests(pattern, way))
                .collect(),
        }
    }

    fn advance_all(&mut self, from: State, pattern: &TreePattern, terms: &[TermId]) -> State {
        terms
            .iter()
            .fold(from, |state, &term| self.advance(state, pattern, term))
    }

    /// The loop has a state of its own, so that patterns which share `from` do not gain it.
    fn any_run(&mut self, from: State) -> State {
        self.step(Step::Loop(from), |automaton, to| {
            automaton.exits[from.index()].free.push(to);
            automaton.loops.grow_and_insert(to.index());
        })
    }

    fn step(&mut self, step: Step, connect: impl FnOnce(&mut Automaton, State)) -> State {
        if let Some(&known) = self.steps.get(&step) {
            return known;
        }
        let state = self.new_state();
        connect(&mut self.automaton, state);
        self.steps.insert(step, state);
        state
    }

    fn first_state(&mut self, label: Label) -> State {
        if let Some(&known) = self.automaton.first_states.get(&label) {
            return known;
        }
        let state = self.new_state();
        let Automaton {
            first_states,
            columns,
            ..
        } = &mut self.automaton;
        first_states.insert(label, state);
        columns.resize(columns.len().max(label.index() + 1), 0);
        columns[label.index()] = first_states.len() as u32;
        state
    }

    fn new_state(&mut self) -> State {
        self.automaton.exits.push(Exits::default());
        State::at(self.automaton.exits.len() - 1)
    }
}

impl Automaton {
    fn add_return(&mut self, from: State, test: NodeTest, to: State) {
        if let Some((&end, also)) = test.ends.split_first() {
            self.expected.insert((from, test.label));
            self.ends.grow_and_insert(end.index());
            self.returns.entry((from, end)).or_default().push(Return {
                also: also.to_vec(),
                to,
            });
        }
    }
}
