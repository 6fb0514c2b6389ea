//! Making a segment.

use rustc_hash::FxHashMap;

use super::segment::{LARGE, SECTIONS, SORTED_LENGTH, STRIDE, hash_words};
use super::{Marks, Tree};
use crate::tree::{Alphabet, LinearTree, Position, Sort, Symbol};

#[derive(Default)]
pub struct Writer {
    symbols: Vec<u16>,
    sizes: Vec<u8>,
    large_sizes: Vec<[u32; 2]>,
    meanings: Vec<Symbol>,
    numbers: FxHashMap<Symbol, usize>,
    places: Vec<u8>,
    checkpoints: Vec<u32>,
    extras: Vec<u8>,
    previous_start: u32,
}

impl Writer {
    pub fn nodes(&self) -> usize {
        self.symbols.len()
    }

    /// Adds a tree, unless the segment would have more symbols than it can number. After that it takes no more.
    pub fn add(
        &mut self,
        tree: &LinearTree,
        marks: impl Fn(Position) -> Marks,
        [imports, concrete]: [&[u8]; 2],
    ) -> Option<Tree> {
        let (root, known) = (self.nodes(), self.meanings.len());
        for symbol in tree.symbols().iter().filter(|symbol| !symbol.is_bar()) {
            let number = *self.numbers.entry(*symbol).or_insert_with(|| {
                self.meanings.push(*symbol);
                self.meanings.len() - 1
            });
            self.symbols.push(number as u16);
        }
        if self.meanings.len() > usize::from(u16::MAX) {
            self.symbols.truncate(root);
            self.meanings.truncate(known);
            return None;
        }
        for (index, node) in (root..).zip(tree.nodes()) {
            let (
                size,
                span,
                Marks {
                    is_apart,
                    is_reference,
                },
            ) = (
                (tree.after(node).index() - node.index()) / 2,
                tree.span(node),
                marks(node),
            );
            self.sizes.push(size.min(usize::from(LARGE)) as u8);
            self.large_sizes
                .extend((size >= usize::from(LARGE)).then_some([index as u32, size as u32]));
            if index.is_multiple_of(STRIDE) {
                self.checkpoints.push(self.places.len() as u32);
                self.previous_start = 0;
            }
            let head = u64::from(span.start.wrapping_sub(self.previous_start)) << 2
                | u64::from(is_reference) << 1
                | u64::from(is_apart);
            self.places = postcard::to_extend(
                &(head, span.end.wrapping_sub(span.start)),
                std::mem::take(&mut self.places),
            )
            .ok()?;
            self.previous_start = span.start;
        }
        let extras = [&[], imports, concrete].map(|bytes| {
            self.extras.extend_from_slice(bytes);
            self.extras.len() as u32
        });
        let nodes = (self.nodes() - root) as u32;
        Some(Tree {
            segment: 0,
            root: root as u32,
            nodes,
            extras,
            has_aliases: false,
            has_suppressions: false,
        })
    }

    /// `alphabet` has the trees' labels; the first `shared` of them are the same in every segment.
    pub fn finish(self, alphabet: &Alphabet, shared: usize) -> Vec<u8> {
        let symbols = &self.symbols;
        let is_searchable =
            |&node: &usize| self.meanings[usize::from(symbols[node])].label.sort() != Sort::Kind;
        let suffix =
            |node: u32| &symbols[node as usize..symbols.len().min(node as usize + SORTED_LENGTH)];
        let head = |node: u32| {
            (0..4).fold(0_u64, |key, index| {
                key << 16
                    | suffix(node)
                        .get(index)
                        .map_or(0, |&symbol| u64::from(symbol) + 1)
            })
        };
        let mut suffixes: Vec<_> = (0..symbols.len())
            .filter(is_searchable)
            .map(|node| (head(node as u32), node as u32))
            .collect();
        suffixes.sort_unstable_by(|one, other| {
            one.0
                .cmp(&other.0)
                .then_with(|| suffix(one.1).cmp(suffix(other.1)))
        });
        let suffixes: Vec<_> = suffixes.into_iter().map(|(_, node)| node).collect();
        let meanings: Vec<_> = self
            .meanings
            .iter()
            .map(|symbol| [symbol.label.bits(), symbol.rank])
            .collect();
        let mut sorted_symbols: Vec<_> = (0..self.meanings.len() as u16).collect();
        sorted_symbols.sort_unstable_by_key(|&symbol| self.meanings[usize::from(symbol)]);
        let own_labels = self
            .meanings
            .iter()
            .map(|symbol| symbol.label)
            .filter(|label| label.index() >= shared);
        let entries = own_labels.map(|label| {
            let [a, b, c, d] = hash_words(label.sort(), alphabet.text(label));
            [a, b, c, d, label.bits()]
        });
        let mut dictionary: Vec<_> = entries.collect();
        dictionary.sort_unstable();
        dictionary.dedup();
        let sections: [&[u8]; SECTIONS] = [
            bytemuck::cast_slice(symbols),
            &self.sizes,
            bytemuck::cast_slice(&self.large_sizes),
            bytemuck::cast_slice(&suffixes),
            bytemuck::cast_slice(&meanings),
            bytemuck::cast_slice(&sorted_symbols),
            bytemuck::cast_slice(&dictionary),
            &self.places,
            bytemuck::cast_slice(&self.checkpoints),
            &self.extras,
        ];
        let mut bytes = bytemuck::bytes_of(&sections.map(|section| section.len() as u32)).to_vec();
        for section in sections {
            bytes.extend_from_slice(section);
            bytes.resize(bytes.len().next_multiple_of(4), 0);
        }
        bytes
    }
}
