//! Labels, and the table that gives equal texts equal labels.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// What a label stands for. Equal texts of different sorts are different labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// The kind of an inner node.
    Kind,
    /// A name or a literal.
    Word,
    /// An operator or a keyword. It is part of its parent, so `$X` never stands for it.
    Token,
    /// The value of a string.
    Text,
}

/// An index into an [`Alphabet`], with the sort in the two low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u32);

impl Label {
    /// The label of every bar.
    pub const BAR: Self = Self(u32::MAX);

    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub fn bits(self) -> u32 {
        self.0
    }

    pub fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    pub fn sort(self) -> Sort {
        [Sort::Kind, Sort::Word, Sort::Token, Sort::Text][(self.0 & 3) as usize]
    }

    pub fn is_token(self) -> bool {
        self.0 & 3 == Sort::Token as u32
    }
}

/// The labels in use. One alphabet can extend another: a file's extends its patterns', so both
/// agree on every label that a pattern mentions, and the rest is forgotten with the file.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    base: Option<Arc<Alphabet>>,
    first_index: usize,
    texts: String,
    text_ends: Vec<usize>,
    labels: HashTable<(Label, u32)>,
}

impl Alphabet {
    pub fn extending(base: Arc<Self>) -> Self {
        Self {
            first_index: base.len(),
            base: Some(base),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.first_index + self.text_ends.len()
    }

    /// The labels that are not the base's.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.labels.iter().map(|&(label, _)| label)
    }

    /// Forgets every label but those of the base.
    pub fn reset(&mut self) {
        self.texts.clear();
        self.text_ends.clear();
        self.labels.clear();
    }

    pub fn intern(&mut self, sort: Sort, text: &str) -> Label {
        let hash = hash_of(text);
        if let Some(label) = self.find_hashed(hash, sort, text) {
            return label;
        }
        let index = self.len();
        let label = Label((index as u32) << 2 | sort as u32);
        self.texts.push_str(text);
        self.text_ends.push(self.texts.len());
        self.labels
            .insert_unique(widen(hash), (label, hash), |&(_, hash)| widen(hash));
        label
    }

    pub fn find(&self, sort: Sort, text: &str) -> Option<Label> {
        self.find_hashed(hash_of(text), sort, text)
    }

    pub fn text(&self, label: Label) -> &str {
        match (label.index().checked_sub(self.first_index), &self.base) {
            (Some(own), _) => {
                if own >= self.text_ends.len() {
                    return "";
                }
                let start = own
                    .checked_sub(1)
                    .map_or(0, |previous| self.text_ends[previous]);
                &self.texts[start..self.text_ends[own]]
            }
            (None, Some(base)) => base.text(label),
            (None, None) => "",
        }
    }

    fn find_hashed(&self, hash: u32, sort: Sort, text: &str) -> Option<Label> {
        let is_it = |&(label, known): &(Label, u32)| {
            known == hash && label.sort() == sort && self.text(label) == text
        };
        let own = self
            .labels
            .find(widen(hash), is_it)
            .map(|&(label, _)| label);
        own.or_else(|| self.base.as_ref()?.find_hashed(hash, sort, text))
    }
}

fn hash_of(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

/// The table reads both the highest and the lowest bits of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
