//! Seeded random trees and patterns.

use fastrand::Rng;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

use super::notation::{label, tree};
use crate::tree::{GuardId, HoleId, LinearTree, PartId, Position, Run, Term, TermId, TreePattern};

/// The labels of inner nodes. A letter that stands twice is drawn twice as often.
pub const KINDS: &[char] = &['a', 'a', 'b', 'b', 'c'];

/// A pattern has two named holes for single subtrees, and after them two for runs.
const SINGLE_HOLES: usize = 2;
const HOLES: usize = 4;

/// A guard that fails at every third position.
pub fn fickle_guard(_: GuardId, node: Position) -> bool {
    !node.index().is_multiple_of(3)
}

/// Checks the property on `cases` inputs, which are the same in every run.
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

/// A pattern as a recursive value, which proptest can generate and shrink.
#[derive(Clone, Debug)]
enum Sketch {
    Node(char, Vec<Sketch>),
    /// Its lead, and its members.
    Unordered(char, Vec<Sketch>, Vec<Sketch>),
    Holding(Option<char>, Vec<Sketch>),
    One(Option<usize>),
    Many(Option<usize>),
    Optional(Vec<Sketch>),
    Repeat(Box<Sketch>),
    /// The node alone, or inside another. This puts one term in two places.
    Wrapped(char, Box<Sketch>),
    Guarded(Box<Sketch>),
}

/// Trees in the notation of `tree`, whose leaves are the token or have one of these letters.
pub fn trees(leaves: &'static [char]) -> impl Strategy<Value = String> {
    let letter = prop_oneof![6 => select(leaves), 1 => Just('t')];
    let leaf = letter.prop_map(|letter| format!("{letter}|"));
    leaf.prop_recursive(5, 60, 5, |subtree| {
        let parts = (select(KINDS), vec(subtree, 0..5), any::<bool>());
        parts.prop_map(|(letter, children, is_doubled)| inner_node(letter, &children, is_doubled))
    })
}

/// Doubled children give repeated holes something to find, and long ones use repeat classes.
fn inner_node(letter: char, children: &[String], is_doubled: bool) -> String {
    let inside = children.concat();
    if is_doubled && children.len() < 3 {
        format!("{letter}{inside}{inside}|")
    } else {
        format!("{letter}{inside}|")
    }
}

/// Sketches that match single nodes.
fn single_nodes(leaves: &'static [char]) -> BoxedStrategy<Sketch> {
    let leaf = prop_oneof![
        3 => select(leaves).prop_map(|letter| Sketch::Node(letter, vec![])),
        1 => Just(Sketch::Node('t', vec![])),
        4 => option::of(0..SINGLE_HOLES).prop_map(Sketch::One),
    ];
    leaf.prop_recursive(3, 12, 4, around).boxed()
}

/// Sketches that match single nodes, one level above those of `single`.
fn around(single: BoxedStrategy<Sketch>) -> impl Strategy<Value = Sketch> {
    let node = (select(KINDS), runs(single.clone()))
        .prop_map(|(letter, children)| Sketch::Node(letter, children));
    let lead = prop_oneof![Just(Vec::new()), runs(single.clone())];
    let unordered = (select(KINDS), lead, vec(single.clone(), 0..3))
        .prop_map(|(letter, lead, members)| Sketch::Unordered(letter, lead, members));
    let holding = (option::of(select(KINDS)), vec(single.clone(), 1..3))
        .prop_map(|(letter, members)| Sketch::Holding(letter, members));
    let wrapped = (select(KINDS), single.clone())
        .prop_map(|(letter, inner)| Sketch::Wrapped(letter, Box::new(inner)));
    let guarded = single.prop_map(|inner| Sketch::Guarded(Box::new(inner)));
    prop_oneof![6 => node, 1 => unordered, 1 => holding, 1 => wrapped, 1 => guarded]
}

fn runs(single: BoxedStrategy<Sketch>) -> impl Strategy<Value = Vec<Sketch>> {
    let element = prop_oneof![
        6 => single.clone(),
        4 => option::of(SINGLE_HOLES..HOLES).prop_map(Sketch::Many),
        1 => vec(single.clone(), 1..3).prop_map(Sketch::Optional),
        1 => single.prop_map(|inner| Sketch::Repeat(Box::new(inner))),
    ];
    vec(element, 0..4)
}

fn add_all(pattern: &mut TreePattern, sketches: &[Sketch]) -> Vec<TermId> {
    sketches.iter().map(|sketch| add(pattern, sketch)).collect()
}

fn add_sequence(pattern: &mut TreePattern, sketches: &[Sketch]) -> TermId {
    let terms = add_all(pattern, sketches);
    pattern.add(Term::Sequence(terms))
}

fn add(pattern: &mut TreePattern, sketch: &Sketch) -> TermId {
    let term = match sketch {
        Sketch::Node(letter, children) => Term::Node {
            label: label(*letter),
            children: add_all(pattern, children),
        },
        Sketch::Unordered(letter, lead, members) => Term::Unordered {
            label: label(*letter),
            terms: [add_all(pattern, lead), add_all(pattern, members)].concat(),
            lead: lead.len(),
            rest: PartId(0),
        },
        Sketch::Holding(letter, members) => Term::Holding {
            label: letter.map(label),
            members: add_all(pattern, members),
        },
        Sketch::One(hole) => Term::One(hole.map(HoleId)),
        Sketch::Many(hole) => Term::Many(hole.map(HoleId)),
        Sketch::Repeat(inner) => Term::Repeat(add(pattern, inner)),
        Sketch::Guarded(inner) => Term::Guarded(GuardId(0), add(pattern, inner)),
        Sketch::Optional(sketches) => {
            let sequence = add_sequence(pattern, sketches);
            let present = pattern.add(Term::Unsaid(PartId(1), sequence));
            let absent = pattern.add(Term::Nothing(None));
            Term::Choice(vec![present, absent])
        }
        Sketch::Wrapped(letter, inner) => {
            let alone = add(pattern, inner);
            let others = pattern.add(Term::Many(None));
            let wrapped = pattern.add(Term::Node {
                label: label(*letter),
                children: vec![alone, others],
            });
            Term::Choice(vec![alone, wrapped])
        }
    };
    pattern.add(term)
}

/// Patterns with every kind of term. One in five is a run among a node's children.
pub fn patterns(leaves: &'static [char]) -> impl Strategy<Value = TreePattern> {
    let node = single_nodes(leaves).prop_map(|sketch| node_pattern(&sketch));
    let run_parts = (runs(single_nodes(leaves)), any::<(bool, bool)>());
    let run = run_parts.prop_map(|(sketches, (from_first_child, to_last_child))| {
        run_pattern(&sketches, from_first_child, to_last_child)
    });
    prop_oneof![4 => node, 1 => run]
}

fn node_pattern(sketch: &Sketch) -> TreePattern {
    let mut pattern = empty_pattern_for(std::slice::from_ref(sketch));
    add(&mut pattern, sketch);
    pattern
}

fn run_pattern(sketches: &[Sketch], from_first_child: bool, to_last_child: bool) -> TreePattern {
    let mut pattern = empty_pattern_for(sketches);
    let run = Run {
        body: add_sequence(&mut pattern, sketches),
        from_first_child,
        to_last_child,
    };
    pattern.finish_as_run(run, &[label('a'), label('c')]);
    pattern
}

/// A pattern with no term yet, which knows the holes that the sketches repeat.
fn empty_pattern_for(sketches: &[Sketch]) -> TreePattern {
    let mut draft = TreePattern::default();
    add_all(&mut draft, sketches);
    let mut uses = [0; HOLES];
    let mut has_loop = false;
    for term in draft.terms() {
        has_loop |= matches!(term, Term::Repeat(_));
        if let Some(hole) = term.hole() {
            uses[hole.0] += 1;
        }
    }
    // A hole in a loop is met again even if it is written once.
    TreePattern::new(uses.map(|count| has_loop || count > 1).to_vec())
}

/// A tree of so many nodes and no tokens. It has few symbols, so that occurrences overlap.
pub fn tree_of_size(rng: &mut Rng, nodes: usize) -> String {
    const LEAVES: [char; 5] = ['u', 'u', 'u', 'v', 'b'];
    if nodes == 1 {
        return format!("{}|", LEAVES[rng.usize(..LEAVES.len())]);
    }
    let mut children = String::new();
    let mut left = nodes - 1;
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
    let letter = if rng.u8(..5) == 0 { 'b' } else { 'a' };
    format!("{letter}{children}|")
}

/// A pattern that is one fragment: some subtree of `subject`, with holes cut into it.
pub fn cut_from(rng: &mut Rng, subject: &str, has_holes: bool) -> String {
    const MOST_NODES: usize = 24;
    let tree = tree(subject);
    let is_small = |node: Position| tree.jump(node).index() - node.index() < 2 * MOST_NODES;
    let mut roots: Vec<_> = tree.nodes().collect();
    if !has_holes {
        roots.retain(|&node| is_small(node));
    }
    // Most nodes are leaves, and a leaf is the least telling of patterns.
    let root = (0..3)
        .map(|_| roots[rng.usize(..roots.len())])
        .max_by_key(|&node| tree.rank(node))
        .unwrap();
    let holes_in_sixteen = if has_holes { rng.u8(1..8) } else { 0 };
    let mut cutter = Cutter {
        rng,
        tree: &tree,
        notation: subject,
        nodes_left: MOST_NODES,
        holes_in_sixteen,
    };
    cutter.copy(root)
}

/// Copies a subtree's notation, with holes in place of some of its subtrees.
struct Cutter<'a> {
    rng: &'a mut Rng,
    tree: &'a LinearTree,
    notation: &'a str,
    /// After this many more nodes, all that is left becomes holes.
    nodes_left: usize,
    /// The chance that a child becomes a hole before that.
    holes_in_sixteen: u8,
}

impl Cutter<'_> {
    fn copy(&mut self, node: Position) -> String {
        const HOLE_SIGNS: [&str; 3] = ["+", "+", "X"];
        self.nodes_left -= 1;
        let mut text = self.notation[node.index()..=node.index()].to_owned();
        for child in self.tree.children(node) {
            if self.rng.u8(..16) < self.holes_in_sixteen || self.nodes_left == 0 {
                text += HOLE_SIGNS[self.rng.usize(..HOLE_SIGNS.len())];
            } else {
                text += &self.copy(child);
            }
        }
        text + "|"
    }
}
