//! The engines against the oracle, on the papers' examples and on seeded random input.

mod fragments;
mod near;
mod papers;
pub mod random;

use std::str::SplitWhitespace;
use std::sync::LazyLock;

use proptest::prelude::*;

use self::random::{KINDS, for_all, patterns, trees};
use super::naive::Oracle;
use super::pda::{Automaton, Cache};
use super::{Binder, Candidate, Piece, covers};
use crate::tree::{Alphabet, HoleId, Label, LinearTree, Position, Sort, Term, TreePattern};

/// `a` to `s` are kinds, `t` is a token, and `u` to `z` are words.
pub fn alphabet(letters: impl Iterator<Item = char>) -> Alphabet {
    let mut alphabet = Alphabet::default();
    letters.for_each(|letter| _ = alphabet.intern(sort(letter), &letter.to_string()));
    alphabet
}

fn sort(letter: char) -> Sort {
    match letter {
        ..'t' => Sort::Kind,
        't' => Sort::Token,
        _ => Sort::Word,
    }
}

fn label(letter: char) -> Label {
    static LETTERS: LazyLock<Alphabet> = LazyLock::new(|| alphabet('a'..='z'));
    LETTERS.find(sort(letter), &letter.to_string()).unwrap()
}

/// From the papers' ranked prefix notation to that of `tree` and `pattern`. Their leaves `a0` and
/// `b0` become words, which is what an index looks up.
pub fn ranked(notation: &str) -> String {
    fn subtree(symbols: &mut SplitWhitespace<'_>) -> String {
        match symbols.next().unwrap().split_at(1) {
            ("S", _) => "+".to_owned(),
            ("X", _) => "X".to_owned(),
            ("a", "0") => "u|".to_owned(),
            ("b", "0") => "v|".to_owned(),
            (letter, rank) => {
                format!(
                    "{letter}{}|",
                    (0..rank.parse().unwrap())
                        .map(|_| subtree(symbols))
                        .collect::<String>()
                )
            }
        }
    }
    let mut symbols = notation.split_whitespace();
    let whole = subtree(&mut symbols);
    assert_eq!(symbols.next(), None, "{notation} is more than one tree");
    whole
}

/// The nodes at which the oracle finds a match, if every guard holds.
pub fn matching(pattern: &TreePattern, tree: &LinearTree) -> Vec<Position> {
    let oracle = Oracle {
        pattern,
        tree,
        guard: Some(&|_, _| true),
    };
    let is_match = |&node: &Position| oracle.has_shape(node) && !oracle.matches(node).is_empty();
    tree.nodes().filter(is_match).collect()
}

/// The pieces of a pattern that has a fixed shape as a whole.
fn pieces(notation: &str) -> Vec<Piece> {
    let fragment = covers(&pattern(notation), true).remove(0).remove(0);
    assert_eq!(fragment.depth, 0, "{notation}");
    fragment.pieces
}

/// A tree from prefix bar notation, with `|` for the bar.
pub fn tree(notation: &str) -> LinearTree {
    let mut tree = LinearTree::default();
    for (offset, symbol) in (0..).zip(notation.chars().filter(|c| *c != ' ')) {
        if symbol == '|' {
            tree.close(offset)
        } else {
            tree.open(label(symbol), offset)
        }
    }
    tree
}

/// A pattern from the same notation: `+` and `*` are holes, and `X` is a repeated one.
pub fn pattern(notation: &str) -> TreePattern {
    let mut pattern = TreePattern::new(vec![true]);
    let mut open = vec![(Label::BAR, Vec::new())];
    for symbol in notation.chars().filter(|c| *c != ' ') {
        let term = match symbol {
            '+' => Term::One(None),
            '*' => Term::Many(None),
            'X' => Term::One(Some(HoleId(0))),
            '|' => open
                .pop()
                .map(|(label, children)| Term::Node { label, children })
                .unwrap(),
            letter => {
                open.push((label(letter), Vec::new()));
                continue;
            }
        };
        open.last_mut().unwrap().1.push(pattern.add(term));
    }
    pattern
}

#[test]
fn lahoda_and_zdarek_figure_5() {
    let automaton = Automaton::new([&pattern("a b c | | d + f | | |")]);
    let (mut found, mut active) = (Vec::new(), Vec::new());
    let subject = tree("a b c | | d a b c | | d x | f | | | f | | |");
    automaton.simulate(&subject, &mut found, |set| {
        active.push(set.ones().skip(1).collect::<Vec<_>>())
    });

    // The figure's sets W after each symbol, without the initial state. Its states are numbered
    // along the pattern and ours bottom-up, so they must agree under one renaming.
    let figure = [
        1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 0, 8, 9, 10, 11, 12, 9, 10, 11, 12,
    ];
    let mut renaming = std::collections::HashMap::new();
    for (index, (ours, theirs)) in active.iter().zip(figure).enumerate() {
        // The inner match ends just as the outer one's hole does.
        let theirs = match (index, theirs) {
            (17, _) => vec![8, 12],
            (_, 0) => vec![],
            _ => vec![theirs],
        };
        assert_eq!(ours.len(), theirs.len(), "after symbol {index}");
        for (ours, theirs) in ours.iter().zip(theirs) {
            assert_eq!(
                *renaming.entry(theirs).or_insert(*ours),
                *ours,
                "after symbol {index}"
            );
        }
    }
    assert_eq!(
        renaming
            .values()
            .collect::<std::collections::HashSet<_>>()
            .len(),
        11
    );
    assert_eq!(
        found
            .iter()
            .map(|found| found.node.index())
            .collect::<Vec<_>>(),
        [6, 0]
    );
}

#[test]
fn notation_and_jumps_follow_the_dissertations_table_5_1() {
    let mut alphabet = Alphabet::default();
    alphabet.intern(Sort::Kind, "a");
    let tree = tree("a a a | a a | | | a a | | |");
    assert_eq!(
        tree.notation(&alphabet),
        "a/2 a/2 a/0 ↑0 a/1 a/0 ↑0 ↑1 ↑2 a/1 a/0 ↑0 ↑1 ↑2"
    );
    let jumps: Vec<_> = (0..14)
        .map(|index| tree.jump(Position::at(index)).index())
        .collect();
    assert_eq!(jumps, [13, 8, 3, 2, 7, 6, 5, 4, 1, 12, 11, 10, 9, 0]);
}

#[test]
fn patterns_share_their_prefixes() {
    let states = |notations: &[&str]| {
        Automaton::new(
            &notations
                .iter()
                .map(|notation| pattern(notation))
                .collect::<Vec<_>>(),
        )
        .state_count()
    };
    let one = states(&["a b c | | d + * | e | |"]);
    assert_eq!(
        states(&["a b c | | d + * | e | |", "a b c | | d + * | e | |"]),
        one
    );
    // A state for the new leaf, one after it, and one that accepts.
    assert_eq!(
        states(&["a b c | | d + * | e | |", "a b c | | d + * | f | |"]),
        one + 3
    );
}

#[test]
fn many_runs_over_many_children_take_polynomial_work() {
    let subject = tree(&format!("a {} |", "b|".repeat(400)));
    let mut bindings = Vec::new();
    for notation in [
        "a * b| * b| * b| * b| * b| * c| |",
        "a * X * b| * b| * X * c| |",
    ] {
        assert_eq!(
            Binder::default().bind(
                &pattern(notation),
                &subject,
                Position::ROOT,
                &|_, _| true,
                &mut bindings
            ),
            Ok(())
        );
    }
    assert_eq!(bindings, []);
}

#[test]
fn the_automaton_and_the_binder_equal_the_oracle() {
    let (overflows, rejected, matched) = (
        std::cell::Cell::new(0),
        std::cell::Cell::new(0),
        std::cell::Cell::new(0),
    );
    let input = (
        prop::collection::vec(patterns(KINDS), 1..6),
        prop::collection::vec(trees(KINDS), 1..4),
    );
    for_all(3000, input, |(patterns, trees)| {
        let automaton = Automaton::new(&patterns);
        let (mut roomy, mut tiny, mut binder) =
            (Cache::default(), Cache::bounded(1200), Binder::default());
        for tree in trees.iter().map(|notation| tree(notation)) {
            let everywhere = tree.nodes().flat_map(|node| {
                (0..patterns.len()).map(move |pattern| Candidate { node, pattern })
            });
            let has_shape = |candidate: &Candidate| {
                Oracle {
                    pattern: &patterns[candidate.pattern],
                    tree: &tree,
                    guard: None,
                }
                .has_shape(candidate.node)
            };
            let expected: Vec<_> = everywhere.filter(has_shape).collect();
            let mut found = [Vec::new(), Vec::new(), Vec::new()];
            automaton.simulate(&tree, &mut found[0], |_| {});
            prop_assert!(roomy.scan(&automaton, &tree, &mut found[1]));
            overflows
                .set(overflows.get() + usize::from(!tiny.scan(&automaton, &tree, &mut found[2])));
            for mut found in found {
                found.sort();
                prop_assert_eq!(&found, &expected);
            }
            let guard = |_, node: Position| !node.index().is_multiple_of(3);
            for Candidate { node, pattern } in expected {
                let (pattern, mut bindings) = (&patterns[pattern], Vec::new());
                prop_assert_eq!(
                    binder.bind(pattern, &tree, node, &guard, &mut bindings),
                    Ok(())
                );
                prop_assert_eq!(
                    &bindings,
                    &Oracle {
                        pattern,
                        tree: &tree,
                        guard: Some(&guard)
                    }
                    .matches(node)
                );
                let count = if bindings.is_empty() {
                    &rejected
                } else {
                    &matched
                };
                count.set(count.get() + 1);
            }
        }
        Ok(())
    });
    assert!(
        overflows.get() > 500 && rejected.get() > 500 && matched.get() > 5000,
        "the input is too tame: {overflows:?} {rejected:?} {matched:?}"
    );
}

#[test]
fn repeat_classes_equal_a_comparison_of_symbols() {
    for_all(256, (trees(KINDS), trees(KINDS)), |(one, other)| {
        // A long common beginning takes the comparison past its short cut.
        let padding = "b|".repeat(20);
        let tree = tree(&format!(
            "a c{padding}{one}| c{padding}{other}| c{padding}{one}| |"
        ));
        let runs: Vec<_> = tree.nodes().map(|node| node..tree.after(node)).collect();
        let symbols =
            |run: &std::ops::Range<Position>| &tree.symbols()[run.start.index()..run.end.index()];
        for (left, right) in runs
            .iter()
            .flat_map(|left| runs.iter().map(move |right| (left, right)))
        {
            prop_assert_eq!(
                tree.equal_runs(left, right),
                symbols(left) == symbols(right)
            );
        }
        Ok(())
    });
}
