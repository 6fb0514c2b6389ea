//! The engines that search for fragments, against the oracle.

use std::cell::Cell;

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::*;

use super::notation::{pattern, patterns_from, pieces, tree};
use super::oracle::{candidates_by, matching};
use super::random::{cut_from, for_all, patterns, tree_of_size, trees};
use crate::engine::backward::{Backward, ShiftDirection};
use crate::engine::forward::{Forward, PrefixTree};
use crate::engine::{Candidate, Engine, Plan};
use crate::tree::{LinearTree, TreePattern};

const FRAGMENT_ENGINES: [Engine; 3] = [Engine::Subtree, Engine::Forward, Engine::Backward];

fn expected(patterns: &[TreePattern], tree: &LinearTree) -> Vec<Candidate> {
    candidates_by(patterns, |pattern| matching(pattern, tree))
}

fn plan(patterns: &[TreePattern], engine: Engine) -> Option<Plan> {
    let patterns: Vec<_> = patterns.iter().collect();
    Plan::new(&patterns, engine)
}

/// What the engine proposes, or none if it leaves these patterns to `pda`.
fn candidates(
    patterns: &[TreePattern],
    tree: &LinearTree,
    engine: Engine,
    is_whole: bool,
) -> Option<Vec<Candidate>> {
    let mut found = Vec::new();
    plan(patterns, engine)?.scan(tree, is_whole, &mut found);
    Some(found)
}

#[test]
fn no_plan_loses_a_match() {
    const LEAVES: &[char] = &['a', 'u', 'u', 'v'];
    let kept = Engine::ALL.map(|_| Cell::new(0));
    let input = (vec(patterns(LEAVES), 1..3), vec(trees(LEAVES), 1..6));
    let is_whole = true;
    for_all(4000, input, |(patterns, trees)| {
        for tree in trees.iter().map(|notation| tree(notation)) {
            let expected = expected(&patterns, &tree);
            for (engine, kept) in Engine::ALL.into_iter().zip(&kept) {
                let Some(found) = candidates(&patterns, &tree, engine, is_whole) else {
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
    for engine in FRAGMENT_ENGINES {
        let count = kept[engine as usize].get();
        assert!(count > 2000, "the input is too tame: {kept:?}");
    }
}

/// No other test would notice a false candidate, since the binder rejects it at the cost of time
/// alone. In a tree that is not whole, repeated holes are left to the binder.
#[test]
fn plans_for_fixed_shapes_find_that_shape_and_nothing_else() {
    let mut automatic = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let has_holes = seed % 3 > 0;
        let subject = tree_of_size(&mut rng, 1 + seed as usize % 120);
        let cuts: Vec<_> = (0..rng.usize(1..4))
            .map(|_| cut_from(&mut rng, &subject, has_holes))
            .collect();
        let patterns = patterns_from(&cuts);
        let tree = tree(&subject);
        let is_whole = seed % 2 == 0;
        let expected = if is_whole {
            Some(expected(&patterns, &tree))
        } else {
            let shapes: Vec<_> = cuts.iter().map(|cut| cut.replace('X', "+")).collect();
            Some(expected(&patterns_from(&shapes), &tree))
        };
        for engine in FRAGMENT_ENGINES {
            if has_holes && engine == Engine::Subtree {
                continue;
            }
            assert_eq!(
                candidates(&patterns, &tree, engine, is_whole),
                expected,
                "{engine}: {cuts:?} in {subject}"
            );
        }
        let found = candidates(&patterns, &tree, Engine::Auto, is_whole);
        if found.is_some() {
            assert_eq!(found, expected, "auto: {cuts:?} in {subject}");
            automatic += 1;
        }
    }
    assert!(automatic > 200, "the input is too tame: {automatic}");
}

/// This calls the engines themselves, because a plan takes only the better direction and drops what
/// is reported twice.
#[test]
fn each_direction_reports_each_match_once() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let subject = tree_of_size(&mut rng, 1 + seed as usize % 120);
        let has_holes = true;
        let cut = cut_from(&mut rng, &subject, has_holes);
        let tree = tree(&subject);
        let pieces = pieces(&cut);
        let expected = matching(&pattern(&cut), &tree);
        let mut found = Vec::new();
        Forward::new(&pieces).search(&PrefixTree::of(&tree), |_, node| found.extend(node));
        assert_eq!(found, expected, "forward: {cut} in {subject}");
        for direction in [ShiftDirection::Rightward, ShiftDirection::Leftward] {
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
    let is_whole = true;
    for notation in [deep, wide] {
        let patterns = [pattern(&notation)];
        let tree = tree(&format!("b {notation} v| {notation} |"));
        let expected = expected(&patterns, &tree);
        assert_eq!(expected.len(), 2);
        for engine in FRAGMENT_ENGINES {
            let found = candidates(&patterns, &tree, engine, is_whole).unwrap();
            assert!(
                expected.iter().all(|one| found.contains(one)),
                "{engine}: {notation}"
            );
        }
    }
}

#[test]
fn the_planner_takes_what_is_asked_for_if_it_can() {
    let chosen = |notations: &[&str], engine| match plan(&patterns_from(notations), engine) {
        Some(plan) => plan.engine(),
        None => Engine::Pda,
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
