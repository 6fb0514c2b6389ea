//! Segments and their lookups against the oracle, on seeded random input and on the examples of
//! Trávníček, "(Nonlinear) Tree Pattern Indexing and Backward Matching".

use std::cell::Cell;
use std::ops::Range;

use fastrand::Rng;
use proptest::prelude::*;

use super::lookup::Lookup;
use super::places::GuardMarks;
use super::regions::{LookupMethod, Regions};
use super::segment::Segment;
use super::view::SegmentView;
use super::writer::SegmentWriter;
use crate::engine::tests::random::{cut_from, for_all, patterns, tree_of_size, trees};
use crate::engine::tests::{alphabet, matching, pattern, ranked, tree};
use crate::engine::{Prefix, covers};
use crate::tree::{Alphabet, LinearTree, Position, Sort, TreePattern};

/// The labels `a` to `t`, which are the kinds and one token, stand for those of a grammar.
const SHARED: usize = 20;
const METHODS: [Option<LookupMethod>; 3] = [
    Some(LookupMethod::SuffixArray),
    Some(LookupMethod::Automaton),
    None,
];

fn marks(node: Position) -> GuardMarks {
    GuardMarks {
        is_apart: node.index().is_multiple_of(3),
        is_reference: node.index().is_multiple_of(5),
        is_hidden: node.index().is_multiple_of(7),
    }
}

/// A segment, and the nodes of each tree in it. It numbers its words otherwise than patterns do.
fn segment(trees: &[LinearTree]) -> (Segment, Vec<Range<u32>>) {
    let mut own = alphabet(('a'..='t').chain(['z']));
    let mut writer = SegmentWriter::default();
    let letters = alphabet('a'..='z');
    let mut ranges = Vec::new();
    for tree in trees {
        let copy = relabelled(tree, &letters, &mut own);
        ranges.push(writer.add_tree(&copy, marks).unwrap());
    }
    let bytes = writer.finish(&own, SHARED);
    (Segment::new(Box::new(bytes)).unwrap(), ranges)
}

fn relabelled(tree: &LinearTree, from: &Alphabet, to: &mut Alphabet) -> LinearTree {
    let mut copy = LinearTree::default();
    for (offset, symbol) in (0..).zip(tree.symbols()) {
        if symbol.is_bar() {
            copy.close(offset);
        } else {
            let label = to.intern(symbol.label.sort(), from.text(symbol.label));
            copy.open(label, offset);
        }
    }
    copy
}

/// Patterns know the words up to `w`.
fn regions(
    patterns: &[TreePattern],
    view: SegmentView<'_>,
    method: Option<LookupMethod>,
) -> Regions {
    let covers = patterns.iter().map(covers).collect();
    let lookup = Lookup::new(covers, &alphabet('a'..='w'), SHARED);
    lookup.regions(view, method)
}

fn hits(regions: &Regions, view: SegmentView<'_>) -> Vec<usize> {
    (0..view.symbols().len())
        .filter(|&node| regions.touch(node as u32..node as u32 + 1))
        .collect()
}

/// The oracle's matches as a segment counts nodes, if the tree's root is `root` there.
fn expected(patterns: &[TreePattern], tree: &LinearTree, root: usize) -> Vec<usize> {
    let nodes: Vec<_> = patterns
        .iter()
        .flat_map(|pattern| matching(pattern, tree))
        .collect();
    (root..)
        .zip(tree.nodes())
        .filter(|(_, node)| nodes.contains(node))
        .map(|(index, _)| index)
        .collect()
}

/// The matches inside the subtrees that a search would take from the segment.
fn found(
    patterns: &[TreePattern],
    regions: &Regions,
    view: SegmentView<'_>,
    nodes: Range<u32>,
) -> Vec<usize> {
    let mut matches = Vec::new();
    if regions.touch(nodes.clone()) {
        for root in regions.roots(view, nodes, |_| true) {
            let mut tree = LinearTree::default();
            copy_subtree(regions, view, root, &mut tree);
            matches.extend(expected(patterns, &tree, root));
        }
    }
    matches
}

fn copy_subtree(regions: &Regions, view: SegmentView<'_>, node: usize, tree: &mut LinearTree) {
    let symbol = regions.symbol(view, node);
    tree.open(symbol.label, 0);
    let mut child = node + 1;
    for _ in 0..symbol.rank {
        copy_subtree(regions, view, child, tree);
        child = view.after(child);
    }
    tree.close(0);
}

#[test]
fn dissertation_examples_4_5_18_and_4_6_4() {
    let (segment, _) = segment(&[tree(&ranked("a4 a4 a4 a0 b0 a0 a0 a0 b0 a0 a0 a0 b0"))]);
    // The last pattern is not the dissertation's. It shows that a repeated hole can agree.
    for (notation, nodes) in [
        ("a4 S a0 S S", &[1, 2][..]),
        ("a4 S a0 X X", &[]),
        ("a4 S b0 X X", &[3]),
    ] {
        for method in [LookupMethod::SuffixArray, LookupMethod::Automaton] {
            let regions = regions(&[pattern(&ranked(notation))], segment.view(), Some(method));
            let from_one: Vec<_> = hits(&regions, segment.view())
                .iter()
                .map(|node| node + 1)
                .collect();
            assert_eq!(regions.method, method, "{notation}");
            assert_eq!(from_one, nodes, "{notation}");
        }
    }
}

#[test]
fn the_regions_hold_every_match_once() {
    // By method, the matches that were compared.
    let kept = [const { Cell::new(0) }; 3];
    // Patterns have a word that trees lack, and trees two that patterns do not know.
    let patterns = prop::collection::vec(patterns(&['a', 'u', 'u', 'u', 'v', 'w']), 1..3);
    let trees = prop::collection::vec(trees(&['a', 'u', 'u', 'v', 'x', 'y']), 1..6);
    for_all(8000, (patterns, trees), |(patterns, trees)| {
        let trees: Vec<_> = trees.iter().map(|notation| tree(notation)).collect();
        let (segment, ranges) = segment(&trees);
        for method in METHODS {
            let regions = regions(&patterns, segment.view(), method);
            for (tree, nodes) in trees.iter().zip(&ranges) {
                let expected = expected(&patterns, tree, nodes.start as usize);
                prop_assert_eq!(
                    &found(&patterns, &regions, segment.view(), nodes.clone()),
                    &expected,
                    "{:?}",
                    method
                );
                kept[regions.method as usize].update(|count| count + expected.len());
            }
        }
        Ok(())
    });
    assert!(
        kept.iter().all(|count| count.get() > 1000),
        "the input is too tame: {kept:?}"
    );
}

/// These trees are large enough for the table of large sizes, and for parents that are far away.
#[test]
fn both_methods_find_a_fixed_shape_and_nothing_else() {
    let mut by_suffix_array = 0;
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let subjects = [30, 1 + seed as usize, 1].map(|nodes| tree_of_size(&mut rng, nodes));
        let cuts: Vec<_> = (0..rng.usize(1..4))
            .map(|_| cut_from(&mut rng, &subjects[1], seed % 4 > 0))
            .collect();
        let patterns: Vec<_> = cuts.iter().map(|cut| pattern(cut)).collect();
        let trees = subjects.each_ref().map(|subject| tree(subject));
        let (segment, ranges) = segment(&trees);
        let mut matches = Vec::new();
        for (tree, nodes) in trees.iter().zip(&ranges) {
            matches.extend(expected(&patterns, tree, nodes.start as usize));
        }
        for method in METHODS {
            let regions = regions(&patterns, segment.view(), method);
            assert_eq!(
                hits(&regions, segment.view()),
                matches,
                "{method:?}: {cuts:?} in {subjects:?}"
            );
            by_suffix_array += usize::from(regions.method == LookupMethod::SuffixArray);
        }
    }
    assert!(
        by_suffix_array > 200,
        "the input is too tame: {by_suffix_array}"
    );
}

#[test]
fn a_match_is_found_from_a_word_far_below_and_behind_its_root() {
    let filler = "b x| x| |".repeat(100);
    let list = format!("c {filler} u| {filler} u| v| {filler} u| |");
    let trees = [
        tree("a c u| | |"),
        tree(&format!("b {filler} a {filler} {list} | |")),
    ];
    let patterns = [pattern("a * c * u| * | |")];
    let (segment, ranges) = segment(&trees);
    let expected = expected(&patterns, &trees[1], ranges[1].start as usize);
    assert_eq!(expected.len(), 1);
    for method in METHODS {
        let regions = regions(&patterns, segment.view(), method);
        assert_eq!(
            regions.roots(segment.view(), ranges[1].clone(), |_| true),
            expected,
            "{method:?}"
        );
    }
}

#[test]
fn sizes_places_and_marks_are_read_as_they_were_written() {
    let mut rng = Rng::with_seed(0);
    // Some sizes lie on either side of the greatest that the jump table holds.
    let trees = [1, 254, 255, 256, 31, 700].map(|nodes| tree(&tree_of_size(&mut rng, nodes)));
    let (segment, ranges) = segment(&trees);
    for (tree, nodes) in trees.iter().zip(ranges) {
        for (index, node) in (nodes.start as usize..).zip(tree.nodes()) {
            assert_eq!(
                2 * (segment.view().after(index) - index),
                tree.after(node).index() - node.index()
            );
            assert_eq!(
                segment.view().places(index).next(),
                Some((tree.span(node), marks(node)))
            );
        }
    }
}

#[test]
fn a_tree_with_too_many_symbols_is_refused_and_leaves_the_segment_whole() {
    let mut words = alphabet('a'..='z');
    let mut writer = SegmentWriter::default();
    let mut large = LinearTree::default();
    large.open(words.intern(Sort::Kind, "a"), 0);
    for number in 0..u16::MAX {
        large.open(words.intern(Sort::Word, &number.to_string()), 0);
        large.close(0);
    }
    large.close(0);
    assert!(writer.add_tree(&tree("a u| v| |"), marks).is_ok());
    assert!(writer.add_tree(&large, marks).is_err());
    let segment = Segment::new(Box::new(writer.finish(&words, SHARED))).unwrap();
    assert_eq!(segment.view().symbols().len(), 3);
    for method in METHODS {
        let regions = regions(&[pattern("a + v| |")], segment.view(), method);
        assert_eq!(hits(&regions, segment.view()), [0]);
    }
}
