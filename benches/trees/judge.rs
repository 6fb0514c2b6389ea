//! Asking the real parser.
//!
//! The line of an outside judge is `rejected`, or the nodes, with commas between them. A node is a
//! letter for its class, its first and last possible start, and its first and last possible end.

use arbogrep::Language;

use crate::extent::{Class, Extent};
use crate::programs::{Program, ask};
use crate::syn_judge;

/// For each program its nodes, unless the judge rejects it.
pub fn judge(language: Language, programs: &[Program]) -> Vec<Option<Vec<Extent>>> {
    let script = match language {
        Language::Python => "trees/judges/judge.py",
        Language::Java => "trees/judges/Judge.java",
        _ => return syn_judge::judge(programs),
    };
    let nodes = |line: &str| line.split_terminator(',').map(extent).collect();
    let lines = ask(script, programs).into_iter();
    lines
        .map(|line| (line != "rejected").then(|| nodes(&line)))
        .collect()
}

fn extent(node: &str) -> Extent {
    let mut words = node.split(' ');
    let class = match words.next() {
        Some("n") => Class::Node,
        Some("o") => Class::Operation,
        Some("i") => Class::Implied,
        Some("u") => Class::Unjudged,
        _ => panic!("`{node}` is no node"),
    };
    let mut offset = || {
        let number = words.next().and_then(|word| word.parse().ok());
        number.unwrap_or_else(|| panic!("`{node}` is no node"))
    };
    Extent {
        starts: offset()..=offset(),
        ends: offset()..=offset(),
        class,
    }
}
