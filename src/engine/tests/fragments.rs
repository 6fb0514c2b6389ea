//! The engines that search for fragments, against the oracle.

use std::cell::Cell;

use fastrand::Rng;
use proptest::prelude::*;

use super::random::{cut_from, for_all, patterns, tree_of_size, trees};
use super::{matching, pattern, pieces, tree};
use crate::engine::backward::{Backward, Direction};
use crate::engine::forward::{Forward, PrefixTree};
use crate::engine::{Candidate, Engine, Plan};
use crate::tree::{LinearTree, TreePattern};

fn expected(patterns: &[TreePattern], tree: &LinearTree) -> Vec<Candidate> {
    let of_one = |(pattern, one)| {
        matching(one, tree)
            .into_iter()
            .map(move |node| Candidate { node, pattern })
    };
    let mut all: Vec<_> = patterns.iter().enumerate().flat_map(of_one).collect();
    all.sort();
    all
}

/// None if the engine leaves these patterns to `pda`.
fn candidates(
    patterns: &[TreePattern],
    tree: &LinearTree,
    engine: Engine,
    is_whole: bool,
) -> Option<Vec<Candidate>> {
    let mut found = Vec::new();
    Plan::new(&patterns.iter().collect::<Vec<_>>(), engine)?.scan(tree, is_whole, &mut found);
    Some(found)
}

#[test]
fn no_plan_loses_a_match() {
    const LEAVES: &[char] = &['a', 'u', 'u', 'v'];
    let kept = Engine::ALL.map(|_| Cell::new(0));
    let input = (
        prop::collection::vec(patterns(LEAVES), 1..3),
        prop::collection::vec(trees(LEAVES), 1..6),
    );
    for_all(4000, input, |(patterns, trees)| {
        for tree in trees.iter().map(|notation| tree(notation)) {
            let expected = expected(&patterns, &tree);
            for (engine, kept) in Engine::ALL.into_iter().zip(&kept) {
                let Some(found) = candidates(&patterns, &tree, engine, true) else {
                    continue;
                };
                prop_assert!(
                    found.is_sorted_by(|one, next| one < next),
                    "{engine} would report a match twice"
                );
                prop_assert!(
                    expected.iter().all(|one| found.contains(one)),
                    "{engine}: {found:?} lacks {expected:?}"
                );
                kept.set(kept.get() + expected.len());
            }
        }
        Ok(())
    });
    let forced = [Engine::Subtree, Engine::Forward, Engine::Backward];
    assert!(
        forced
            .iter()
            .all(|&engine| kept[engine as usize].get() > 2000),
        "the input is too tame: {kept:?}"
    );
}

/// The binder would hide a false candidate, at the cost of time alone. In a tree that is not whole,
/// repeated holes are left to it.
#[test]
fn plans_for_fixed_shapes_find_that_shape_and_nothing_else() {
    let mut automatic = 0;
    for seed in 0..3000 {
        let (mut rng, has_holes) = (Rng::with_seed(seed), seed % 3 > 0);
        let subject = tree_of_size(&mut rng, 1 + seed as usize % 120);
        let cuts: Vec<_> = (0..rng.usize(1..4))
            .map(|_| cut_from(&mut rng, &subject, has_holes))
            .collect();
        let (patterns, tree) = (
            cuts.iter().map(|cut| pattern(cut)).collect::<Vec<_>>(),
            tree(&subject),
        );
        let shapes: Vec<_> = cuts
            .iter()
            .map(|cut| pattern(&cut.replace('X', "+")))
            .collect();
        let is_whole = seed % 2 == 0;
        let expected = Some(expected(if is_whole { &patterns } else { &shapes }, &tree));
        for engine in [Engine::Forward, Engine::Backward]
            .into_iter()
            .chain((!has_holes).then_some(Engine::Subtree))
        {
            assert_eq!(
                candidates(&patterns, &tree, engine, is_whole),
                expected,
                "{engine}: {cuts:?} in {subject}"
            );
        }
        if let found @ Some(_) = candidates(&patterns, &tree, Engine::Auto, is_whole) {
            assert_eq!(found, expected, "auto: {cuts:?} in {subject}");
            automatic += 1;
        }
    }
    assert!(automatic > 200, "the input is too tame: {automatic}");
}

/// A plan takes only the better direction, and sorts away what is reported twice.
#[test]
fn each_direction_reports_each_match_once() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let subject = tree_of_size(&mut rng, 1 + seed as usize % 120);
        let cut = cut_from(&mut rng, &subject, true);
        let (tree, pieces) = (tree(&subject), pieces(&cut));
        let expected = matching(&pattern(&cut), &tree);
        let mut found = Vec::new();
        Forward::new(&pieces).search(&PrefixTree::of(&tree), |_, node| found.extend(node));
        assert_eq!(found, expected, "forward: {cut} in {subject}");
        for direction in [Direction::Rightward, Direction::Leftward] {
            found.clear();
            Backward::new(&pieces, direction).search(&tree, |node| found.push(node));
            found.sort();
            assert_eq!(found, expected, "{direction:?}: {cut} in {subject}");
        }
    }
}

#[test]
fn a_pattern_too_large_for_one_fragment_is_still_found() {
    let deep = format!("{}u|{}", "a v|".repeat(100), "|".repeat(100));
    let wide = format!("a{}|", "u|".repeat(300));
    for notation in [deep, wide] {
        let (patterns, tree) = (
            [pattern(&notation)],
            tree(&format!("b {notation} v| {notation} |")),
        );
        let expected = expected(&patterns, &tree);
        assert_eq!(expected.len(), 2);
        for engine in [Engine::Subtree, Engine::Forward, Engine::Backward] {
            let found = candidates(&patterns, &tree, engine, true).unwrap();
            assert!(
                expected.iter().all(|one| found.contains(one)),
                "{engine}: {notation}"
            );
        }
    }
}

#[test]
fn the_planner_takes_what_is_asked_for_if_it_can() {
    let chosen = |notations: &[&str], engine| {
        let patterns: Vec<_> = notations.iter().map(|notation| pattern(notation)).collect();
        Plan::new(&patterns.iter().collect::<Vec<_>>(), engine)
            .map_or(Engine::Pda, |plan| plan.engine())
    };
    let long = "a u| v| w| + |";
    for engine in [
        Engine::Pda,
        Engine::Subtree,
        Engine::Forward,
        Engine::Backward,
    ] {
        assert_eq!(chosen(&[long, "a * u| |"], engine), engine);
        assert_eq!(
            chosen(&[long, "a * |"], engine),
            Engine::Pda,
            "one pattern has no fixed part"
        );
    }
    assert_eq!(
        chosen(&["a + + |"], Engine::Subtree),
        Engine::Pda,
        "it has no whole subtree"
    );
    assert_eq!(chosen(&[long], Engine::Auto), Engine::Backward);
    assert_eq!(
        chosen(&["a + u| + |"], Engine::Auto),
        Engine::Pda,
        "its shifts are short"
    );
    assert_eq!(chosen(&[long, long], Engine::Auto), Engine::Pda);
}
