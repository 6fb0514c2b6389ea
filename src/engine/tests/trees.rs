//! The linear tree itself.

use proptest::prelude::*;

use super::notation::{alphabet, tree};
use super::oracle::symbols_of;
use super::random::{KINDS, for_all, trees};
use crate::tree::Position;

#[test]
fn notation_and_jumps_follow_the_dissertations_table_5_1() {
    let tree = tree("a a a | a a | | | a a | | |");
    assert_eq!(
        tree.notation(&alphabet('a'..='a')),
        "a/2 a/2 a/0 ↑0 a/1 a/0 ↑0 ↑1 ↑2 a/1 a/0 ↑0 ↑1 ↑2"
    );
    let jumps: Vec<_> = (0..14)
        .map(|index| tree.jump(Position::at(index)).index())
        .collect();
    assert_eq!(jumps, [13, 8, 3, 2, 7, 6, 5, 4, 1, 12, 11, 10, 9, 0]);
}

#[test]
fn repeat_classes_equal_a_comparison_of_symbols() {
    for_all(256, (trees(KINDS), trees(KINDS)), |(one, other)| {
        // A long common beginning takes the comparison past its short cut.
        let padding = "b|".repeat(20);
        let notation = format!("a c{padding}{one}| c{padding}{other}| c{padding}{one}| |");
        let tree = tree(&notation);
        let runs: Vec<_> = tree.nodes().map(|node| node..tree.after(node)).collect();
        for left in &runs {
            for right in &runs {
                let is_equal = symbols_of(&tree, left) == symbols_of(&tree, right);
                prop_assert_eq!(tree.equal_runs(left, right), is_equal);
            }
        }
        Ok(())
    });
}
