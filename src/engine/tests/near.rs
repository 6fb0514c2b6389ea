//! Near matches against Selkow's recursion and the definitions of Renc's thesis.

use std::cell::Cell;

use fastrand::Rng;
use proptest::prelude::*;

use super::notation::{label, pattern, tree};
use super::oracle::{Oracle, matching, with_shape};
use super::random::{KINDS, cut_from, fickle_guard, for_all, patterns, tree_of_size, trees};
use super::selkow::{self, PlainTree};
use crate::engine::approximate::{
    Change, NearMatch, NearSearch, Prepared, Sizes, Subject, Tolerance,
};
use crate::tree::{GuardId, LinearTree, Position, Term, TermId, TreePattern};

fn within(distance: u32) -> Tolerance {
    Tolerance {
        distance,
        block: false,
    }
}

fn search(
    pattern: &TreePattern,
    tree: &LinearTree,
    tolerance: Tolerance,
    guard: &dyn Fn(GuardId, Position) -> bool,
) -> Vec<NearMatch> {
    let prepared = Prepared::new(pattern, pattern.ids(), tolerance, None).unwrap();
    let subject = Subject {
        tree,
        sizes: &Sizes::of(tree, None),
        guard,
        synonyms: &[],
        has_gap: &|_| false,
    };
    NearSearch::new(pattern, &prepared, subject).all().unwrap()
}

/// The position and the distance of each near match.
fn distances(notation: &str, subject: &str, tolerance: Tolerance) -> Vec<(usize, u32)> {
    let found = search(&pattern(notation), &tree(subject), tolerance, &|_, _| true);
    found
        .iter()
        .map(|near| (near.binding.run.start.index(), near.distance()))
        .collect()
}

/// As `distances`, but by the definition.
fn expected_distances(notation: &str, subject: &str, tolerance: Tolerance) -> Vec<(usize, u32)> {
    let wanted = PlainTree::read(notation);
    let code = PlainTree::read(subject);
    let mut expected = Vec::new();
    for (node, subtree) in tree(subject).nodes().zip(code.subtrees()) {
        let distance = selkow::distance(&wanted, subtree, tolerance.block);
        if distance <= tolerance.distance {
            expected.push((node.index(), distance));
        }
    }
    expected
}

/// The notation of some code that `term` matches, with `value` for each hole.
fn written(pattern: &TreePattern, term: TermId, value: &str) -> String {
    match &pattern[term] {
        Term::Node {
            label: own,
            children,
        } => {
            let letter = ('a'..='z').find(|&letter| label(letter) == *own).unwrap();
            let mut text = letter.to_string();
            for &child in children {
                text += &written(pattern, child, value);
            }
            text + "|"
        }
        Term::Many(_) => String::new(),
        _ => value.to_owned(),
    }
}

/// The code of a near match, with each edit undone.
fn mended(near: &NearMatch, pattern: &TreePattern, subject: &str) -> String {
    let value = match &near.binding.captures[0] {
        Some(run) => &subject[run.start.index()..run.end.index()],
        None => "z|",
    };
    let mut text = String::new();
    let mut copied = near.binding.run.start.index();
    for edit in &near.edits {
        text += &subject[copied..edit.run.start.index()];
        copied = edit.run.end.index();
        match edit.change {
            Change::Relabelled(term) => {
                text += &written(pattern, term, value)[..1];
                copied = edit.run.start.index() + 1;
            }
            Change::Missing(term) | Change::Unequal(term) => text += &written(pattern, term, value),
            Change::Extra => {}
        }
    }
    text + &subject[copied..near.binding.run.end.index()]
}

/// A pattern and a subject. The pattern is cut from the subject or from another tree.
fn pattern_and_subject(seed: u64) -> (String, String) {
    let mut rng = Rng::with_seed(seed);
    let size = rng.usize(4..16);
    let subject = tree_of_size(&mut rng, size);
    let other = tree_of_size(&mut rng, 9);
    let source = if rng.bool() { &subject } else { &other };
    let has_holes = !seed.is_multiple_of(3);
    let mut cut = cut_from(&mut rng, source, has_holes);
    if seed.is_multiple_of(4) {
        cut = cut.replacen('+', "*", 2);
    }
    (cut, subject)
}

#[test]
fn renc_example_2_6() {
    // These are the thesis's trees T and P, which it finds to be 3 apart.
    let notation = "r y| k s|u|| |";
    let subject = "r q s|u|| z| |";
    assert_eq!(distances(notation, subject, within(3))[0], (0, 3));
    let nearer = distances(notation, subject, within(2));
    assert!(nearer.iter().all(|&(position, _)| position != 0));
}

#[test]
fn distances_equal_selkows_recursion_and_their_edits_yield_a_match() {
    let mut seen = [0; 5];
    for seed in 0..1500 {
        let (notation, subject) = pattern_and_subject(seed);
        let tolerance = Tolerance {
            distance: seed as u32 % 7 % 5,
            block: seed % 5 < 2,
        };
        assert_eq!(
            distances(&notation, &subject, tolerance),
            expected_distances(&notation, &subject, tolerance),
            "{notation} in {subject}, {tolerance:?}"
        );
        let pattern = pattern(&notation);
        let wanted = PlainTree::read(&notation);
        for near in search(&pattern, &tree(&subject), tolerance, &|_, _| true) {
            let mended = mended(&near, &pattern, &subject);
            let is_match = if tolerance.block {
                selkow::distance(&wanted, &PlainTree::read(&mended), tolerance.block) == 0
            } else {
                matching(&pattern, &tree(&mended)).contains(&Position::ROOT)
            };
            assert!(is_match, "{notation} in {subject}: {near:?} gives {mended}");
            seen[near.distance() as usize] += 1;
        }
    }
    assert!(
        seen.iter().all(|&count| count > 200),
        "the input is too tame: {seen:?}"
    );
}

#[test]
fn block_matching_equals_the_thesiss_definition() {
    let tolerance = Tolerance {
        distance: 0,
        block: true,
    };
    let mut only_as_blocks = 0;
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(2..6);
        let notation = tree_of_size(&mut rng, size);
        let subject = tree_of_size(&mut rng, 11);
        let wanted = PlainTree::read(&notation);
        let code = PlainTree::read(&subject);
        let is_found = distances(&notation, &subject, tolerance).first() == Some(&(0, 0));
        let is_expected = code.trimmings().contains(&wanted);
        assert_eq!(is_found, is_expected, "{notation} in {subject}");
        if is_found && wanted != code {
            only_as_blocks += 1;
        }
    }
    assert!(
        only_as_blocks > 30,
        "the input is too tame: {only_as_blocks}"
    );
}

#[test]
fn distance_zero_equals_exact_search_with_its_captures() {
    let matched = Cell::new(0);
    let input = (patterns(KINDS), trees(KINDS), 0..3_u32);
    for_all(3000, input, |(pattern, subject, distance)| {
        if Prepared::new(&pattern, pattern.ids(), within(distance), None).is_none() {
            return Ok(());
        }
        let tree = tree(&subject);
        let oracle = Oracle::with_guard(&pattern, &tree, &fickle_guard);
        let mut expected = Vec::new();
        for node in with_shape(&pattern, &tree) {
            for binding in oracle.matches(node) {
                expected.push((binding.run, binding.captures));
            }
        }
        let mut found = Vec::new();
        for near in search(&pattern, &tree, within(distance), &fickle_guard) {
            if near.edits.is_empty() {
                found.push((near.binding.run, near.binding.captures));
            }
        }
        prop_assert_eq!(&found, &expected);
        matched.update(|count| count + found.len());
        Ok(())
    });
    assert!(matched.get() > 2000, "the input is too tame: {matched:?}");
}

/// The search refuses a place after a fixed number of steps, so an answer shows that it took fewer.
#[test]
fn repetitive_trees_take_polynomial_work() {
    let notation = format!("a {} |", "b u| u| |".repeat(40));
    let subject = format!("a {} |", "b u| v| |".repeat(50));
    assert_eq!(distances(&notation, &subject, within(70)), [(0, 70)]);

    let many_runs = "a * u| * u| * X * u| * X * v| |";
    let wide = format!("a {} |", "u|".repeat(400));
    assert_eq!(distances(many_runs, &wide, within(3)), [(0, 1)]);
}
