//! Finding a pattern's covers: sets of fragments of which every match holds at least one.
//!
//! The terms are visited bottom-up. A cover of a term that must match is also a cover of the term
//! around it. A choice needs a cover of each way, and a loop, which may match nothing, has none.

use std::cmp::Reverse;

use super::fragments::{Cover, Fragment, Piece};
use crate::tree::{Label, Sort, Symbol, Term, TermId, TreePattern};

/// Larger fragments would find no fewer places, and a deep pattern would have quadratically many
/// pieces.
const MOST_PIECES: usize = 64;
/// A cover with more fragments than this is dropped.
const MOST_FRAGMENTS: usize = 64;
/// Each term keeps only this many of its heaviest covers.
const COVERS_KEPT: usize = 5;

/// Some covers of a pattern, the one that says most first.
pub fn covers(pattern: &TreePattern) -> Vec<Cover> {
    CoverFinder::new(pattern, Wildcards::Allowed).finish()
}

/// As [`covers`], but every fragment is a whole subtree.
pub fn covers_without_wildcards(pattern: &TreePattern) -> Vec<Cover> {
    CoverFinder::new(pattern, Wildcards::Forbidden).finish()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wildcards {
    Allowed,
    Forbidden,
}

/// What is fixed about one term.
#[derive(Clone, Default)]
struct FixedParts {
    /// The term as pieces, if it always matches exactly one node.
    shape: Option<Vec<Piece>>,
    covers: Vec<Cover>,
}

struct CoverFinder<'a> {
    pattern: &'a TreePattern,
    wildcards: Wildcards,
    /// The results for the terms visited so far.
    parts: Vec<FixedParts>,
}

impl<'a> CoverFinder<'a> {
    fn new(pattern: &'a TreePattern, wildcards: Wildcards) -> Self {
        Self {
            pattern,
            wildcards,
            parts: Vec::with_capacity(pattern.terms().len()),
        }
    }

    /// Visits every term, and returns the covers of the root.
    fn finish(mut self) -> Vec<Cover> {
        for term in self.pattern.ids() {
            let mut parts = self.visit(term);
            parts.covers.sort_by_key(|cover| Reverse(weight(cover)));
            parts.covers.dedup();
            parts.covers.truncate(COVERS_KEPT);
            self.parts.push(parts);
        }
        self.parts.pop().unwrap_or_default().covers
    }

    fn parts_of(&self, term: TermId) -> &FixedParts {
        &self.parts[term.index()]
    }

    fn visit(&self, term: TermId) -> FixedParts {
        match &self.pattern[term] {
            Term::Node { label, children } => self.visit_node(*label, children),
            Term::Unordered { terms, .. } => self.wildcard_around(terms, 1),
            Term::Holding { members, .. } => self.wildcard_around(members, Fragment::ANY_DEPTH),
            Term::One(_) => FixedParts {
                shape: Some(vec![Piece::Subtree(self.pattern.repeated_hole(term))]),
                covers: Vec::new(),
            },
            Term::Many(_) | Term::Nothing(_) | Term::Repeat(_) => FixedParts::default(),
            Term::Guarded(_, inner) | Term::Unsaid(_, inner) => self.parts_of(*inner).clone(),
            Term::Choice(terms) | Term::Sequence(terms) if terms.len() == 1 => {
                self.parts_of(terms[0]).clone()
            }
            Term::Sequence(terms) => FixedParts {
                shape: None,
                covers: self.inherited_covers(terms, 0),
            },
            Term::Choice(ways) => self.visit_choice(ways),
        }
    }

    fn visit_node(&self, label: Label, children: &[TermId]) -> FixedParts {
        let Some(pieces) = self.pieces_of_node(label, children) else {
            return self.wildcard_around(children, 1);
        };
        let own = Fragment {
            pieces: pieces.clone(),
            depth: 0,
        };
        let mut covers = vec![vec![own]];
        // A cover inside the node's own fragment adds nothing, unless a wildcard hides some of it.
        for cover in self.inherited_covers(children, 1) {
            if !cover.iter().all(|inner| contains(&pieces, &inner.pieces)) {
                covers.push(cover);
            }
        }
        FixedParts {
            shape: Some(pieces),
            covers,
        }
    }

    /// The pieces of the node, if it can be a fragment as a whole.
    fn pieces_of_node(&self, label: Label, children: &[TermId]) -> Option<Vec<Piece>> {
        let rank = children.len() as u32;
        let mut pieces = vec![Piece::Symbol(Symbol { label, rank })];
        for &child in children {
            pieces.extend_from_slice(self.parts_of(child).shape.as_ref()?);
        }
        if pieces.len() > MOST_PIECES {
            return None;
        }
        let has_wildcard = pieces.iter().any(|piece| piece.is_wildcard());
        if has_wildcard && self.wildcards == Wildcards::Forbidden {
            return None;
        }
        Some(pieces)
    }

    /// A node that is no fragment itself is a wildcard to its parent.
    fn wildcard_around(&self, inner: &[TermId], levels: usize) -> FixedParts {
        FixedParts {
            shape: Some(vec![Piece::Subtree(None)]),
            covers: self.inherited_covers(inner, levels),
        }
    }

    /// The covers of all the terms, for a term that stands `levels` above them.
    fn inherited_covers(&self, terms: &[TermId], levels: usize) -> Vec<Cover> {
        let mut covers = Vec::new();
        for &term in terms {
            covers.extend_from_slice(&self.parts_of(term).covers);
        }
        for fragment in covers.iter_mut().flatten() {
            fragment.depth = Fragment::ANY_DEPTH.min(fragment.depth.saturating_add(levels));
        }
        covers
    }

    fn visit_choice(&self, ways: &[TermId]) -> FixedParts {
        let mut parts = FixedParts::default();
        if ways.iter().all(|&way| self.parts_of(way).shape.is_some()) {
            parts.shape = Some(vec![Piece::Subtree(None)]);
        }
        let Some((&first, others)) = ways.split_first() else {
            // Nothing matches, so no fragment is needed.
            parts.covers.push(Cover::new());
            return parts;
        };
        for cover in &self.parts_of(first).covers {
            parts.covers.extend(self.cover_also(cover.clone(), others));
        }
        parts
    }

    /// Extends `cover` until it covers each of `ways` too, if that can be done. Ways often share a
    /// term, and then one fragment serves them all.
    fn cover_also(&self, mut cover: Cover, ways: &[TermId]) -> Option<Cover> {
        for &way in ways {
            let of_way = &self.parts_of(way).covers;
            let shared = of_way.iter().find(|other| has_all(&cover, other));
            for fragment in shared.or(of_way.first())? {
                match index_in(&cover, fragment) {
                    Some(index) => cover[index].depth = cover[index].depth.max(fragment.depth),
                    None => cover.push(fragment.clone()),
                }
            }
        }
        (cover.len() <= MOST_FRAGMENTS).then_some(cover)
    }
}

fn contains(pieces: &[Piece], part: &[Piece]) -> bool {
    pieces.windows(part.len()).any(|window| window == part)
}

/// Where the cover has a fragment with the same pieces, at whatever depth.
fn index_in(cover: &Cover, fragment: &Fragment) -> Option<usize> {
    cover.iter().position(|own| own.pieces == fragment.pieces)
}

fn has_all(cover: &Cover, fragments: &[Fragment]) -> bool {
    fragments
        .iter()
        .all(|fragment| index_in(cover, fragment).is_some())
}

/// How much a cover says, which is as much as its weakest fragment does.
fn weight(cover: &Cover) -> usize {
    cover.iter().map(fragment_weight).min().unwrap_or(0)
}

fn fragment_weight(fragment: &Fragment) -> usize {
    /// Names and strings are rarer than kinds and operators, so they say more.
    const NAME_WEIGHT: usize = 8;
    let mut weight = 0;
    for symbol in fragment.pieces.iter().filter_map(|piece| piece.symbol()) {
        let is_name = symbol.rank == 0 && matches!(symbol.label.sort(), Sort::Word | Sort::Text);
        weight += if is_name { NAME_WEIGHT } else { 1 };
    }
    weight
}
