//! The suffix array of a segment: sorting it, and finding a fragment with it.
//!
//! This is the full and linear index of sections 4.5 and 4.6 of Trávníček's dissertation. The
//! *parts* of a fragment between its holes are looked up, and from the occurrences of the rarest the
//! jump table leads to the others. To save room and time, only the suffixes that begin at a leaf are
//! kept, and they are sorted only by their first few symbols.

use super::climber::Climber;
use super::view::SegmentView;
use crate::engine::{Piece, Prefix, subpattern_end};
use crate::tree::{Sort, Symbol};

/// The number of symbols by which suffixes are sorted.
const SORTED_LENGTH: usize = 16;

fn is_leaf(meaning: Symbol) -> bool {
    meaning.label.sort() != Sort::Kind
}

/// The first `length` symbols of the suffix at `node`, or as many as it has.
fn suffix(symbols: &[u16], node: u32, length: usize) -> &[u16] {
    let rest = symbols.get(node as usize..).unwrap_or_default();
    &rest[..rest.len().min(length)]
}

/// The suffix array of `symbols`, each of which is an index into `meanings`.
pub fn sort_suffixes(symbols: &[u16], meanings: &[Symbol]) -> Vec<u32> {
    let sorted_part = |node: u32| suffix(symbols, node, SORTED_LENGTH);
    let mut keyed = Vec::new();
    for (node, &symbol) in (0..).zip(symbols) {
        if is_leaf(meanings[usize::from(symbol)]) {
            keyed.push((sort_key(sorted_part(node)), node));
        }
    }
    keyed.sort_unstable_by(|&(key, node), &(other_key, other_node)| {
        key.cmp(&other_key)
            .then_with(|| sorted_part(node).cmp(sorted_part(other_node)))
    });
    keyed.into_iter().map(|(_, node)| node).collect()
}

/// The first symbols of a suffix as one number, which decides most comparisons without a look at
/// the segment. Each symbol is raised by one, so that the end of the suffix comes before any.
fn sort_key(suffix: &[u16]) -> u64 {
    const SYMBOLS_IN_KEY: usize = (u64::BITS / u16::BITS) as usize;
    let mut key = 0;
    for index in 0..SYMBOLS_IN_KEY {
        let digit = suffix.get(index).map_or(0, |&symbol| u64::from(symbol) + 1);
        key = key << u16::BITS | digit;
    }
    key
}

/// A stretch of a fragment, from a leaf up to the next hole, and where it occurs in a segment.
#[derive(Clone, Copy)]
pub struct LocatedPart<'s> {
    /// The index of its first piece in the fragment.
    first_piece: usize,
    /// The nodes at which it begins. Only its first `SORTED_LENGTH` symbols have been compared.
    pub occurrences: &'s [u32],
}

/// The part with the fewest occurrences. A fragment without a leaf has none.
pub fn rarest_part<'s>(view: SegmentView<'s>, pieces: &[Piece<u16>]) -> Option<LocatedPart<'s>> {
    let begins_part = |&index: &usize| match pieces[index] {
        Piece::Symbol(symbol) => is_leaf(view.meaning(symbol)),
        Piece::Subtree(_) => false,
    };
    (0..pieces.len())
        .filter(begins_part)
        .map(|first_piece| locate_part(view, pieces, first_piece))
        .min_by_key(|part| part.occurrences.len())
}

fn locate_part<'s>(
    view: SegmentView<'s>,
    pieces: &[Piece<u16>],
    first_piece: usize,
) -> LocatedPart<'s> {
    let part: Vec<u16> = pieces[first_piece..]
        .iter()
        .map_while(|piece| piece.symbol())
        .take(SORTED_LENGTH)
        .collect();
    let part = part.as_slice();
    let text_at = |node: u32| suffix(view.symbols, node, part.len());
    let smaller = view.suffixes.partition_point(|&node| text_at(node) < part);
    let rest = &view.suffixes[smaller..];
    let equal = rest.partition_point(|&node| text_at(node) == part);
    LocatedPart {
        first_piece,
        occurrences: &rest[..equal],
    }
}

/// The nodes at which a whole fragment occurs, in order, found from the occurrences of one part.
pub fn search(view: SegmentView<'_>, pieces: &[Piece<u16>], part: LocatedPart<'_>) -> Vec<usize> {
    let (before_part, from_part) = pieces.split_at(part.first_piece);
    let is_after_hole = before_part.iter().any(|piece| piece.is_wildcard());
    let depth = depth_of_piece(view, pieces, part.first_piece);

    // The climber saves work only on nodes that come in order.
    let mut occurrences = part.occurrences.to_vec();
    occurrences.sort_unstable();
    let mut climber = Climber::new(view, 0);
    let mut roots = Vec::new();
    for node in occurrences {
        let node = node as usize;
        if view.agreeing(from_part, node) < from_part.len() {
            continue;
        }
        // A hole has any length, so past one the root cannot be found by counting back.
        let root = if is_after_hole {
            climber.ancestors(node).nth(depth)
        } else {
            node.checked_sub(before_part.len())
        };
        if let Some(root) = root
            && view.agreeing(pieces, root) == pieces.len()
            && view.repeats_agree(pieces, root)
        {
            roots.push(root);
        }
    }
    roots.sort_unstable();
    roots.dedup();
    roots
}

/// The number of ancestors that a piece has in its fragment.
fn depth_of_piece(view: SegmentView<'_>, pieces: &[Piece<u16>], piece: usize) -> usize {
    let rank_of = |symbol| view.meaning(symbol).rank;
    (0..piece)
        .filter(|&earlier| subpattern_end(pieces, earlier, rank_of) > piece)
        .count()
}
