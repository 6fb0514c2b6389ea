//! The parts of a pattern that have a fixed shape: what the engines of the papers can search for.

use crate::tree::{HoleId, Symbol, Term, TermId, TreePattern};

/// One node of a fixed shape, in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Piece<S = Symbol> {
    Symbol(S),
    /// Any subtree. Those with the same hole are equal.
    Subtree(Option<HoleId>),
}

/// A fixed shape, and how far below the root of a match it can stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    pub pieces: Vec<Piece>,
    pub depth: usize,
}

/// Fragments of which every match holds at least one.
pub type Cover = Vec<Fragment>;

/// Larger fragments would find no fewer places, and a deep pattern would have quadratically many pieces.
const PIECE_LIMIT: usize = 64;
const COVERS_KEPT: usize = 5;

#[derive(Clone, Default)]
struct Known {
    /// If the term always matches one node: what is fixed about it.
    shape: Option<Vec<Piece>>,
    covers: Vec<Cover>,
}

/// Some covers of a pattern, the one with the largest fragments first.
pub fn covers(pattern: &TreePattern, allows_holes: bool) -> Vec<Cover> {
    let mut known: Vec<Known> = Vec::with_capacity(pattern.terms().len());
    for term in pattern.terms() {
        let of = |term: &TermId| &known[term.index()];
        let anything = Some(vec![Piece::Subtree(None)]);
        let inherited = |depth: usize| -> Vec<Cover> {
            let deeper = |fragment: &Fragment| Fragment {
                depth: fragment.depth + depth,
                ..fragment.clone()
            };
            term.operands()
                .iter()
                .flat_map(|operand| &of(operand).covers)
                .map(|cover| cover.iter().map(deeper).collect())
                .collect()
        };
        let mut facts = match term {
            &Term::Node {
                label,
                ref children,
            } => {
                let shapes: Option<Vec<_>> = children
                    .iter()
                    .map(|child| of(child).shape.as_deref())
                    .collect();
                let root = Piece::Symbol(Symbol {
                    label,
                    rank: children.len() as u32,
                });
                let pieces = shapes
                    .map(|shapes| [&[root], &shapes.concat()[..]].concat())
                    .filter(|pieces| pieces.len() <= PIECE_LIMIT);
                let is_allowed = |pieces: &&Vec<Piece>| {
                    allows_holes || pieces.iter().all(|piece| matches!(piece, Piece::Symbol(_)))
                };
                match pieces.as_ref().filter(is_allowed) {
                    // What is inside the fragment adds nothing, but for what its wildcards hide.
                    Some(own) => {
                        let is_hidden = |cover: &Cover| {
                            cover.iter().any(|inner| {
                                !own.windows(inner.pieces.len())
                                    .any(|part| part == inner.pieces)
                            })
                        };
                        let covers = [vec![Fragment {
                            pieces: own.clone(),
                            depth: 0,
                        }]]
                        .into_iter()
                        .chain(inherited(1).into_iter().filter(is_hidden));
                        Known {
                            covers: covers.collect(),
                            shape: pieces,
                        }
                    }
                    None => Known {
                        shape: anything,
                        covers: inherited(1),
                    },
                }
            }
            Term::Unordered { .. } => Known {
                shape: anything,
                covers: inherited(1),
            },
            &Term::One(hole) => Known {
                shape: Some(vec![Piece::Subtree(
                    hole.filter(|&hole| pattern.is_repeated(hole)),
                )]),
                covers: Vec::new(),
            },
            Term::Many(_) | Term::Nothing(_) | Term::Repeat(_) => Known::default(),
            Term::Guarded(_, only) | Term::Unsaid(_, only) => of(only).clone(),
            Term::Choice(terms) | Term::Sequence(terms) if terms.len() == 1 => {
                of(&terms[0]).clone()
            }
            Term::Sequence(_) => Known {
                shape: None,
                covers: inherited(0),
            },
            Term::Choice(ways) => Known {
                shape: anything.filter(|_| ways.iter().all(|way| of(way).shape.is_some())),
                covers: either(&ways.iter().map(of).collect::<Vec<_>>()),
            },
        };
        facts
            .covers
            .sort_by_key(|cover| std::cmp::Reverse(weight(cover)));
        facts.covers.dedup();
        facts.covers.truncate(COVERS_KEPT);
        known.push(facts);
    }
    known.pop().unwrap_or_default().covers
}

/// Each way must be covered. Ways often share a term, and then one fragment serves them all.
fn either(ways: &[&Known]) -> Vec<Cover> {
    let Some((first, others)) = ways.split_first() else {
        return Vec::new();
    };
    let combined = first.covers.iter().filter_map(|cover| {
        let mut cover = cover.clone();
        for way in others {
            let is_shared = |other: &&Cover| {
                other
                    .iter()
                    .all(|fragment| cover.iter().any(|known| known.pieces == fragment.pieces))
            };
            for fragment in way.covers.iter().find(is_shared).or(way.covers.first())? {
                match cover
                    .iter_mut()
                    .find(|known| known.pieces == fragment.pieces)
                {
                    Some(known) => known.depth = known.depth.max(fragment.depth),
                    None => cover.push(fragment.clone()),
                }
            }
        }
        (cover.len() <= PIECE_LIMIT).then_some(cover)
    });
    combined.collect()
}

/// Names and strings say more than kinds and operators.
fn weight(cover: &Cover) -> usize {
    let of_piece = |piece: &Piece| match piece {
        Piece::Symbol(symbol)
            if symbol.rank == 0
                && !symbol.label.is_token()
                && symbol.label.sort() != crate::tree::Sort::Kind =>
        {
            8
        }
        Piece::Symbol(_) => 1,
        Piece::Subtree(_) => 0,
    };
    cover
        .iter()
        .map(|fragment| fragment.pieces.iter().map(of_piece).sum())
        .min()
        .unwrap_or(0)
}

/// A tree in prefix notation, with its jump table.
pub trait Prefix {
    type Symbol: Copy + PartialEq;

    fn symbols(&self) -> &[Self::Symbol];
    /// The index just after the subtree at `index`.
    fn after(&self, index: usize) -> usize;

    /// Compares pieces from `at` on, jumping over a subtree for each wildcard. Returns how many agree.
    fn agreeing(&self, pieces: &[Piece<Self::Symbol>], mut at: usize) -> usize {
        let agrees = |piece: &&Piece<Self::Symbol>| {
            let Some(&symbol) = self.symbols().get(at) else {
                return false;
            };
            at = if let Piece::Subtree(_) = piece {
                self.after(at)
            } else {
                at + 1
            };
            matches!(piece, Piece::Subtree(_)) || **piece == Piece::Symbol(symbol)
        };
        pieces.iter().take_while(agrees).count()
    }

    /// For pieces that agree at `at`, whether those with the same hole stand for equal subtrees.
    fn repeats_agree(&self, pieces: &[Piece<Self::Symbol>], mut at: usize) -> bool {
        let mut bound = [None; 8];
        pieces.iter().all(|piece| {
            let start = at;
            at = if let Piece::Subtree(_) = piece {
                self.after(at)
            } else {
                at + 1
            };
            let &Piece::Subtree(Some(hole)) = piece else {
                return true;
            };
            // The binder compares any further holes.
            bound.get_mut(hole.0).is_none_or(|first| {
                *first.get_or_insert(&self.symbols()[start..at]) == &self.symbols()[start..at]
            })
        })
    }
}
