//! Construction of the automaton (the paper's Algorithm 1, for many patterns).

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Exits, Return, State};
use crate::tree::{Label, Term, TermId, TreePattern};

impl Automaton {
    pub fn new<'p>(patterns: impl IntoIterator<Item = &'p TreePattern>) -> Self {
        let mut builder = AutomatonBuilder::default();
        let initial = builder.new_state();
        builder.automaton.loops.grow_and_insert(initial.index());
        for (index, pattern) in patterns.into_iter().enumerate() {
            builder.add(index, pattern);
        }
        builder.finish()
    }
}

/// What a node must be for a transition to pass over it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct NodeTest {
    /// Without one, any label will do.
    label: Option<Label>,
    /// The states that are all active at its bar.
    ends: Vec<State>,
}

/// The way by which a state is reached from others. Equal routes lead to one state, so patterns
/// share their prefixes and their subpatterns.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Route {
    /// Over a node that passes the test.
    Node(State, NodeTest),
    /// Over any one subtree.
    Hole(State),
    /// Over any run.
    Loop(State),
    /// Over any number of nodes that each pass one of the tests. `None` stands for a hole.
    Repeat(State, Vec<Option<NodeTest>>),
    /// From any of the states, without reading anything.
    Join(Vec<State>),
    /// From the state, and then over any run and up through every bar.
    Seen(State),
}

#[derive(Default)]
struct AutomatonBuilder {
    automaton: Automaton,
    routes: FxHashMap<Route, State>,
    /// For each term of the current pattern that is a node, its test.
    tests: Vec<Option<NodeTest>>,
}

impl AutomatonBuilder {
    fn add(&mut self, index: usize, pattern: &TreePattern) {
        self.tests.clear();
        for term in pattern.terms() {
            let test = match term {
                Term::Node { label, children } => Some(self.node_test(pattern, *label, children)),
                Term::Unordered {
                    label, terms, lead, ..
                } => {
                    let (lead, members) = terms.split_at(*lead);
                    Some(self.unordered_test(pattern, *label, lead, members))
                }
                Term::Holding { label, members } => {
                    Some(self.holding_test(pattern, *label, members))
                }
                _ => None,
            };
            self.tests.push(test);
        }
        let end = self.advance(State::INITIAL, pattern, pattern.root());
        self.automaton.exits[end.index()].accepts.push(index);
        self.automaton.accepting.grow_and_insert(end.index());
    }

    fn finish(self) -> Automaton {
        let mut automaton = self.automaton;
        automaton.columns.push(Automaton::OTHER_COLUMN);
        let state_count = automaton.state_count();
        automaton.loops.grow(state_count);
        automaton.rising.grow(state_count);
        automaton.ends.grow(state_count);
        automaton.accepting.grow(state_count);
        automaton
    }

    fn node_test(&mut self, pattern: &TreePattern, label: Label, children: &[TermId]) -> NodeTest {
        let first = self.first_state(label);
        let ends = vec![self.advance_all(first, pattern, children)];
        NodeTest {
            label: Some(label),
            ends,
        }
    }

    /// Each member is sought on its own, so there is no state for each subset of them. Whether
    /// members that look alike find different children is left to the binder.
    fn unordered_test(
        &mut self,
        pattern: &TreePattern,
        label: Label,
        lead: &[TermId],
        members: &[TermId],
    ) -> NodeTest {
        let first = self.first_state(label);
        let anywhere = self.over_any_run(first);
        let mut ends = Vec::new();
        for &member in members {
            let found = self.advance(anywhere, pattern, member);
            ends.push(self.over_any_run(found));
        }
        let after_lead = self.advance_all(first, pattern, lead);
        ends.push(self.over_any_run(after_lead));
        NodeTest {
            label: Some(label),
            ends,
        }
    }

    /// Each member is sought everywhere, and sets a state that is handed up. Their order is left to
    /// the binder.
    fn holding_test(
        &mut self,
        pattern: &TreePattern,
        label: Option<Label>,
        members: &[TermId],
    ) -> NodeTest {
        let mut ends = Vec::new();
        if let Some(label) = label {
            let first = self.first_state(label);
            ends.push(self.over_any_run(first));
        }
        for &member in members {
            let found = self.advance(State::INITIAL, pattern, member);
            ends.push(self.follow(Route::Seen(found)));
        }
        NodeTest { label, ends }
    }

    /// The state after reading `term` in state `from`. This recurses on how choices and sequences
    /// nest within one node, never on the depth of the pattern: nodes have their tests already.
    fn advance(&mut self, from: State, pattern: &TreePattern, term: TermId) -> State {
        if let Some(test) = self.tests[term.index()].clone() {
            return self.follow(Route::Node(from, test));
        }
        match pattern[term] {
            Term::Node { .. }
            | Term::Unordered { .. }
            | Term::Holding { .. }
            | Term::Nothing(_) => from,
            Term::One(_) => self.follow(Route::Hole(from)),
            Term::Many(_) => self.over_any_run(from),
            Term::Sequence(ref terms) => self.advance_all(from, pattern, terms),
            Term::Guarded(_, inner) | Term::Unsaid(_, inner) => self.advance(from, pattern, inner),
            Term::Choice(ref ways) => self.over_choice(from, pattern, ways),
            Term::Repeat(inner) => self.over_repeat(from, pattern, inner),
        }
    }

    fn advance_all(&mut self, from: State, pattern: &TreePattern, terms: &[TermId]) -> State {
        let mut state = from;
        for &term in terms {
            state = self.advance(state, pattern, term);
        }
        state
    }

    /// The loop has a state of its own, so that patterns which share `from` do not gain it.
    fn over_any_run(&mut self, from: State) -> State {
        self.follow(Route::Loop(from))
    }

    fn over_choice(&mut self, from: State, pattern: &TreePattern, ways: &[TermId]) -> State {
        let mut ends = Vec::with_capacity(ways.len());
        for &way in ways {
            ends.push(self.advance(from, pattern, way));
        }
        if let [only] = ends[..] {
            return only;
        }
        self.follow(Route::Join(ends))
    }

    fn over_repeat(&mut self, from: State, pattern: &TreePattern, inner: TermId) -> State {
        let tests = self.single_node_tests(pattern, inner);
        let again = self.follow(Route::Repeat(from, tests));
        let end = self.advance(again, pattern, inner);
        let free = &mut self.automaton.exits[end.index()].free;
        if !free.contains(&again) {
            free.push(again);
        }
        again
    }

    /// The ways in which a term matches one node. `None` stands for a hole.
    fn single_node_tests(&self, pattern: &TreePattern, term: TermId) -> Vec<Option<NodeTest>> {
        if pattern[term].is_one_node() {
            return vec![self.tests[term.index()].clone()];
        }
        let mut tests = Vec::new();
        for &way in pattern[term].operands() {
            tests.extend(self.single_node_tests(pattern, way));
        }
        tests
    }

    /// The state that the route leads to, which is added if the route is new.
    fn follow(&mut self, route: Route) -> State {
        if let Some(&known) = self.routes.get(&route) {
            return known;
        }
        let state = self.new_state();
        self.connect(&route, state);
        self.routes.insert(route, state);
        state
    }

    fn connect(&mut self, route: &Route, to: State) {
        let exits = &mut self.automaton.exits;
        match route {
            Route::Node(from, test) => self.add_return(*from, test, to),
            Route::Hole(from) => exits[from.index()].hole = Some(to),
            Route::Loop(from) => {
                exits[from.index()].free.push(to);
                self.automaton.loops.grow_and_insert(to.index());
            }
            Route::Seen(from) => {
                exits[from.index()].free.push(to);
                self.automaton.loops.grow_and_insert(to.index());
                self.automaton.rising.grow_and_insert(to.index());
            }
            Route::Repeat(from, _) => exits[from.index()].free.push(to),
            Route::Join(ends) => {
                for end in ends {
                    exits[end.index()].free.push(to);
                }
            }
        }
    }

    fn add_return(&mut self, from: State, test: &NodeTest, to: State) {
        let Some((&end, also)) = test.ends.split_first() else {
            return;
        };
        let automaton = &mut self.automaton;
        if let Some(label) = test.label {
            automaton.expected.insert((from, label));
        } else if from == State::INITIAL {
            automaton.begins_anywhere = true;
        }
        automaton.ends.grow_and_insert(end.index());
        let returns = automaton.returns.entry((from, end)).or_default();
        returns.push(Return {
            also: also.to_vec(),
            to,
        });
    }

    /// The state before the first child of a node with this label. A new label also gets a column.
    fn first_state(&mut self, label: Label) -> State {
        if let Some(&known) = self.automaton.first_states.get(&label) {
            return known;
        }
        let state = self.new_state();
        self.automaton.first_states.insert(label, state);
        let columns = &mut self.automaton.columns;
        if columns.len() <= label.index() {
            columns.resize(label.index() + 1, Automaton::OTHER_COLUMN);
        }
        columns[label.index()] = self.automaton.first_states.len() as u32;
        state
    }

    fn new_state(&mut self) -> State {
        self.automaton.exits.push(Exits::default());
        State::at(self.automaton.exits.len() - 1)
    }
}
