//! Choosing an engine, and finding the nodes to verify around what it finds.

use std::fmt;

use rustc_hash::FxHashSet;

use super::backward::Backward;
use super::candidate::Candidate;
use super::covers::{covers, covers_without_wildcards};
use super::forward::{Forward, PrefixTree};
use super::fragments::{Fragment, Piece};
use super::subtree::SubtreeAutomaton;
use crate::tree::{LinearTree, Position, Symbol, TreePattern};

/// An exact engine. `Auto` leaves the choice to [`Plan::new`].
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
        match self {
            Self::Auto => "auto",
            Self::Pda => "pda",
            Self::Subtree => "subtree",
            Self::Forward => "forward",
            Self::Backward => "backward",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A search for fragments, instead of the pushdown automaton's for whole patterns.
#[derive(Debug)]
pub struct Plan {
    searchers: Searchers,
    /// The searchers for a tree that is parsed only in part, where equal code can differ. They go by
    /// shape alone, as the automaton does, and the caller tells from the candidates that it must
    /// parse more. If no fragment has a repeated hole, `searchers` serves such a tree too.
    by_shape_alone: Option<Searchers>,
    /// Where each fragment comes from.
    origins: Vec<FragmentOrigin>,
}

#[derive(Clone, Copy, Debug)]
struct FragmentOrigin {
    pattern: usize,
    /// How far below the root of a match the fragment can stand.
    depth: usize,
}

/// A place where a fragment occurs.
#[derive(Clone, Copy)]
struct FragmentHit {
    fragment: usize,
    node: Position,
}

impl Plan {
    /// Returns none if `pda` is to run: it was asked for, it is the fastest, or some pattern has no
    /// part of fixed shape.
    pub fn new(patterns: &[&TreePattern], engine: Engine) -> Option<Self> {
        if engine == Engine::Pda || (engine == Engine::Auto && patterns.len() != 1) {
            return None;
        }
        let mut fragments = Vec::new();
        let mut origins = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let covers = if engine == Engine::Subtree {
                covers_without_wildcards(pattern)
            } else {
                covers(pattern)
            };
            let best = covers.into_iter().next()?;
            for fragment in best {
                origins.push(FragmentOrigin {
                    pattern: index,
                    depth: fragment.depth,
                });
                fragments.push(fragment);
            }
        }

        let searchers = Searchers::new(&fragments, engine)?;
        let by_shape_alone = if forget_holes(&mut fragments) {
            Some(Searchers::new(&fragments, engine)?)
        } else {
            None
        };
        Some(Self {
            searchers,
            by_shape_alone,
            origins,
        })
    }

    pub fn engine(&self) -> Engine {
        match self.searchers {
            Searchers::Subtree(_) => Engine::Subtree,
            Searchers::Forward(_) => Engine::Forward,
            Searchers::Backward(_) => Engine::Backward,
        }
    }

    /// Appends every node at which a pattern may match, and sorts `found`. `is_whole` says that no
    /// code was left out of the tree.
    pub fn scan(&self, tree: &LinearTree, is_whole: bool, found: &mut Vec<Candidate>) {
        let hits = match &self.by_shape_alone {
            Some(by_shape_alone) if !is_whole => by_shape_alone.search(tree),
            _ => self.searchers.search(tree),
        };
        let needs_parents = hits.iter().any(|hit| self.origins[hit.fragment].depth > 0);
        let parents = if needs_parents {
            tree.parents()
        } else {
            Vec::new()
        };
        // The depth is only an upper bound, so a match may begin at any ancestor within it.
        let mut climbed_to_root = FxHashSet::default();
        for FragmentHit { fragment, mut node } in hits {
            let FragmentOrigin { pattern, depth } = self.origins[fragment];
            found.push(Candidate { node, pattern });
            for _ in 0..depth {
                let is_known =
                    depth == Fragment::ANY_DEPTH && !climbed_to_root.insert((node, pattern));
                if node == Position::ROOT || is_known {
                    break;
                }
                node = parents[node.index()];
                found.push(Candidate { node, pattern });
            }
        }
        found.sort_unstable();
        found.dedup();
    }
}

/// Makes all wildcards independent of one another. Returns whether that changed anything.
fn forget_holes(fragments: &mut [Fragment]) -> bool {
    let mut has_changed = false;
    for fragment in fragments {
        for piece in &mut fragment.pieces {
            if let Piece::Subtree(Some(_)) = piece {
                *piece = Piece::Subtree(None);
                has_changed = true;
            }
        }
    }
    has_changed
}

/// One engine, set up for a list of fragments.
#[derive(Debug)]
enum Searchers {
    Subtree(SubtreeAutomaton),
    Forward(Vec<Forward>),
    Backward(Vec<Backward>),
}

impl Searchers {
    /// From this shift on, `backward` reads few enough symbols to beat `pda`; see
    /// `docs/performance.md`.
    const WORTHWHILE_REACH: usize = 3;

    fn new(fragments: &[Fragment], engine: Engine) -> Option<Self> {
        let pieces = fragments.iter().map(|fragment| &fragment.pieces[..]);
        match engine {
            Engine::Subtree => Some(Self::Subtree(SubtreeAutomaton::new(pieces.map(symbols_of)))),
            Engine::Forward => Some(Self::Forward(pieces.map(Forward::new).collect())),
            Engine::Backward => Some(Self::Backward(pieces.map(Backward::best).collect())),
            Engine::Auto => Self::faster_than_pda(fragments),
            Engine::Pda => None,
        }
    }

    /// Only `backward` beats `pda`, for one fragment that is at the root and gives long shifts.
    fn faster_than_pda(fragments: &[Fragment]) -> Option<Self> {
        let [Fragment { pieces, depth: 0 }] = fragments else {
            return None;
        };
        let backward = Backward::best(pieces);
        if backward.reach() < Self::WORTHWHILE_REACH {
            return None;
        }
        Some(Self::Backward(vec![backward]))
    }

    fn search(&self, tree: &LinearTree) -> Vec<FragmentHit> {
        let mut hits = Vec::new();
        let mut report = |fragment, node| hits.push(FragmentHit { fragment, node });
        match self {
            Self::Subtree(automaton) => automaton.search(tree, report),
            Self::Backward(searchers) => {
                for (fragment, backward) in searchers.iter().enumerate() {
                    backward.search(tree, |node| report(fragment, node));
                }
            }
            Self::Forward(searchers) => {
                let prefix_tree = PrefixTree::of(tree);
                for (fragment, forward) in searchers.iter().enumerate() {
                    forward.search(&prefix_tree, |_, matched| {
                        if let Some(node) = matched {
                            report(fragment, node);
                        }
                    });
                }
            }
        }
        hits
    }
}

fn symbols_of(pieces: &[Piece]) -> Vec<Symbol> {
    pieces.iter().filter_map(|piece| piece.symbol()).collect()
}
