//! Making a segment.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::format::{DictionaryEntry, LARGE, LargeSize, Meaning, hash_label};
use super::manifest::ExtrasOffsets;
use super::places::{GuardMarks, PlaceWriter};
use super::segment::join_sections;
use super::suffix_array::sort_suffixes;
use crate::tree::{Alphabet, LinearTree, Position, Symbol};

/// Gathers the sections of a segment, one tree at a time.
#[derive(Default)]
pub struct SegmentWriter {
    symbols: Vec<u16>,
    sizes: Vec<u8>,
    large_sizes: Vec<LargeSize>,
    meanings: Vec<Symbol>,
    /// The index of each of the meanings.
    numbers: FxHashMap<Symbol, usize>,
    places: PlaceWriter,
    extras: Vec<u8>,
}

/// With another tree, a segment would have more symbols than it can number.
#[derive(Debug)]
pub struct SegmentFull;

impl SegmentWriter {
    pub fn nodes(&self) -> u32 {
        self.symbols.len() as u32
    }

    /// Adds a tree, and returns the nodes that it has in the segment. After an error the trees so
    /// far can still be finished, but no other may be added.
    pub fn add_tree(
        &mut self,
        tree: &LinearTree,
        marks: impl Fn(Position) -> GuardMarks,
    ) -> Result<Range<u32>, SegmentFull> {
        let root = self.symbols.len();
        self.add_symbols(tree)?;
        for (node, position) in (root..).zip(tree.nodes()) {
            // In a linear tree each node has a bar too, which a segment leaves out.
            let size = (tree.after(position).index() - position.index()) / 2;
            self.add_size(node, size);
            self.places.push(node, tree.span(position), marks(position));
        }
        Ok(root as u32..self.nodes())
    }

    fn add_symbols(&mut self, tree: &LinearTree) -> Result<(), SegmentFull> {
        let symbols_before = self.symbols.len();
        let meanings_before = self.meanings.len();
        for &symbol in tree.symbols() {
            if symbol.is_bar() {
                continue;
            }
            let number = *self.numbers.entry(symbol).or_insert_with(|| {
                self.meanings.push(symbol);
                self.meanings.len() - 1
            });
            self.symbols.push(number as u16);
        }
        if self.meanings.len() > usize::from(u16::MAX) {
            self.symbols.truncate(symbols_before);
            self.meanings.truncate(meanings_before);
            return Err(SegmentFull);
        }
        Ok(())
    }

    fn add_size(&mut self, node: usize, size: usize) {
        if size < usize::from(LARGE) {
            self.sizes.push(size as u8);
        } else {
            self.sizes.push(LARGE);
            self.large_sizes.push([node as u32, size as u32]);
        }
    }

    /// Adds a file's imports and its packed concrete tree.
    pub(super) fn add_extras(&mut self, imports: &[u8], concrete: &[u8]) -> ExtrasOffsets {
        let start = self.extras.len();
        self.extras.extend_from_slice(imports);
        self.extras.extend_from_slice(concrete);
        ExtrasOffsets {
            imports: start as u32,
            concrete: (start + imports.len()) as u32,
            end: self.extras.len() as u32,
        }
    }

    /// `alphabet` has the trees' labels. The first `shared_labels` of them are the grammar's, which
    /// are the same in every segment.
    pub fn finish(self, alphabet: &Alphabet, shared_labels: usize) -> Vec<u8> {
        let suffixes = sort_suffixes(&self.symbols, &self.meanings);
        let meanings: Vec<Meaning> = self
            .meanings
            .iter()
            .map(|symbol| [symbol.label.bits(), symbol.rank])
            .collect();
        let sorted_symbols = self.sorted_symbols();
        let dictionary = self.dictionary(alphabet, shared_labels);
        join_sections([
            bytemuck::cast_slice(&self.symbols),
            &self.sizes,
            bytemuck::cast_slice(&self.large_sizes),
            bytemuck::cast_slice(&suffixes),
            bytemuck::cast_slice(&meanings),
            bytemuck::cast_slice(&sorted_symbols),
            bytemuck::cast_slice(&dictionary),
            &self.places.bytes,
            bytemuck::cast_slice(&self.places.checkpoints),
            &self.extras,
        ])
    }

    fn sorted_symbols(&self) -> Vec<u16> {
        let mut symbols: Vec<_> = (0..self.meanings.len() as u16).collect();
        symbols.sort_unstable_by_key(|&symbol| self.meanings[usize::from(symbol)]);
        symbols
    }

    fn dictionary(&self, alphabet: &Alphabet, shared_labels: usize) -> Vec<DictionaryEntry> {
        let mut dictionary = Vec::new();
        for &Symbol { label, .. } in &self.meanings {
            if label.index() >= shared_labels {
                let [a, b, c, d] = hash_label(label.sort(), alphabet.text(label));
                dictionary.push([a, b, c, d, label.bits()]);
            }
        }
        dictionary.sort_unstable();
        // A label that occurs with several ranks has several meanings.
        dictionary.dedup();
        dictionary
    }
}
