//! What the writer and the reader of an index must agree on: the version, the checksums and the
//! layout of a segment.

use xxhash_rust::xxh3::{Xxh3Default, xxh3_64, xxh3_128_with_seed};

use crate::language::Language;
use crate::tree::Sort;

/// Raise this with any change to the files, or to how a dialect shapes trees.
const FORMAT: u32 = 5;

/// A hash of all that a stored tree depends on besides its file.
pub fn version() -> u64 {
    let mut hasher = Xxh3Default::new();
    hasher.update(&FORMAT.to_ne_bytes());
    hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
    for language in Language::ALL {
        language.describe(&mut |bytes| hasher.update(bytes));
    }
    hasher.digest()
}

/// A fuzzer would never get past a checksum, so its builds take any.
pub fn is_intact(bytes: &[u8], checksum: u64) -> bool {
    cfg!(fuzzing) || xxh3_64(bytes) == checksum
}

/// The sections of a segment, in order. The file begins with the length of each, as a `u32`.
#[derive(Clone, Copy)]
pub enum Section {
    /// For each node, a `u16` that stands for its label and rank.
    Symbols,
    /// The jump table: for each node the size of its subtree as a `u8`, or [`LARGE`].
    Sizes,
    /// A [`LargeSize`] for each large subtree, in order.
    LargeSizes,
    /// The suffix array: the leaves as `u32`s, in the order of the symbols that begin there.
    Suffixes,
    /// A [`Meaning`] for each symbol.
    Meanings,
    /// The symbols in the order of their meanings.
    SortedSymbols,
    /// A [`DictionaryEntry`] for each label that is not the grammar's, in order.
    Dictionary,
    /// For each node, where it is in its file. `places.rs` has the encoding.
    Places,
    /// The offsets in `Places` from which it can be read.
    Checkpoints,
    /// For each file its imports and its packed concrete tree.
    Extras,
}

pub const SECTIONS: usize = Section::Extras as usize + 1;

/// Each section is padded to a multiple of this, so that the next can be read in place as `u32`s.
pub const SECTION_ALIGNMENT: usize = size_of::<u32>();

/// In the jump table, this stands for any size from itself up.
pub const LARGE: u8 = u8::MAX;

/// A node, and the size of its subtree.
pub type LargeSize = [u32; 2];

/// The bits of a label, and a rank.
pub type Meaning = [u32; 2];

/// The words of a [`LabelHash`], and then the bits of its label.
pub type DictionaryEntry = [u32; 5];

/// A segment keeps this in place of a label's text.
pub type LabelHash = [u32; 4];

/// With 128 bits, a collision of two texts is far less likely than a fault in the machine.
pub fn hash_label(sort: Sort, text: &str) -> LabelHash {
    bytemuck::cast(xxh3_128_with_seed(text.as_bytes(), sort as u64))
}
