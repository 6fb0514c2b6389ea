//! The worked examples of the papers behind the fragment engines. They count nodes from 1.
//!
//! - Trávníček, Obůrka, Pecka and Janoušek, "Forward Linearised Tree Pattern Matching Using Tree
//!   Pattern Border Array"
//! - Trávníček, "(Nonlinear) Tree Pattern Indexing and Backward Matching"
//! - Flouri, Janoušek and Melichar, "Subtree Matching by Pushdown Automata"

use super::notation::{pieces, ranked, tree};
use crate::engine::backward::{Backward, ShiftDirection};
use crate::engine::forward::{Forward, PrefixTree, border_array};
use crate::engine::subtree::SubtreeAutomaton;
use crate::tree::{LinearTree, Position, Symbol};

const FORWARD_PATTERN: &str = "a2 a2 S a2 b1 S a0 a0";

/// The node's number as the papers count.
fn number(tree: &LinearTree, node: Position) -> usize {
    1 + tree.nodes().position(|other| other == node).unwrap()
}

/// The shift for each of the papers' symbols.
fn shifts<const N: usize>(backward: &Backward, symbols: [&str; N]) -> [usize; N] {
    symbols.map(|symbol| {
        let rank = symbol[1..].parse().unwrap();
        let smallest = tree(&ranked(&format!("{symbol}{}", " a0".repeat(rank))));
        backward.shift(smallest.symbols()[0])
    })
}

/// The shifts for the bars of the ranks 3, 2, 1 and 0.
fn shifts_of_bars(backward: &Backward) -> [usize; 4] {
    [3, 2, 1, 0].map(|rank| backward.shift(Symbol::bar(rank)))
}

#[test]
fn forward_table_2_borders_and_shifts() {
    let pieces = pieces(&ranked(FORWARD_PATTERN));
    assert_eq!(border_array(&pieces), [0, 1, 2, 2, 3, 4, 5, 6]);
    assert_eq!(Forward::new(&pieces).shifts, [1, 1, 1, 1, 2, 2, 2, 2, 2]);
}

#[test]
fn forward_table_3_starts_and_matches() {
    let subject = tree(&ranked(
        "a2 a2 a2 a0 a2 b1 b0 a0 a0 a2 a2 a0 a2 b1 b0 a0 a0",
    ));
    let forward = Forward::new(&pieces(&ranked(FORWARD_PATTERN)));
    let mut starts = Vec::new();
    let mut found = Vec::new();
    forward.search(&PrefixTree::of(&subject), |start, matched| {
        starts.push(start + 1);
        if let Some(node) = matched {
            found.push(number(&subject, node));
        }
    });
    assert_eq!(starts, [1, 2, 4, 5, 6, 7, 8, 9, 10]);
    assert_eq!(found, [2, 10]);
}

#[test]
fn dissertation_example_5_2_5_bad_character_shifts() {
    let backward = Backward::new(&pieces(&ranked("a2 a1 S a1 a0")), ShiftDirection::Rightward);
    assert_eq!(shifts(&backward, ["a3", "a2", "a1", "a0"]), [10, 9, 4, 3]);
    assert_eq!(shifts_of_bars(&backward), [6, 6, 1, 2]);
}

#[test]
fn dissertation_example_5_7_3_a_repeated_hole() {
    let backward = Backward::new(&pieces(&ranked("a2 X X")), ShiftDirection::Rightward);
    assert_eq!(
        shifts(&backward, ["a3", "a2", "a1", "a0", "b0"]),
        [6, 5, 4, 2, 2]
    );
    assert_eq!(shifts_of_bars(&backward), [1; 4]);
    let subject = tree(&ranked("a2 a2 b0 a0 a2 a0 a0"));
    let mut found = Vec::new();
    backward.search(&subject, |node| found.push(number(&subject, node)));
    assert_eq!(found, [5]);
}

#[test]
fn flouri_example_7_a_subtree() {
    let wanted = tree(&ranked("a2 a2 a0 a1 a0 a1 a0"));
    let symbols = wanted.nodes().map(|node| wanted.symbols()[node.index()]);
    let automaton = SubtreeAutomaton::new([symbols.collect()]);
    assert_eq!(automaton.state_count(), 8);
    let subject = tree(&ranked("a2 a2 a2 a0 a1 a0 a1 a0 a1 a1 a2 a0 a0"));
    let mut found = Vec::new();
    automaton.search(&subject, |index, node| {
        found.push((index, number(&subject, node)))
    });
    assert_eq!(found, [(0, 2)]);
}
