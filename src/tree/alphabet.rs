//! The table that gives equal texts equal labels.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::symbol::{Label, Sort};

/// The labels in use. One alphabet can extend another: a file's extends its patterns', so both
/// agree on every label that a pattern mentions, and the rest is forgotten with the file.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    base: Option<Arc<Alphabet>>,
    /// The index of the first label that is not the base's.
    first_index: usize,
    /// The texts of this alphabet's own labels, one after another.
    texts: String,
    text_ends: Vec<usize>,
    labels: HashTable<HashedLabel>,
}

/// A label with the hash of its text, so that the table can grow without reading the texts again.
#[derive(Clone, Copy, Debug)]
struct HashedLabel {
    label: Label,
    hash: u32,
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
        self.labels.iter().map(|entry| entry.label)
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
        let label = Label::new(self.len(), sort);
        self.texts.push_str(text);
        self.text_ends.push(self.texts.len());
        let entry = HashedLabel { label, hash };
        self.labels
            .insert_unique(widen(hash), entry, |entry| widen(entry.hash));
        label
    }

    pub fn find(&self, sort: Sort, text: &str) -> Option<Label> {
        self.find_hashed(hash_of(text), sort, text)
    }

    /// The label's text, which is empty if this alphabet does not have the label.
    pub fn text(&self, label: Label) -> &str {
        let Some(own_index) = label.index().checked_sub(self.first_index) else {
            return self.base.as_ref().map_or("", |base| base.text(label));
        };
        let Some(&end) = self.text_ends.get(own_index) else {
            return "";
        };
        let start = match own_index.checked_sub(1) {
            Some(previous) => self.text_ends[previous],
            None => 0,
        };
        &self.texts[start..end]
    }

    fn find_hashed(&self, hash: u32, sort: Sort, text: &str) -> Option<Label> {
        let is_wanted = |entry: &HashedLabel| {
            entry.hash == hash && entry.label.sort() == sort && self.text(entry.label) == text
        };
        if let Some(entry) = self.labels.find(widen(hash), is_wanted) {
            return Some(entry.label);
        }
        self.base.as_ref()?.find_hashed(hash, sort, text)
    }
}

fn hash_of(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

/// Repeats the hash in both halves, because the table reads both its highest and its lowest bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << u32::BITS | u64::from(hash)
}
