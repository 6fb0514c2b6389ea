//! Near matches against Selkow's recursion and the definitions of Renc's thesis.

use std::cell::Cell;
use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::random::{KINDS, cut_from, for_all, patterns, tree_of_size, trees};
use super::{label, matching, pattern, tree};
use crate::engine::approximate::{
    Change, NearMatch, NearSearch, Prepared, Sizes, Subject, Tolerance,
};
use crate::engine::naive::Oracle;
use crate::tree::{GuardId, LinearTree, Position, Term, TermId, TreePattern};

/// A tree or a pattern, with the letters of the notation as labels.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Plain(char, Vec<Plain>);

impl Plain {
    fn read(notation: &str) -> Self {
        let mut open = vec![Self(' ', Vec::new())];
        for symbol in notation.chars().filter(|&c| c != ' ') {
            if symbol != '|' {
                open.push(Self(symbol, Vec::new()));
            }
            if "|+*X".contains(symbol) {
                let finished = open.pop().unwrap();
                open.last_mut().unwrap().1.push(finished);
            }
        }
        open.remove(0).1.remove(0)
    }

    fn subtrees(&self) -> Vec<&Self> {
        [self]
            .into_iter()
            .chain(self.1.iter().flat_map(Self::subtrees))
            .collect()
    }

    fn size(&self) -> u32 {
        self.subtrees().iter().filter(|node| node.0 != '*').count() as u32
    }
}

/// Definition 2.6, with `value` for the repeated hole.
fn selkow(pattern: &Plain, code: &Plain, value: &Plain, block: bool) -> u32 {
    let (all, count) = (&code.1[..], code.1.len());
    let windows = (0..=count).flat_map(|start| (start..=count).map(move |end| &all[start..end]));
    match pattern.0 {
        '+' => 0,
        'X' => u32::from(code != value),
        letter => {
            let kept = windows.filter(|window| block || window.len() == count);
            u32::from(letter != code.0)
                + kept
                    .map(|window| forests(&pattern.1, window, value, block))
                    .min()
                    .unwrap()
        }
    }
}

fn forests(patterns: &[Plain], code: &[Plain], value: &Plain, block: bool) -> u32 {
    let ([first, later @ ..], [own, others @ ..]) = (patterns, code) else {
        return patterns.iter().chain(code).map(Plain::size).sum();
    };
    let paired = match first.0 {
        '*' => forests(patterns, others, value, block),
        _ => selkow(first, own, value, block) + forests(later, others, value, block),
    };
    paired
        .min(first.size() + forests(later, code, value, block))
        .min(own.size() + forests(patterns, others, value, block))
}

fn distance(pattern: &Plain, code: &Plain, block: bool) -> u32 {
    let has_repeats = pattern.subtrees().iter().any(|node| node.0 == 'X');
    let values: BTreeSet<_> = code
        .subtrees()
        .into_iter()
        .take(if has_repeats { usize::MAX } else { 1 })
        .collect();
    values
        .into_iter()
        .map(|value| selkow(pattern, code, value, block))
        .min()
        .unwrap()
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

fn distances(notation: &str, subject: &str, distance: u32, block: bool) -> Vec<(usize, u32)> {
    let found = search(
        &pattern(notation),
        &tree(subject),
        Tolerance { distance, block },
        &|_, _| true,
    );
    found
        .iter()
        .map(|near| (near.binding.run.start.index(), near.distance()))
        .collect()
}

/// The code of a near match, with each edit undone.
fn mended(near: &NearMatch, pattern: &TreePattern, subject: &str) -> String {
    fn written(pattern: &TreePattern, term: TermId, value: &str) -> String {
        match &pattern[term] {
            Term::Node {
                label: own,
                children,
            } => {
                let letter = ('a'..='z').find(|&letter| label(letter) == *own).unwrap();
                format!(
                    "{letter}{}|",
                    children
                        .iter()
                        .map(|&child| written(pattern, child, value))
                        .collect::<String>()
                )
            }
            Term::Many(_) => String::new(),
            _ => value.to_owned(),
        }
    }
    let value = near.binding.captures[0]
        .as_ref()
        .map_or("z|", |run| &subject[run.start.index()..run.end.index()]);
    let (mut text, mut copied) = (String::new(), near.binding.run.start.index());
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

/// A subject, and a pattern that is cut from it or from another.
fn pair(seed: u64) -> (String, String) {
    let mut rng = Rng::with_seed(seed);
    let [subject, other] = [rng.usize(4..16), 9].map(|nodes| tree_of_size(&mut rng, nodes));
    let source = if rng.bool() { &subject } else { &other };
    let cut = cut_from(&mut rng, source, !seed.is_multiple_of(3));
    (
        if seed.is_multiple_of(4) {
            cut.replacen('+', "*", 2)
        } else {
            cut
        },
        subject,
    )
}

#[test]
fn renc_example_2_6() {
    // The thesis's T and P, which it finds to be 3 apart.
    assert_eq!(
        distances("r y| k s|u|| |", "r q s|u|| z| |", 3, false)[0],
        (0, 3)
    );
    assert!(
        distances("r y| k s|u|| |", "r q s|u|| z| |", 2, false)
            .iter()
            .all(|near| near.0 != 0)
    );
}

#[test]
fn distances_equal_selkows_recursion_and_their_edits_yield_a_match() {
    let mut seen = [0; 5];
    for seed in 0..1500 {
        let ((notation, subject), block, limit) = (pair(seed), seed % 5 < 2, seed as u32 % 7 % 5);
        let (plain, code, tree, pattern) = (
            Plain::read(&notation),
            Plain::read(&subject),
            tree(&subject),
            pattern(&notation),
        );
        let all = tree
            .nodes()
            .zip(code.subtrees())
            .map(|(node, code)| (node.index(), distance(&plain, code, block)));
        let expected: Vec<_> = all.filter(|near| near.1 <= limit).collect();
        assert_eq!(
            distances(&notation, &subject, limit, block),
            expected,
            "{notation} in {subject}, {limit} {block}"
        );
        for near in search(
            &pattern,
            &tree,
            Tolerance {
                distance: limit,
                block,
            },
            &|_, _| true,
        ) {
            let mended = mended(&near, &pattern, &subject);
            let is_match = match block {
                true => distance(&plain, &Plain::read(&mended), true) == 0,
                false => matching(&pattern, &super::tree(&mended)).contains(&Position::ROOT),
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

/// Definitions 3.1 and 3.2: what is left when first or last children that are leaves are taken away.
#[test]
fn block_matching_equals_the_thesiss_definition() {
    fn trimmed_once(code: &Plain) -> Vec<Plain> {
        let with = |index: usize, child: Option<Plain>| {
            let mut copy = code.clone();
            copy.1.splice(index..=index, child);
            copy
        };
        let ways = code.1.iter().enumerate().flat_map(|(index, child)| {
            let may_go = child.1.is_empty() && (index == 0 || index + 1 == code.1.len());
            trimmed_once(child)
                .into_iter()
                .map(Some)
                .chain(may_go.then_some(None))
                .map(move |child| with(index, child))
        });
        ways.collect()
    }
    let mut only_as_blocks = 0;
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let [notation, subject] = [rng.usize(2..6), 11].map(|nodes| tree_of_size(&mut rng, nodes));
        let (wanted, code) = (Plain::read(&notation), Plain::read(&subject));
        let (mut reached, mut pending) = (BTreeSet::new(), vec![code.clone()]);
        while let Some(next) = pending.pop() {
            pending.extend(
                reached
                    .insert(next.clone())
                    .then(|| trimmed_once(&next))
                    .into_iter()
                    .flatten(),
            );
        }
        let is_found = distances(&notation, &subject, 0, true).first() == Some(&(0, 0));
        assert_eq!(
            is_found,
            reached.contains(&wanted),
            "{notation} in {subject}"
        );
        only_as_blocks += usize::from(is_found && wanted != code);
    }
    assert!(
        only_as_blocks > 30,
        "the input is too tame: {only_as_blocks}"
    );
}

#[test]
fn distance_zero_equals_exact_search_with_its_captures() {
    let matched = Cell::new(0);
    for_all(
        3000,
        (patterns(KINDS), trees(KINDS), 0..3_u32),
        |(pattern, subject, distance)| {
            let (tree, guard) = (tree(&subject), |_, node: Position| {
                !node.index().is_multiple_of(3)
            });
            let oracle = Oracle {
                pattern: &pattern,
                tree: &tree,
                guard: Some(&guard),
            };
            let exact = tree
                .nodes()
                .filter(|&node| {
                    Oracle {
                        guard: None,
                        ..oracle
                    }
                    .has_shape(node)
                })
                .flat_map(|node| oracle.matches(node));
            let expected: Vec<_> = exact
                .map(|binding| (binding.run, binding.captures))
                .collect();
            let near = search(
                &pattern,
                &tree,
                Tolerance {
                    distance,
                    block: false,
                },
                &guard,
            )
            .into_iter();
            let found: Vec<_> = near
                .filter(|near| near.edits.is_empty())
                .map(|near| (near.binding.run, near.binding.captures))
                .collect();
            prop_assert_eq!(&found, &expected);
            matched.update(|count| count + found.len());
            Ok(())
        },
    );
    assert!(matched.get() > 2000, "the input is too tame: {matched:?}");
}

/// The search refuses a place after a fixed number of steps, so an answer shows that it took fewer.
#[test]
fn repetitive_trees_take_polynomial_work() {
    let (notation, subject) = (
        format!("a {} |", "b u| u| |".repeat(40)),
        format!("a {} |", "b u| v| |".repeat(50)),
    );
    assert_eq!(distances(&notation, &subject, 70, false), [(0, 70)]);
    let wide = format!("a {} |", "u|".repeat(400));
    assert_eq!(
        distances("a * u| * u| * X * u| * X * v| |", &wide, 3, false),
        [(0, 1)]
    );
}
