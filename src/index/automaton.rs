//! The nonlinear tree pattern automaton of sections 4.1 to 4.4 of Trávníček's dissertation.
//!
//! It is built from the subject and reads a pattern. A state of the nondeterministic automaton is a
//! position in the subject: a symbol leads to the next, and a hole along the jump table. Determinised
//! in full it is exponential, so only the sets that a query reaches are made. The fragments are
//! walked as a trie, and those with the same beginning share its sets.

use rustc_hash::FxHashMap;

use super::view::SegmentView;
use crate::engine::{Piece, Prefix};

/// One run of the nondeterministic automaton.
#[derive(Clone, Copy)]
struct SubjectRun {
    /// The node at which it began.
    start: u32,
    /// The node that it reads next.
    at: u32,
}

/// A node of the trie of fragments, with the state of the deterministic automaton there.
#[derive(Default)]
struct TrieNode {
    pieces_read: usize,
    /// The indices of the fragments that begin with those pieces.
    fragments: Vec<usize>,
    runs: Vec<SubjectRun>,
}

/// The children of a node of the trie, by the piece that leads to each.
#[derive(Default)]
struct TrieChildren {
    by_symbol: FxHashMap<u16, TrieNode>,
    by_hole: Option<TrieNode>,
}

/// Calls `report` for each occurrence, with the index of its fragment and its node. A fragment
/// begins with a symbol.
pub fn search(
    view: SegmentView<'_>,
    fragments: &[&[Piece<u16>]],
    report: &mut dyn FnMut(usize, usize),
) {
    let mut pending = vec![TrieNode {
        pieces_read: 0,
        fragments: (0..fragments.len()).collect(),
        runs: initial_runs(view, fragments),
    }];
    while let Some(node) = pending.pop() {
        let mut children = TrieChildren::default();
        for &index in &node.fragments {
            let pieces = fragments[index];
            if let Some(&piece) = pieces.get(node.pieces_read) {
                let child = children.reached_by(piece);
                child.pieces_read = node.pieces_read + 1;
                child.fragments.push(index);
                continue;
            }
            for run in &node.runs {
                if view.repeats_agree(pieces, run.start as usize) {
                    report(index, run.start as usize);
                }
            }
        }
        children.advance(view, &node.runs);
        pending.extend(children.into_those_with_runs());
    }
}

/// A run for each node at which some fragment could begin.
fn initial_runs(view: SegmentView<'_>, fragments: &[&[Piece<u16>]]) -> Vec<SubjectRun> {
    let mut is_first = vec![false; 1 << u16::BITS];
    for fragment in fragments {
        if let Some(&Piece::Symbol(symbol)) = fragment.first() {
            is_first[usize::from(symbol)] = true;
        }
    }
    let mut runs = Vec::new();
    for (start, &symbol) in (0..).zip(view.symbols()) {
        if is_first[usize::from(symbol)] {
            runs.push(SubjectRun { start, at: start });
        }
    }
    runs
}

impl TrieChildren {
    fn reached_by(&mut self, piece: Piece<u16>) -> &mut TrieNode {
        match piece {
            Piece::Symbol(symbol) => self.by_symbol.entry(symbol).or_default(),
            Piece::Subtree(_) => self.by_hole.get_or_insert_default(),
        }
    }

    /// Hands each of the parent's runs to the children whose piece it can read.
    fn advance(&mut self, view: SegmentView<'_>, runs: &[SubjectRun]) {
        if let Some(child) = &mut self.by_hole {
            child.runs.extend(runs.iter().map(|run| SubjectRun {
                start: run.start,
                at: view.after(run.at as usize) as u32,
            }));
        }
        if self.by_symbol.is_empty() {
            return;
        }
        for run in runs {
            if let Some(symbol) = view.symbols().get(run.at as usize)
                && let Some(child) = self.by_symbol.get_mut(symbol)
            {
                child.runs.push(SubjectRun {
                    start: run.start,
                    at: run.at + 1,
                });
            }
        }
    }

    fn into_those_with_runs(self) -> impl Iterator<Item = TrieNode> {
        let all = self.by_symbol.into_values().chain(self.by_hole);
        all.filter(|child| !child.runs.is_empty())
    }
}
