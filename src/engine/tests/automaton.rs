//! The pushdown automaton and the binder.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap, HashSet};

use proptest::collection::vec;
use proptest::prelude::*;

use super::notation::{pattern, patterns_from, tree};
use super::oracle::{Oracle, candidates_by, symbols_of, with_shape};
use super::random::{KINDS, fickle_guard, for_all, patterns, trees};
use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Binder, Binding, Candidate};
use crate::tree::{HoleId, LinearTree, Position, Symbol, TreePattern};

#[test]
fn lahoda_and_zdarek_figure_5() {
    let automaton = Automaton::new([&pattern("a b c | | d + f | | |")]);
    let subject = tree("a b c | | d a b c | | d x | f | | | f | | |");
    let mut found = Vec::new();
    let mut active: Vec<Vec<usize>> = Vec::new();
    automaton.simulate(&subject, &mut found, |set| {
        active.push(set.ones().skip(1).collect());
    });

    // These are the figure's sets W after each symbol, without the initial state, and `-` is the
    // empty one. The set of two is where the inner match and the outer one's hole both end.
    let figure = "1 2 3 4 5 6 1 2 3 4 5 6 - 8 9 10 11 8,12 9 10 11 12";
    // Its states are numbered along the pattern and ours bottom-up, so they must agree under one
    // renaming.
    let mut renaming = HashMap::new();
    for (index, (ours, set)) in active.iter().zip(figure.split(' ')).enumerate() {
        let theirs: Vec<_> = set.split(',').filter(|&state| state != "-").collect();
        assert_eq!(ours.len(), theirs.len(), "after symbol {index}");
        for (&our_state, their_state) in ours.iter().zip(theirs) {
            let renamed = *renaming.entry(their_state).or_insert(our_state);
            assert_eq!(renamed, our_state, "after symbol {index}");
        }
    }
    let distinct_states: HashSet<_> = renaming.values().collect();
    assert_eq!(distinct_states.len(), 11);
    let nodes: Vec<_> = found.iter().map(|found| found.node.index()).collect();
    assert_eq!(nodes, [6, 0]);
}

#[test]
fn patterns_share_their_prefixes() {
    let states = |notations: &[&str]| Automaton::new(&patterns_from(notations)).state_count();
    let first = "a b c | | d + * | e | |";
    let similar = "a b c | | d + * | f | |";
    assert_eq!(states(&[first, first]), states(&[first]));
    // The second adds a state for the new leaf, one after it, and one that accepts.
    assert_eq!(states(&[first, similar]), states(&[first]) + 3);
}

#[test]
fn many_runs_over_many_children_take_polynomial_work() {
    let subject = tree(&format!("a {} |", "b|".repeat(400)));
    let root = Position::ROOT;
    let mut bindings = Vec::new();
    for notation in [
        "a * b| * b| * b| * b| * b| * c| |",
        "a * X * b| * b| * X * c| |",
    ] {
        let pattern = pattern(notation);
        let outcome = Binder::default().bind(&pattern, &subject, root, &|_, _| true, &mut bindings);
        assert_eq!(outcome, Ok(()));
    }
    assert_eq!(bindings, []);
}

#[test]
fn the_automaton_and_the_binder_equal_the_oracle() {
    const TINY_CACHE_BYTES: usize = 1200;
    let overflows = Cell::new(0);
    let rejected = Cell::new(0);
    let matched = Cell::new(0);
    let input = (vec(patterns(KINDS), 1..6), vec(trees(KINDS), 1..4));
    for_all(3000, input, |(patterns, notations)| {
        let automaton = Automaton::new(&patterns);
        let mut roomy = Cache::default();
        let mut tiny = Cache::bounded(TINY_CACHE_BYTES);
        let mut binder = Binder::default();
        for notation in &notations {
            let tree = tree(notation);
            let expected = candidates_by(&patterns, |pattern| with_shape(pattern, &tree));

            let mut simulated = Vec::new();
            let mut by_roomy = Vec::new();
            let mut by_tiny = Vec::new();
            automaton.simulate(&tree, &mut simulated, |_| {});
            prop_assert!(roomy.scan(&automaton, &tree, &mut by_roomy));
            if !tiny.scan(&automaton, &tree, &mut by_tiny) {
                overflows.update(|count| count + 1);
            }
            for mut found in [simulated, by_roomy, by_tiny] {
                found.sort();
                prop_assert_eq!(&found, &expected);
            }

            for Candidate { node, pattern } in expected {
                let pattern = &patterns[pattern];
                let mut bindings = Vec::new();
                let outcome = binder.bind(pattern, &tree, node, &fickle_guard, &mut bindings);
                prop_assert_eq!(outcome, Ok(()));
                let oracle = Oracle::with_guard(pattern, &tree, &fickle_guard);
                prop_assert_eq!(&bindings, &oracle.matches(node));
                if bindings.is_empty() {
                    rejected.update(|count| count + 1);
                } else {
                    matched.update(|count| count + 1);
                }
            }
        }
        Ok(())
    });
    assert!(
        overflows.get() > 500 && rejected.get() > 500 && matched.get() > 5000,
        "the input is too tame: {overflows:?} {rejected:?} {matched:?}"
    );
}

/// Where a match begins, and the code of each repeated hole.
fn repeated_code(
    pattern: &TreePattern,
    tree: &LinearTree,
    binding: &Binding,
) -> (Position, Vec<Option<Vec<Symbol>>>) {
    let mut code = Vec::new();
    for (hole, run) in binding.captures.iter().enumerate() {
        if pattern.is_repeated(HoleId(hole)) {
            code.push(run.as_ref().map(|run| symbols_of(tree, run).to_vec()));
        }
    }
    (binding.run.start, code)
}

#[test]
fn the_binder_finds_every_binding_that_the_oracle_does() {
    let with_several = Cell::new(0);
    let input = (patterns(KINDS), trees(KINDS), 0..4_usize);
    for_all(4000, input, |(mut pattern, notation, shared)| {
        pattern.treat_as_repeated(HoleId(shared));
        let tree = tree(&notation);
        let oracle = Oracle::with_guard(&pattern, &tree, &fickle_guard);
        let mut binder = Binder::for_every_binding(true);
        for node in with_shape(&pattern, &tree) {
            let mut bindings = Vec::new();
            let outcome = binder.bind(&pattern, &tree, node, &fickle_guard, &mut bindings);
            prop_assert_eq!(outcome, Ok(()));
            let code_of = |binding: &Binding| repeated_code(&pattern, &tree, binding);
            let mut ways = oracle.all_ways(node).concat();
            let mut seen = HashSet::new();
            ways.retain(|way| seen.insert(code_of(way)));
            // An empty run is no match, and hides the longer ones that bind the same.
            if ways.iter().any(|way| way.run.is_empty()) {
                continue;
            }
            let expected: BTreeSet<_> = ways.iter().map(code_of).collect();
            prop_assert_eq!(
                bindings.iter().map(code_of).collect::<BTreeSet<_>>(),
                expected
            );
            with_several.update(|count| count + usize::from(ways.len() > 1));
        }
        Ok(())
    });
    assert!(with_several.get() > 100, "{with_several:?}");
}
