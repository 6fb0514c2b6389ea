//! Looking patterns up in a segment.
//!
//! Every match of a pattern holds a fragment of each of its covers. So one cover of each pattern is
//! chosen, its fragments are put into the segment's symbols, and one of two methods finds them.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::automaton;
use super::format::{LabelHash, hash_label};
use super::regions::{FragmentHit, LookupMethod, PatternLabels, Regions};
use super::suffix_array::{self, LocatedPart};
use super::view::SegmentView;
use crate::engine::{Cover, Piece, Prefix};
use crate::tree::{Alphabet, Label, Symbol};

/// Going up from an occurrence costs about as much as the automaton's pass over this many nodes.
/// On real code the time of a search is flat for any value from 4 to 256.
const CLIMB_COST: usize = 16;

/// Patterns of one language, ready for any segment.
#[derive(Debug)]
pub struct Lookup {
    /// By pattern.
    covers: Vec<Vec<Cover>>,
    /// The number of the grammar's labels, which come first and are the same in every segment.
    shared_labels: usize,
    all_labels: usize,
    /// The labels after those, in the order of their indices.
    own_labels: Vec<HashedLabel>,
}

#[derive(Clone, Copy, Debug)]
struct HashedLabel {
    label: Label,
    hash: LabelHash,
}

impl Lookup {
    /// Each pattern is given by some of its covers.
    pub fn new(covers: Vec<Vec<Cover>>, alphabet: &Alphabet, shared_labels: usize) -> Self {
        let mut own_labels = Vec::new();
        for label in alphabet.labels() {
            if label.index() >= shared_labels {
                let hash = hash_label(label.sort(), alphabet.text(label));
                own_labels.push(HashedLabel { label, hash });
            }
        }
        own_labels.sort_unstable_by_key(|own| own.label);
        Self {
            covers,
            shared_labels,
            all_labels: alphabet.len(),
            own_labels,
        }
    }

    /// If no method is asked for, this takes the one that looks cheaper.
    pub fn regions(&self, view: SegmentView<'_>, asked: Option<LookupMethod>) -> Regions {
        let translator = self.translator(view);
        let labels = self.pattern_labels(&translator);
        let Some(fragments) = self.choose_fragments(&translator) else {
            return Regions {
                method: LookupMethod::Everything,
                hits: Vec::new(),
                labels,
            };
        };
        let method = choose_method(view, &fragments, asked);
        let mut hits = if method == LookupMethod::Automaton {
            hits_by_automaton(view, &fragments)
        } else {
            hits_by_suffix_array(view, &fragments)
        };
        hits.sort_unstable();
        Regions {
            method,
            hits,
            labels,
        }
    }

    fn translator<'s>(&self, view: SegmentView<'s>) -> FragmentTranslator<'s> {
        let segment_labels = self.own_labels.iter().map(|own| view.label_for(own.hash));
        FragmentTranslator {
            view,
            shared_labels: self.shared_labels,
            segment_labels: segment_labels.collect(),
        }
    }

    fn pattern_labels(&self, translator: &FragmentTranslator<'_>) -> PatternLabels {
        let mut by_segment_label = FxHashMap::default();
        for (own, &in_segment) in self.own_labels.iter().zip(&translator.segment_labels) {
            if let Some(in_segment) = in_segment {
                by_segment_label.insert(in_segment, own.label);
            }
        }
        PatternLabels {
            shared_labels: self.shared_labels,
            all_labels: self.all_labels,
            by_segment_label,
        }
    }

    /// The fragments of each pattern's rarest cover, or none if some pattern has no cover.
    fn choose_fragments<'s>(
        &self,
        translator: &FragmentTranslator<'s>,
    ) -> Option<Vec<SegmentFragment<'s>>> {
        let mut fragments = Vec::new();
        for covers in &self.covers {
            fragments.extend(translator.rarest_cover(covers)?);
        }
        // A fragment that several patterns have is looked up once, with its greatest depth.
        fragments.sort_unstable_by(|one, other| {
            let deepest_first = other.depth.cmp(&one.depth);
            one.pieces.cmp(&other.pieces).then(deepest_first)
        });
        fragments.dedup_by(|one, other| one.pieces == other.pieces);
        Some(fragments)
    }
}

/// A fragment in the symbols of one segment.
struct SegmentFragment<'s> {
    pieces: Vec<Piece<u16>>,
    /// How far below the root of a match it can stand.
    depth: usize,
    /// The choice of a cover, the choice of a method and the search all need this.
    rarest_part: OnceCell<Option<LocatedPart<'s>>>,
}

impl<'s> SegmentFragment<'s> {
    fn rarest_part(&self, view: SegmentView<'s>) -> Option<LocatedPart<'s>> {
        let locate = || suffix_array::rarest_part(view, &self.pieces);
        *self.rarest_part.get_or_init(locate)
    }

    /// How often it can occur at most, if the suffix array can tell.
    fn most_occurrences(&self, view: SegmentView<'s>) -> Option<usize> {
        Some(self.rarest_part(view)?.occurrences.len())
    }

    fn hit_at(&self, node: usize) -> FragmentHit {
        FragmentHit {
            node: node as u32,
            depth: self.depth as u32,
        }
    }
}

/// Puts fragments into the symbols of one segment.
struct FragmentTranslator<'s> {
    view: SegmentView<'s>,
    shared_labels: usize,
    /// For each of the patterns' own labels, the segment's, if it has one.
    segment_labels: Vec<Option<Label>>,
}

impl<'s> FragmentTranslator<'s> {
    fn rarest_cover(&self, covers: &[Cover]) -> Option<Vec<SegmentFragment<'s>>> {
        if let [only] = covers {
            return Some(self.cover(only));
        }
        let translated = covers.iter().map(|cover| self.cover(cover));
        translated.min_by_key(|cover| self.most_occurrences(cover))
    }

    fn most_occurrences(&self, cover: &[SegmentFragment<'s>]) -> usize {
        let all_nodes = self.view.symbols().len();
        cover
            .iter()
            .map(|fragment| fragment.most_occurrences(self.view).unwrap_or(all_nodes))
            .sum()
    }

    /// A fragment with a symbol that the segment lacks does not occur in it, and is left out.
    fn cover(&self, cover: &Cover) -> Vec<SegmentFragment<'s>> {
        let mut translated = Vec::new();
        for fragment in cover {
            if let Some(pieces) = self.pieces(&fragment.pieces) {
                translated.push(SegmentFragment {
                    pieces,
                    depth: fragment.depth,
                    rarest_part: OnceCell::new(),
                });
            }
        }
        translated
    }

    fn pieces(&self, pieces: &[Piece]) -> Option<Vec<Piece<u16>>> {
        let translate = |&piece| match piece {
            Piece::Subtree(hole) => Some(Piece::Subtree(hole)),
            Piece::Symbol(symbol) => self.symbol(symbol).map(Piece::Symbol),
        };
        pieces.iter().map(translate).collect()
    }

    fn symbol(&self, Symbol { label, rank }: Symbol) -> Option<u16> {
        let label = match label.index().checked_sub(self.shared_labels) {
            Some(own_index) => self.segment_labels.get(own_index).copied().flatten()?,
            None => label,
        };
        self.view.symbol_for(Symbol { label, rank })
    }
}

fn choose_method<'s>(
    view: SegmentView<'s>,
    fragments: &[SegmentFragment<'s>],
    asked: Option<LookupMethod>,
) -> LookupMethod {
    let mut occurrences = 0;
    for fragment in fragments {
        match fragment.most_occurrences(view) {
            Some(count) => occurrences += count,
            // The suffix array cannot find a fragment without a leaf.
            None => return LookupMethod::Automaton,
        }
    }
    let takes_suffix_array = match asked {
        Some(method) => method != LookupMethod::Automaton,
        None => occurrences * CLIMB_COST < view.symbols().len(),
    };
    if takes_suffix_array {
        LookupMethod::SuffixArray
    } else {
        LookupMethod::Automaton
    }
}

fn hits_by_automaton(view: SegmentView<'_>, fragments: &[SegmentFragment<'_>]) -> Vec<FragmentHit> {
    let pieces: Vec<_> = fragments
        .iter()
        .map(|fragment| fragment.pieces.as_slice())
        .collect();
    let mut hits = Vec::new();
    automaton::search(view, &pieces, &mut |fragment, node| {
        hits.push(fragments[fragment].hit_at(node));
    });
    hits
}

fn hits_by_suffix_array<'s>(
    view: SegmentView<'s>,
    fragments: &[SegmentFragment<'s>],
) -> Vec<FragmentHit> {
    let mut hits = Vec::new();
    for fragment in fragments {
        let Some(part) = fragment.rarest_part(view) else {
            continue;
        };
        for node in suffix_array::search(view, &fragment.pieces, part) {
            hits.push(fragment.hit_at(node));
        }
    }
    hits
}
