//! The engines against the oracle, on the papers' examples and on seeded random input.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::naive::Oracle;
use super::pda::{Automaton, Cache};
use super::{Binder, Candidate};
use crate::tree::{
    Alphabet, GuardId, HoleId, Label, LinearTree, PartId, Position, Run, Sort, Term, TermId, TreePattern,
};

/// `a` to `z` are kinds, except that `t` is a token.
fn label(letter: char) -> Label {
    let mut alphabet = Alphabet::default();
    let labels =
        ('a'..=letter).map(|c| alphabet.intern(if c == 't' { Sort::Token } else { Sort::Kind }, &c.to_string()));
    labels.last().unwrap()
}

/// A tree from prefix bar notation, with `|` for the bar.
fn tree(notation: &str) -> LinearTree {
    let mut tree = LinearTree::default();
    for (offset, symbol) in (0..).zip(notation.chars().filter(|c| *c != ' ')) {
        if symbol == '|' { tree.close(offset) } else { tree.open(label(symbol), offset) }
    }
    tree
}

/// A pattern from the same notation: `+` and `*` are holes, and `X` is a repeated one.
fn pattern(notation: &str) -> TreePattern {
    let mut pattern = TreePattern::new(vec![true]);
    let mut open = vec![(Label::BAR, Vec::new())];
    for symbol in notation.chars().filter(|c| *c != ' ') {
        let term = match symbol {
            '+' => Term::One(None),
            '*' => Term::Many(None),
            'X' => Term::One(Some(HoleId(0))),
            '|' => open.pop().map(|(label, children)| Term::Node { label, children }).unwrap(),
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
    automaton.simulate(&subject, &mut found, |set| active.push(set.ones().skip(1).collect::<Vec<_>>()));

    // The figure's sets W after each symbol, without the initial state. Its states are numbered
    // along the pattern and ours bottom-up, so they must agree under one renaming.
    let figure = [1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 0, 8, 9, 10, 11, 12, 9, 10, 11, 12];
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
            assert_eq!(*renaming.entry(theirs).or_insert(*ours), *ours, "after symbol {index}");
        }
    }
    assert_eq!(renaming.values().collect::<std::collections::HashSet<_>>().len(), 11);
    assert_eq!(found.iter().map(|found| found.node.index()).collect::<Vec<_>>(), [6, 0]);
}

#[test]
fn notation_and_jumps_follow_the_dissertations_table_5_1() {
    let mut alphabet = Alphabet::default();
    alphabet.intern(Sort::Kind, "a");
    let tree = tree("a a a | a a | | | a a | | |");
    assert_eq!(tree.notation(&alphabet), "a/2 a/2 a/0 ↑0 a/1 a/0 ↑0 ↑1 ↑2 a/1 a/0 ↑0 ↑1 ↑2");
    let jumps: Vec<_> = (0..14).map(|index| tree.jump(Position::at(index)).index()).collect();
    assert_eq!(jumps, [13, 8, 3, 2, 7, 6, 5, 4, 1, 12, 11, 10, 9, 0]);
}

#[test]
fn patterns_share_their_prefixes() {
    let states = |notations: &[&str]| {
        Automaton::new(&notations.iter().map(|notation| pattern(notation)).collect::<Vec<_>>()).state_count()
    };
    let one = states(&["a b c | | d + * | e | |"]);
    assert_eq!(states(&["a b c | | d + * | e | |", "a b c | | d + * | e | |"]), one);
    // A state for the new leaf, one after it, and one that accepts.
    assert_eq!(states(&["a b c | | d + * | e | |", "a b c | | d + * | f | |"]), one + 3);
}

#[test]
fn many_runs_over_many_children_take_polynomial_work() {
    let subject = tree(&format!("a {} |", "b|".repeat(400)));
    let mut bindings = Vec::new();
    for notation in ["a * b| * b| * b| * b| * b| * c| |", "a * X * b| * b| * X * c| |"] {
        assert_eq!(
            Binder::default().bind(&pattern(notation), &subject, Position::ROOT, &|_, _| true, &mut bindings),
            Ok(())
        );
    }
    assert_eq!(bindings, []);
}

#[derive(Clone, Debug)]
enum Shape {
    Node(char, Vec<Shape>),
    Unordered(char, Vec<Shape>),
    One(Option<usize>),
    Many(Option<usize>),
    Optional(Vec<Shape>),
    Repeat(Box<Shape>),
    /// The node alone, or inside another: one term in two places.
    Wrapped(char, Box<Shape>),
    Guarded(Box<Shape>),
}

fn letters() -> impl Strategy<Value = char> + Clone {
    prop::sample::select(vec!['a', 'a', 'b', 'b', 'c'])
}

fn trees() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![6 => letters(), 1 => Just('t')].prop_map(|letter| format!("{letter}|"));
    leaf.prop_recursive(5, 60, 5, |inner| {
        let node = (letters(), prop::collection::vec(inner, 0..5), any::<bool>());
        // Doubled children give repeated holes something to find, and long ones use repeat classes.
        node.prop_map(|(letter, children, doubled)| {
            format!("{letter}{}|", children.concat().repeat(1 + usize::from(doubled && children.len() < 3)))
        })
    })
}

/// Shapes that match single nodes.
fn shapes() -> BoxedStrategy<Shape> {
    let leaf = prop_oneof![
        3 => letters().prop_map(|letter| Shape::Node(letter, vec![])),
        1 => Just(Shape::Node('t', vec![])),
        4 => prop::option::of(0..2_usize).prop_map(Shape::One),
    ];
    let shapes = leaf.prop_recursive(3, 12, 4, |single| {
        prop_oneof![
            6 => (letters(), runs(single.clone())).prop_map(|(letter, children)| Shape::Node(letter, children)),
            1 => (letters(), prop::collection::vec(single.clone(), 0..3)).prop_map(|(letter, members)| Shape::Unordered(letter, members)),
            1 => (letters(), single.clone()).prop_map(|(letter, inner)| Shape::Wrapped(letter, Box::new(inner))),
            1 => single.prop_map(|inner| Shape::Guarded(Box::new(inner))),
        ]
    });
    shapes.boxed()
}

fn runs(single: BoxedStrategy<Shape>) -> impl Strategy<Value = Vec<Shape>> {
    let element = prop_oneof![
        6 => single.clone(),
        4 => prop::option::of(2..4_usize).prop_map(Shape::Many),
        1 => prop::collection::vec(single.clone(), 1..3).prop_map(Shape::Optional),
        1 => single.prop_map(|inner| Shape::Repeat(Box::new(inner))),
    ];
    prop::collection::vec(element, 0..4)
}

fn add(pattern: &mut TreePattern, shape: &Shape) -> TermId {
    let mut all = |shapes: &[Shape]| shapes.iter().map(|shape| add(pattern, shape)).collect();
    let term = match shape {
        Shape::Node(letter, children) => Term::Node { label: label(*letter), children: all(children) },
        Shape::Unordered(letter, members) => {
            Term::Unordered { label: label(*letter), members: all(members), rest: PartId(0) }
        }
        Shape::One(hole) => Term::One(hole.map(HoleId)),
        Shape::Many(hole) => Term::Many(hole.map(HoleId)),
        Shape::Repeat(inner) => Term::Repeat(add(pattern, inner)),
        Shape::Guarded(inner) => Term::Guarded(GuardId(0), add(pattern, inner)),
        Shape::Optional(shapes) => {
            let sequence = Term::Sequence(all(shapes));
            let sequence = pattern.add(sequence);
            Term::Choice(vec![pattern.add(Term::Unsaid(PartId(1), sequence)), pattern.add(Term::Nothing(None))])
        }
        Shape::Wrapped(letter, inner) => {
            let children = vec![add(pattern, inner), pattern.add(Term::Many(None))];
            Term::Choice(vec![children[0], pattern.add(Term::Node { label: label(*letter), children })])
        }
    };
    pattern.add(term)
}

fn patterns() -> impl Strategy<Value = TreePattern> {
    let build = |root: &dyn Fn(&mut TreePattern)| {
        let mut draft = TreePattern::new(vec![true; 4]);
        root(&mut draft);
        // A hole in a loop is met again even if it is written once.
        let has_loop = draft.terms().iter().any(|term| matches!(term, Term::Repeat(_)));
        let uses = |hole| draft.terms().iter().filter(|term| term.hole() == Some(HoleId(hole))).count();
        let mut pattern = TreePattern::new((0..4).map(|hole| has_loop || uses(hole) > 1).collect());
        root(&mut pattern);
        pattern
    };
    let run = (runs(shapes()), any::<(bool, bool)>()).prop_map(move |(shapes, (from_first_child, to_last_child))| {
        build(&|pattern| {
            let terms = shapes.iter().map(|shape| add(pattern, shape)).collect();
            let body = pattern.add(Term::Sequence(terms));
            pattern.finish_as_run(Run { body, from_first_child, to_last_child }, &[label('a'), label('c')]);
        })
    });
    prop_oneof![4 => shapes().prop_map(move |shape| build(&|pattern| _ = add(pattern, &shape))), 1 => run]
}

#[test]
fn the_automaton_and_the_binder_equal_the_oracle() {
    let config = Config { cases: 3000, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (overflows, rejected, matched) = (std::cell::Cell::new(0), std::cell::Cell::new(0), std::cell::Cell::new(0));
    let input = (prop::collection::vec(patterns(), 1..6), prop::collection::vec(trees(), 1..4));
    let result = runner.run(&input, |(patterns, trees)| {
        let automaton = Automaton::new(&patterns);
        let (mut roomy, mut tiny, mut binder) = (Cache::default(), Cache::bounded(1200), Binder::default());
        for tree in trees.iter().map(|notation| tree(notation)) {
            let everywhere =
                tree.nodes().flat_map(|node| (0..patterns.len()).map(move |pattern| Candidate { node, pattern }));
            let has_shape = |candidate: &Candidate| {
                Oracle { pattern: &patterns[candidate.pattern], tree: &tree, guard: None }.has_shape(candidate.node)
            };
            let expected: Vec<_> = everywhere.filter(has_shape).collect();
            let mut found = [Vec::new(), Vec::new(), Vec::new()];
            automaton.simulate(&tree, &mut found[0], |_| {});
            prop_assert!(roomy.scan(&automaton, &tree, &mut found[1]));
            overflows.set(overflows.get() + usize::from(!tiny.scan(&automaton, &tree, &mut found[2])));
            for mut found in found {
                found.sort();
                prop_assert_eq!(&found, &expected);
            }
            let guard = |_, node: Position| !node.index().is_multiple_of(3);
            for Candidate { node, pattern } in expected {
                let (pattern, mut bindings) = (&patterns[pattern], Vec::new());
                prop_assert_eq!(binder.bind(pattern, &tree, node, &guard, &mut bindings), Ok(()));
                prop_assert_eq!(&bindings, &Oracle { pattern, tree: &tree, guard: Some(&guard) }.matches(node));
                let count = if bindings.is_empty() { &rejected } else { &matched };
                count.set(count.get() + 1);
            }
        }
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        overflows.get() > 500 && rejected.get() > 500 && matched.get() > 5000,
        "the input is too tame: {overflows:?} {rejected:?} {matched:?}"
    );
}

#[test]
fn repeat_classes_equal_a_comparison_of_symbols() {
    let mut runner = TestRunner::deterministic();
    let result = runner.run(&(trees(), trees()), |(one, other)| {
        // A long common beginning takes the comparison past its short cut.
        let padding = "b|".repeat(20);
        let tree = tree(&format!("a c{padding}{one}| c{padding}{other}| c{padding}{one}| |"));
        let runs: Vec<_> = tree.nodes().map(|node| node..tree.after(node)).collect();
        let symbols = |run: &std::ops::Range<Position>| &tree.symbols()[run.start.index()..run.end.index()];
        for (left, right) in runs.iter().flat_map(|left| runs.iter().map(move |right| (left, right))) {
            prop_assert_eq!(tree.equal_runs(left, right), symbols(left) == symbols(right));
        }
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}
