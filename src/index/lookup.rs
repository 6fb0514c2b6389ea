//! Finding in a segment the subtrees that can hold a match.
//!
//! The suffix array is the full and linear index of sections 4.5 and 4.6 of Trávníček's
//! dissertation: the parts of a fragment between its holes are looked up, and from the occurrences
//! of the rarest the jump table leads to the others.

use rustc_hash::FxHashMap;

use super::automaton;
use super::segment::{SORTED_LENGTH, View, hash_words};
use crate::engine::{Cover, Piece, Prefix, subpattern_end};
use crate::tree::{Alphabet, Label, Sort, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    SuffixArray,
    Automaton,
    /// Some pattern has no part of fixed shape, so every tree is read.
    Everything,
}

/// Patterns of one language, ready for any segment.
#[derive(Debug)]
pub struct Lookup {
    /// By pattern.
    covers: Vec<Vec<Cover>>,
    shared_labels: usize,
    all_labels: usize,
    /// The labels that are not the grammar's, by index, each with its hash.
    own_labels: Vec<(Label, [u32; 4])>,
}

/// The answer for one segment.
#[derive(Debug)]
pub struct Regions {
    pub method: Method,
    /// The nodes at which fragments occur, in order, each with how far above it a match may begin.
    hits: Vec<(u32, u32)>,
    /// From the segment's labels to the patterns'.
    labels: FxHashMap<Label, Label>,
    shared_labels: usize,
    all_labels: usize,
}

/// A fragment in a segment's symbols.
pub(super) type Pieces = Vec<Piece<u16>>;

impl Lookup {
    /// Each pattern is given by some of its covers.
    pub fn new(covers: Vec<Vec<Cover>>, alphabet: &Alphabet, shared_labels: usize) -> Self {
        let mut own_labels: Vec<_> = alphabet
            .labels()
            .filter(|label| label.index() >= shared_labels)
            .map(|label| (label, hash_words(label.sort(), alphabet.text(label))))
            .collect();
        own_labels.sort_unstable();
        Self {
            covers,
            shared_labels,
            all_labels: alphabet.len(),
            own_labels,
        }
    }

    /// With no method given, the one that looks cheaper.
    pub fn regions(&self, view: View<'_>, method: Option<Method>) -> Regions {
        let theirs: Vec<_> = self
            .own_labels
            .iter()
            .map(|&(_, hash)| view.label_for(hash))
            .collect();
        let labels = theirs
            .iter()
            .zip(&self.own_labels)
            .filter_map(|(theirs, &(own, _))| Some(((*theirs)?, own)))
            .collect();
        let mut regions = Regions {
            method: Method::Everything,
            hits: Vec::new(),
            labels,
            shared_labels: self.shared_labels,
            all_labels: self.all_labels,
        };
        let translate = |piece: &Piece| match *piece {
            Piece::Subtree(hole) => Some(Piece::Subtree(hole)),
            Piece::Symbol(Symbol { label, rank }) => {
                let label = label
                    .index()
                    .checked_sub(self.shared_labels)
                    .map_or(Some(label), |own| *theirs.get(own)?)?;
                view.symbol_for(Symbol { label, rank }).map(Piece::Symbol)
            }
        };
        // Each fragment once, with its greatest depth. One with a symbol that the segment lacks does not occur.
        let mut fragments = FxHashMap::<Pieces, usize>::default();
        for covers in &self.covers {
            let translated = covers.iter().map(|cover| {
                cover
                    .iter()
                    .filter_map(|fragment| {
                        Some((
                            fragment
                                .pieces
                                .iter()
                                .map(translate)
                                .collect::<Option<Pieces>>()?,
                            fragment.depth,
                        ))
                    })
                    .collect::<Vec<_>>()
            });
            let cost = |cover: &Vec<(Pieces, usize)>| {
                cover
                    .iter()
                    .map(|(pieces, _)| {
                        rarest_part(view, pieces)
                            .map_or(view.symbols().len(), |(_, found)| found.len())
                    })
                    .sum::<usize>()
            };
            let Some(rarest) = (if covers.len() == 1 {
                translated.into_iter().next()
            } else {
                translated.min_by_key(cost)
            }) else {
                return regions;
            };
            for (pieces, depth) in rarest {
                fragments
                    .entry(pieces)
                    .and_modify(|known| *known = depth.max(*known))
                    .or_insert(depth);
            }
        }
        let fragments: Vec<_> = fragments
            .iter()
            .map(|(pieces, &depth)| (pieces, depth as u32, rarest_part(view, pieces)))
            .collect();
        // Going up from an occurrence costs about as much as the automaton's pass over this many nodes.
        // On real code the time of a search is flat for any value from 4 to 256.
        const CLIMB: usize = 16;
        let occurrences: Option<usize> = fragments
            .iter()
            .map(|(.., part)| Some(part.as_ref()?.1.len()))
            .sum();
        let is_selective = occurrences
            .is_some_and(|count| method.is_some() || count * CLIMB < view.symbols().len());
        regions.method = if is_selective && method != Some(Method::Automaton) {
            Method::SuffixArray
        } else {
            Method::Automaton
        };
        let mut report =
            |fragment: usize, node: usize| regions.hits.push((node as u32, fragments[fragment].1));
        if regions.method == Method::Automaton {
            automaton::search(
                view,
                &fragments
                    .iter()
                    .map(|(pieces, ..)| &pieces[..])
                    .collect::<Vec<_>>(),
                &mut report,
            );
        } else {
            for (index, (pieces, _, part)) in fragments.iter().enumerate() {
                part.iter().for_each(|&(first, found)| {
                    join(view, pieces, first, found, |node| report(index, node))
                });
            }
        }
        regions.hits.sort_unstable();
        regions
    }
}

/// Of the parts between holes, each from a leaf on: where the rarest begins, and its occurrences.
fn rarest_part<'s>(view: View<'s>, pieces: &[Piece<u16>]) -> Option<(usize, &'s [u32])> {
    let is_leaf = |index: &usize| matches!(pieces[*index], Piece::Symbol(symbol) if view.meaning(symbol).label.sort() != Sort::Kind);
    let occurrences = |first: usize| {
        let part: Vec<_> = pieces[first..]
            .iter()
            .map_while(|piece| {
                if let Piece::Symbol(symbol) = piece {
                    Some(*symbol)
                } else {
                    None
                }
            })
            .take(SORTED_LENGTH)
            .collect();
        let text = |&node: &u32| {
            view.symbols()
                .get(node as usize..)
                .map_or(&[][..], |rest| &rest[..rest.len().min(part.len())])
        };
        let later = &view.suffixes[view.suffixes.partition_point(|node| text(node) < &part[..])..];
        (
            first,
            &later[..later.partition_point(|node| text(node) == &part[..])],
        )
    };
    (0..pieces.len())
        .filter(is_leaf)
        .map(occurrences)
        .min_by_key(|(_, found)| found.len())
}

/// From the occurrences of the part that begins with piece `first`, to those of the whole.
fn join(
    view: View<'_>,
    pieces: &[Piece<u16>],
    first: usize,
    occurrences: &[u32],
    mut report: impl FnMut(usize),
) {
    let rank_of = |symbol| view.meaning(symbol).rank;
    let depth = (0..first)
        .filter(|&index| subpattern_end(pieces, index, rank_of) > first)
        .count();
    let (mut sorted, mut climber, mut roots) =
        (occurrences.to_vec(), Climber::default(), Vec::new());
    sorted.sort_unstable();
    for node in sorted.into_iter().map(|node| node as usize) {
        let is_followed_well = view.agreeing(&pieces[first..], node) == pieces.len() - first;
        let root = if !is_followed_well {
            None
        } else if pieces[..first]
            .iter()
            .all(|piece| matches!(piece, Piece::Symbol(_)))
        {
            node.checked_sub(first)
        } else {
            climber.ancestors(view, node, 0).nth(depth)
        };
        roots.extend(root.filter(|&root| {
            view.agreeing(pieces, root) == pieces.len() && view.repeats_agree(pieces, root)
        }));
    }
    roots.sort_unstable();
    roots.dedup();
    roots.into_iter().for_each(&mut report);
}

/// Finds parents by looking back, and remembers the long ways.
#[derive(Default)]
struct Climber {
    /// By node, its parent, if that was far.
    far: FxHashMap<usize, usize>,
}

impl Climber {
    /// The node, its parent and so on, back to `first` at most.
    fn ancestors<'a>(
        &'a mut self,
        view: View<'a>,
        node: usize,
        first: usize,
    ) -> impl Iterator<Item = usize> + 'a {
        let mut next = Some(node);
        let mut is_first = true;
        std::iter::from_fn(move || {
            if !std::mem::take(&mut is_first) {
                next = self.parent(view, next?, first);
            }
            next
        })
    }

    fn parent(&mut self, view: View<'_>, node: usize, first: usize) -> Option<usize> {
        const NEAR: usize = 64;
        let holds = |outer: usize| view.after(outer) > node;
        if let Some(near) =
            (node.saturating_sub(NEAR).max(first)..node).rfind(|&outer| holds(outer))
        {
            return Some(near);
        }
        // Whatever begins between an earlier node and its parent ends before this one too.
        let mut at = node.saturating_sub(NEAR).max(first);
        let parent = loop {
            at = at.checked_sub(1).filter(|&at| at >= first)?;
            if holds(at) {
                break at;
            }
            at = self.far.get(&at).map_or(at, |&parent| parent + 1);
        };
        self.far.insert(node, parent);
        Some(parent)
    }
}

impl Regions {
    /// Whether a tree may hold a match.
    pub fn touch(&self, nodes: std::ops::Range<u32>) -> bool {
        self.method == Method::Everything || !self.within(nodes).is_empty()
    }

    fn within(&self, nodes: std::ops::Range<u32>) -> &[(u32, u32)] {
        &self.hits[self.hits.partition_point(|hit| hit.0 < nodes.start)
            ..self.hits.partition_point(|hit| hit.0 < nodes.end)]
    }

    /// The roots of subtrees of one tree that hold all its matches, apart and in order. `may_be_root`
    /// says which labels a match can have.
    pub fn roots(
        &self,
        view: View<'_>,
        nodes: std::ops::Range<u32>,
        may_be_root: impl Fn(Label) -> bool,
    ) -> Vec<usize> {
        if self.method == Method::Everything {
            return vec![nodes.start as usize];
        }
        let (first, mut climber) = (nodes.start as usize, Climber::default());
        let fits = |&node: &usize| may_be_root(self.symbol(view, node).label);
        let mut roots: Vec<_> = self
            .within(nodes)
            .iter()
            .filter_map(|&(node, depth)| {
                climber
                    .ancestors(view, node as usize, first)
                    .take(depth as usize + 1)
                    .filter(fits)
                    .last()
            })
            .collect();
        roots.sort_unstable();
        roots.dedup_by(|inner, outer| *inner < view.after(*outer));
        roots
    }

    /// A node's symbol, with the patterns' label if they mention it, and else one that they do not have.
    pub fn symbol(&self, view: View<'_>, node: usize) -> Symbol {
        let Symbol { label, rank } = view.meaning(view.symbols()[node]);
        let own = || {
            self.labels.get(&label).copied().unwrap_or_else(|| {
                Label::from_bits(label.bits().wrapping_add((self.all_labels as u32) << 2))
            })
        };
        Symbol {
            label: if label.index() < self.shared_labels {
                label
            } else {
                own()
            },
            rank,
        }
    }
}
