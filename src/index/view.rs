//! Reading the trees of a segment. Where sections disagree, the answer is harmless, never a panic.

use super::format::{DictionaryEntry, LARGE, LabelHash, LargeSize, Meaning};
use super::manifest::TreeRecord;
use super::places::{GuardMarks, read_places};
use crate::engine::Prefix;
use crate::tree::{Label, Span, Symbol};

/// A segment's sections as slices. `Section` says what each holds.
#[derive(Clone, Copy)]
pub struct SegmentView<'s> {
    pub(super) symbols: &'s [u16],
    pub(super) sizes: &'s [u8],
    pub(super) large_sizes: &'s [LargeSize],
    pub(super) suffixes: &'s [u32],
    pub(super) meanings: &'s [Meaning],
    pub(super) sorted_symbols: &'s [u16],
    pub(super) dictionary: &'s [DictionaryEntry],
    pub(super) places: &'s [u8],
    pub(super) checkpoints: &'s [u32],
    pub(super) extras: &'s [u8],
}

impl Prefix for SegmentView<'_> {
    type Symbol = u16;

    fn symbols(&self) -> &[u16] {
        self.symbols
    }

    fn after(&self, node: usize) -> usize {
        let size = match self.sizes.get(node) {
            Some(&LARGE) => self.large_size(node),
            Some(&size) => usize::from(size),
            None => 1,
        };
        // Even in a damaged segment a jump leads forwards and stays inside.
        (node + size.max(1)).min(self.symbols.len())
    }
}

impl<'s> SegmentView<'s> {
    fn large_size(&self, node: usize) -> usize {
        let index = self
            .large_sizes
            .partition_point(|&[large, _]| (large as usize) < node);
        match self.large_sizes.get(index) {
            Some(&[_, size]) => size as usize,
            None => 1,
        }
    }

    /// What a symbol stands for, with a label of this segment.
    pub fn meaning(&self, symbol: u16) -> Symbol {
        let meaning = self.meanings.get(usize::from(symbol));
        let [label, rank] = meaning.copied().unwrap_or_default();
        Symbol {
            label: Label::from_bits(label),
            rank,
        }
    }

    /// The symbol that has this meaning, if the segment has one.
    pub(super) fn symbol_for(&self, meaning: Symbol) -> Option<u16> {
        let index = self
            .sorted_symbols
            .binary_search_by_key(&meaning, |&symbol| self.meaning(symbol))
            .ok()?;
        Some(self.sorted_symbols[index])
    }

    /// The segment's label for the text with this hash, if the text occurs in it.
    pub(super) fn label_for(&self, wanted: LabelHash) -> Option<Label> {
        let index = self
            .dictionary
            .binary_search_by(|[hash @ .., _]| hash.cmp(&wanted))
            .ok()?;
        let [.., label] = self.dictionary[index];
        Some(Label::from_bits(label))
    }

    /// Where each node from `first` on is in its file.
    pub fn places(&self, first: usize) -> impl Iterator<Item = (Span, GuardMarks)> + 's {
        read_places(self.places, self.checkpoints, first)
    }

    pub fn imports(&self, tree: TreeRecord) -> &'s [u8] {
        self.extras_between(tree.extras.imports, tree.extras.concrete)
    }

    /// The file's concrete tree, packed.
    pub fn concrete(&self, tree: TreeRecord) -> &'s [u8] {
        self.extras_between(tree.extras.concrete, tree.extras.end)
    }

    fn extras_between(&self, start: u32, end: u32) -> &'s [u8] {
        let bytes = self.extras.get(start as usize..end as usize);
        bytes.unwrap_or_default()
    }
}
