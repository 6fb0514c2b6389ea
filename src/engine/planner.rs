//! Choosing an engine, and finding the nodes to verify around what it finds.

use std::fmt;

use super::Candidate;
use super::backward::Backward;
use super::fixed::{Fragment, Piece, covers};
use super::forward::{Forward, PrefixTree};
use super::subtree::SubtreeAutomaton;
use crate::tree::{LinearTree, Position, TreePattern};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Engine {
    #[default]
    Auto,
    Pda,
    Subtree,
    Forward,
    Backward,
}

impl Engine {
    pub const ALL: [Self; 5] = [
        Self::Auto,
        Self::Pda,
        Self::Subtree,
        Self::Forward,
        Self::Backward,
    ];

    pub fn name(self) -> &'static str {
        ["auto", "pda", "subtree", "forward", "backward"][self as usize]
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Debug)]
enum Searchers {
    Subtree(SubtreeAutomaton),
    Forward(Vec<Forward>),
    Backward(Vec<Backward>),
}

/// A search for fragments, instead of the pushdown automaton's for whole patterns.
#[derive(Debug)]
pub struct Plan {
    whole: Searchers,
    /// For a tree that is parsed only in part, where equal code can differ. These go by shape alone,
    /// as the automaton does, and the caller tells from the candidates that it must parse more.
    partial: Searchers,
    /// By fragment, its pattern and its greatest depth in it.
    owners: Vec<(usize, usize)>,
}

impl Plan {
    /// From this shift on, `backward` reads few enough symbols to beat `pda`; see `docs/performance.md`.
    const WORTHWHILE_REACH: usize = 3;

    /// None means `pda`: it was asked for, it is the fastest, or some pattern has no part of fixed shape.
    pub fn new(patterns: &[&TreePattern], engine: Engine) -> Option<Self> {
        if engine == Engine::Pda || (engine == Engine::Auto && patterns.len() != 1) {
            return None;
        }
        let best = patterns.iter().map(|pattern| {
            covers(pattern, engine != Engine::Subtree)
                .into_iter()
                .next()
        });
        let mut fragments: Vec<(usize, Fragment)> = best
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .enumerate()
            .flat_map(|(index, cover)| cover.into_iter().map(move |fragment| (index, fragment)))
            .collect();
        let whole = Self::searchers(&fragments, engine)?;
        for piece in fragments
            .iter_mut()
            .flat_map(|(_, fragment)| &mut fragment.pieces)
        {
            if let Piece::Subtree(hole) = piece {
                *hole = None;
            }
        }
        let owners = fragments
            .iter()
            .map(|(index, fragment)| (*index, fragment.depth))
            .collect();
        Some(Self {
            whole,
            partial: Self::searchers(&fragments, engine)?,
            owners,
        })
    }

    fn searchers(fragments: &[(usize, Fragment)], engine: Engine) -> Option<Searchers> {
        let pieces = fragments.iter().map(|(_, fragment)| &fragment.pieces[..]);
        let symbols = |pieces: &[Piece]| {
            pieces
                .iter()
                .filter_map(|piece| {
                    if let Piece::Symbol(symbol) = piece {
                        Some(*symbol)
                    } else {
                        None
                    }
                })
                .collect()
        };
        Some(match (engine, fragments) {
            (Engine::Subtree, _) => Searchers::Subtree(SubtreeAutomaton::new(pieces.map(symbols))),
            (Engine::Forward, _) => Searchers::Forward(pieces.map(Forward::new).collect()),
            (Engine::Backward, _) => Searchers::Backward(pieces.map(Backward::best).collect()),
            (_, [(_, only)]) if only.depth == 0 => Searchers::Backward(vec![
                Some(Backward::best(&only.pieces))
                    .filter(|backward| backward.reach() >= Self::WORTHWHILE_REACH)?,
            ]),
            _ => return None,
        })
    }

    pub fn engine(&self) -> Engine {
        match self.whole {
            Searchers::Subtree(_) => Engine::Subtree,
            Searchers::Forward(_) => Engine::Forward,
            Searchers::Backward(_) => Engine::Backward,
        }
    }

    /// Appends every node at which a pattern may match. The binder decides.
    pub fn scan(&self, tree: &LinearTree, is_whole: bool, found: &mut Vec<Candidate>) {
        let mut hits = Vec::new();
        match if is_whole { &self.whole } else { &self.partial } {
            Searchers::Subtree(automaton) => {
                automaton.search(tree, |fragment, node| hits.push((fragment, node)))
            }
            Searchers::Backward(all) => all
                .iter()
                .enumerate()
                .for_each(|(fragment, one)| one.search(tree, |node| hits.push((fragment, node)))),
            Searchers::Forward(all) => {
                let prefix = PrefixTree::of(tree);
                all.iter().enumerate().for_each(|(fragment, one)| {
                    one.search(&prefix, |_, node| {
                        hits.extend(node.map(|node| (fragment, node)))
                    })
                });
            }
        }
        let parents = if hits
            .iter()
            .any(|&(fragment, _)| self.owners[fragment].1 > 0)
        {
            tree.parents()
        } else {
            Vec::new()
        };
        for (fragment, node) in hits {
            let (pattern, depth) = self.owners[fragment];
            let outward = std::iter::successors(Some(node), |node| {
                parents
                    .get(node.index())
                    .copied()
                    .filter(|_| *node != Position::ROOT)
            });
            found.extend(
                outward
                    .take(depth + 1)
                    .map(|node| Candidate { node, pattern }),
            );
        }
        found.sort_unstable();
        found.dedup();
    }
}
