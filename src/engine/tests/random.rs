//! Seeded random trees and patterns.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

use super::{label, tree};
use crate::tree::{GuardId, HoleId, LinearTree, PartId, Position, Run, Term, TermId, TreePattern};

pub const KINDS: &[char] = &['a', 'a', 'b', 'b', 'c'];

#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, input: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    runner
        .run(&input, property)
        .unwrap_or_else(|failure| panic!("{failure}"));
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
    prop::sample::select(KINDS)
}

pub fn trees(leaves: &'static [char]) -> impl Strategy<Value = String> {
    let leaf = prop_oneof![6 => prop::sample::select(leaves), 1 => Just('t')]
        .prop_map(|letter| format!("{letter}|"));
    leaf.prop_recursive(5, 60, 5, |inner| {
        let node = (letters(), prop::collection::vec(inner, 0..5), any::<bool>());
        // Doubled children give repeated holes something to find, and long ones use repeat classes.
        node.prop_map(|(letter, children, doubled)| {
            format!(
                "{letter}{}|",
                children
                    .concat()
                    .repeat(1 + usize::from(doubled && children.len() < 3))
            )
        })
    })
}

/// Shapes that match single nodes.
fn shapes(leaves: &'static [char]) -> BoxedStrategy<Shape> {
    let leaf = prop_oneof![
        3 => prop::sample::select(leaves).prop_map(|letter| Shape::Node(letter, vec![])),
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
        Shape::Node(letter, children) => Term::Node {
            label: label(*letter),
            children: all(children),
        },
        Shape::Unordered(letter, members) => Term::Unordered {
            label: label(*letter),
            members: all(members),
            rest: PartId(0),
        },
        Shape::One(hole) => Term::One(hole.map(HoleId)),
        Shape::Many(hole) => Term::Many(hole.map(HoleId)),
        Shape::Repeat(inner) => Term::Repeat(add(pattern, inner)),
        Shape::Guarded(inner) => Term::Guarded(GuardId(0), add(pattern, inner)),
        Shape::Optional(shapes) => {
            let sequence = Term::Sequence(all(shapes));
            let sequence = pattern.add(sequence);
            Term::Choice(vec![
                pattern.add(Term::Unsaid(PartId(1), sequence)),
                pattern.add(Term::Nothing(None)),
            ])
        }
        Shape::Wrapped(letter, inner) => {
            let children = vec![add(pattern, inner), pattern.add(Term::Many(None))];
            Term::Choice(vec![
                children[0],
                pattern.add(Term::Node {
                    label: label(*letter),
                    children,
                }),
            ])
        }
    };
    pattern.add(term)
}

pub fn patterns(leaves: &'static [char]) -> impl Strategy<Value = TreePattern> {
    let build = |root: &dyn Fn(&mut TreePattern)| {
        let mut draft = TreePattern::new(vec![true; 4]);
        root(&mut draft);
        // A hole in a loop is met again even if it is written once.
        let has_loop = draft
            .terms()
            .iter()
            .any(|term| matches!(term, Term::Repeat(_)));
        let uses = |hole| {
            draft
                .terms()
                .iter()
                .filter(|term| term.hole() == Some(HoleId(hole)))
                .count()
        };
        let mut pattern = TreePattern::new((0..4).map(|hole| has_loop || uses(hole) > 1).collect());
        root(&mut pattern);
        pattern
    };
    let run = (runs(shapes(leaves)), any::<(bool, bool)>()).prop_map(
        move |(shapes, (from_first_child, to_last_child))| {
            build(&|pattern| {
                let terms = shapes.iter().map(|shape| add(pattern, shape)).collect();
                let body = pattern.add(Term::Sequence(terms));
                pattern.finish_as_run(
                    Run {
                        body,
                        from_first_child,
                        to_last_child,
                    },
                    &[label('a'), label('c')],
                );
            })
        },
    );
    prop_oneof![4 => shapes(leaves).prop_map(move |shape| build(&|pattern| _ = add(pattern, &shape))), 1 => run]
}

/// A tree of so many nodes and no tokens. It has few symbols, so that occurrences overlap.
pub fn tree_of_size(rng: &mut Rng, nodes: usize) -> String {
    if nodes == 1 {
        return format!("{}|", ['u', 'u', 'u', 'v', 'b'][rng.usize(..5)]);
    }
    let (mut children, mut left) = (String::new(), nodes - 1);
    while left > 0 {
        let size = if rng.bool() {
            left
        } else {
            rng.usize(1..=left)
        };
        let copies = if 2 * size <= left && rng.bool() { 2 } else { 1 };
        children += &tree_of_size(rng, size).repeat(copies);
        left -= copies * size;
    }
    format!("{}{children}|", if rng.u8(..5) == 0 { 'b' } else { 'a' })
}

/// A pattern that is one fragment: some subtree of `subject`, with holes cut into it.
pub fn cut_from(rng: &mut Rng, subject: &str, has_holes: bool) -> String {
    fn copy(
        rng: &mut Rng,
        tree: &LinearTree,
        text: &str,
        node: Position,
        room: &mut i32,
        holes: u8,
    ) -> String {
        *room -= 1;
        let children = tree.children(node).map(|child| match rng.u8(..16) {
            roll if roll < holes || *room <= 0 => ["+", "+", "X"][rng.usize(..3)].to_owned(),
            _ => copy(rng, tree, text, child, room, holes),
        });
        format!(
            "{}{}|",
            &text[node.index()..=node.index()],
            children.collect::<String>()
        )
    }
    const NODES: usize = 24;
    let tree = tree(subject);
    let is_small = |&node: &Position| tree.jump(node).index() - node.index() < 2 * NODES;
    let roots: Vec<_> = tree
        .nodes()
        .filter(|node| has_holes || is_small(node))
        .collect();
    // Most nodes are leaves, and a leaf is the least telling of patterns.
    let root = (0..3)
        .map(|_| roots[rng.usize(..roots.len())])
        .max_by_key(|&node| tree.rank(node))
        .unwrap();
    let holes = if has_holes { rng.u8(1..8) } else { 0 };
    copy(rng, &tree, subject, root, &mut (NODES as i32), holes)
}
