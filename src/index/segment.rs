//! The trees of some files of one language, as one memory-mapped file.
//!
//! They are in ranked prefix notation, one after another. Equal subtrees are then equal substrings,
//! so comparing two is one `memcmp`, and repeat classes need no room.

use std::fs::File;
use std::ops::{Deref, Range};

use bytemuck::Pod;
use memmap2::Mmap;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::store::is_intact;
use super::{IndexError, Tree};
use crate::engine::Prefix;
use crate::tree::{Label, Sort, Span, Symbol};

/// The sections, in order. The file begins with the length of each.
#[derive(Clone, Copy)]
pub(super) enum Section {
    /// For each node, a `u16` that stands for its label and rank.
    Symbols,
    /// The jump table: a subtree's nodes as a `u8`, or `LARGE`.
    Sizes,
    /// The node and the size of each large subtree, as `u32`s in order.
    LargeSizes,
    /// The suffix array of the leaves, as `u32`s, in the order of their first `SORTED_LENGTH` symbols.
    Suffixes,
    /// For each symbol its label and rank, as `u32`s.
    Meanings,
    /// The symbols in the order of their meanings.
    SortedSymbols,
    /// For each label that is not the grammar's, the four words of its hash and then itself, in order.
    Dictionary,
    /// For each node, two variable-length numbers: its start from the previous node's with its marks, and its length.
    Places,
    /// For every `STRIDE`th node, its offset in `Places`. Its start counts from zero.
    Checkpoints,
    /// For each file its imports and its packed concrete tree.
    Extras,
}

pub(super) const SECTIONS: usize = 10;
pub(super) const LARGE: u8 = u8::MAX;
pub(super) const SORTED_LENGTH: usize = 16;
pub(super) const STRIDE: usize = 32;

/// What guards ask of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub is_apart: bool,
    pub is_reference: bool,
}

/// With 128 bits, the chance that two texts ever meet is far below that of a fault in the machine.
pub(super) fn hash_words(sort: Sort, text: &str) -> [u32; 4] {
    bytemuck::cast(xxh3_128_with_seed(text.as_bytes(), sort as u64))
}

pub struct Segment {
    bytes: Box<dyn Deref<Target = [u8]> + Send + Sync>,
    sections: [Range<usize>; SECTIONS],
}

/// A segment's sections as slices.
#[derive(Clone, Copy)]
pub struct View<'s> {
    symbols: &'s [u16],
    sizes: &'s [u8],
    large_sizes: &'s [[u32; 2]],
    pub(super) suffixes: &'s [u32],
    meanings: &'s [[u32; 2]],
    sorted_symbols: &'s [u16],
    dictionary: &'s [[u32; 5]],
    places: &'s [u8],
    checkpoints: &'s [u32],
    extras: &'s [u8],
}

impl Segment {
    pub(super) fn open(file: &File, checksum: u64) -> Result<Self, IndexError> {
        // SAFETY: a segment is never written again once it has its name, and is removed only by
        // unlinking, which leaves a mapping whole. Its folder is closed to other users.
        let map = unsafe { Mmap::map(file) }?;
        if !is_intact(&map, checksum) {
            return Err(IndexError::Damaged);
        }
        Self::new(Box::new(map))
    }

    pub(super) fn new(
        bytes: Box<dyn Deref<Target = [u8]> + Send + Sync>,
    ) -> Result<Self, IndexError> {
        let header = bytes
            .first_chunk::<{ 4 * SECTIONS }>()
            .ok_or(IndexError::Damaged)?;
        let mut start = header.len();
        let sections = bytemuck::pod_read_unaligned::<[u32; SECTIONS]>(header).map(|length| {
            let range = start..start + length as usize;
            start = range.end.next_multiple_of(4);
            range
        });
        if start == bytes.len() {
            Ok(Self { bytes, sections })
        } else {
            Err(IndexError::Damaged)
        }
    }

    fn section<T: Pod>(&self, section: Section) -> &[T] {
        bytemuck::try_cast_slice(&self.bytes[self.sections[section as usize].clone()])
            .unwrap_or_default()
    }

    pub fn view(&self) -> View<'_> {
        View {
            symbols: self.section(Section::Symbols),
            sizes: self.section(Section::Sizes),
            large_sizes: self.section(Section::LargeSizes),
            suffixes: self.section(Section::Suffixes),
            meanings: self.section(Section::Meanings),
            sorted_symbols: self.section(Section::SortedSymbols),
            dictionary: self.section(Section::Dictionary),
            places: self.section(Section::Places),
            checkpoints: self.section(Section::Checkpoints),
            extras: self.section(Section::Extras),
        }
    }
}

impl Prefix for View<'_> {
    type Symbol = u16;

    fn symbols(&self) -> &[u16] {
        self.symbols
    }

    fn after(&self, node: usize) -> usize {
        let size = match self.sizes.get(node) {
            Some(&LARGE) => self
                .large_sizes
                .get(
                    self.large_sizes
                        .partition_point(|large| (large[0] as usize) < node),
                )
                .map_or(1, |large| large[1] as usize),
            size => size.map_or(1, |&size| usize::from(size)),
        };
        (node + size.max(1)).min(self.symbols.len())
    }
}

impl<'s> View<'s> {
    /// What a symbol stands for, with a label of this segment.
    pub fn meaning(&self, symbol: u16) -> Symbol {
        let [label, rank] = self
            .meanings
            .get(usize::from(symbol))
            .copied()
            .unwrap_or_default();
        Symbol {
            label: Label::from_bits(label),
            rank,
        }
    }

    pub(super) fn symbol_for(&self, wanted: Symbol) -> Option<u16> {
        let index = self
            .sorted_symbols
            .binary_search_by_key(&wanted, |&symbol| self.meaning(symbol))
            .ok()?;
        Some(self.sorted_symbols[index])
    }

    pub(super) fn label_for(&self, hash: [u32; 4]) -> Option<Label> {
        let index = self
            .dictionary
            .binary_search_by(|entry| entry[..4].cmp(&hash))
            .ok()?;
        Some(Label::from_bits(self.dictionary[index][4]))
    }

    /// Where each node from `first` on is in its file.
    pub fn places(&self, first: usize) -> impl Iterator<Item = (Span, Marks)> + 's {
        let offset = self
            .checkpoints
            .get(first / STRIDE)
            .map_or(usize::MAX, |&offset| offset as usize);
        let (mut bytes, mut start) = (self.places.get(offset..).unwrap_or_default(), 0_u32);
        let places = (0..).map_while(move |index: usize| {
            let (head, length): (u64, u32);
            ((head, length), bytes) = postcard::take_from_bytes(bytes).ok()?;
            start = ((head >> 2) as u32).wrapping_add(if index.is_multiple_of(STRIDE) {
                0
            } else {
                start
            });
            Some((
                Span {
                    start,
                    end: start.wrapping_add(length),
                },
                Marks {
                    is_apart: head & 1 == 1,
                    is_reference: head & 2 == 2,
                },
            ))
        });
        places.skip(first % STRIDE)
    }

    pub fn imports(&self, tree: Tree) -> &'s [u8] {
        self.extras
            .get(tree.extras[0] as usize..tree.extras[1] as usize)
            .unwrap_or_default()
    }

    pub fn concrete(&self, tree: Tree) -> &'s [u8] {
        self.extras
            .get(tree.extras[1] as usize..tree.extras[2] as usize)
            .unwrap_or_default()
    }
}
