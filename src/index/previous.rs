//! What an update can keep of the index that it replaces.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::manifest::{FileRecord, SegmentRecord};
use super::stamp::Stamp;
use super::store::Store;

/// A segment with fewer nodes is small.
const SMALL_NODES: u32 = 20_000;
/// Updates add small segments. When there are this many, their files are indexed again together.
const TOO_MANY_SMALL_SEGMENTS: usize = 24;

/// The sound part of the index that is being replaced. It is empty if there is none.
pub struct PreviousIndex {
    segments: Vec<SegmentRecord>,
    /// In the order of their stamps, and so of their sizes.
    entries: Vec<FileRecord>,
    /// By segment, the nodes of those trees that a file still has.
    used_nodes: Vec<u64>,
}

/// The segments that an update takes over.
pub struct KeptSegments {
    pub records: Vec<SegmentRecord>,
    /// By a segment's old number, its index in `records`.
    new_numbers: Vec<Option<u32>>,
}

impl PreviousIndex {
    pub fn read(store: &Store) -> Self {
        let manifest = store.manifest().unwrap_or_default();
        let segments = manifest.segments;
        let is_sound: Vec<_> = segments
            .par_iter()
            .map(|&record| store.segment(record).is_ok())
            .collect();
        let mut entries = manifest.entries;
        entries.retain(|entry| match entry.tree {
            Some(tree) => is_sound[tree.segment as usize],
            None => true,
        });
        entries.sort_unstable_by_key(|entry| (entry.stamp, entry.language));
        Self {
            used_nodes: vec![0; segments.len()],
            segments,
            entries,
        }
    }

    pub fn with_stamp(&self, stamp: Stamp, language: u8) -> Option<FileRecord> {
        let index = self
            .entries
            .binary_search_by_key(&(stamp, language), |entry| (entry.stamp, entry.language))
            .ok()?;
        Some(self.entries[index])
    }

    /// Finds a file by its bytes, since a checkout touches files without changing them. The record
    /// has the new stamp.
    pub fn with_same_content(&self, path: &Path, stamp: Stamp, language: u8) -> Option<FileRecord> {
        let candidates = self.of_size(stamp.size);
        if candidates.is_empty() || !stamp.settle() {
            return None;
        }
        let content = FileRecord::content_of(&fs::read(path).ok()?);
        let &entry = candidates
            .iter()
            .find(|entry| entry.content == content && entry.language == language)?;
        if !stamp.is_current(path) {
            return None;
        }
        Some(FileRecord { stamp, ..entry })
    }

    fn of_size(&self, size: u64) -> &[FileRecord] {
        let entries = &self.entries;
        let start = entries.partition_point(|entry| entry.stamp.size < size);
        let end = entries.partition_point(|entry| entry.stamp.size <= size);
        &entries[start..end]
    }

    /// Notes that a file still has what this record describes.
    pub fn note_use(&mut self, entry: FileRecord) {
        if let Some(tree) = entry.tree {
            self.used_nodes[tree.segment as usize] += u64::from(tree.nodes);
        }
    }

    /// Keeps the segments of which at least half is in use, but no small ones if there are too many.
    pub fn into_kept_segments(self) -> KeptSegments {
        let is_small = |record: SegmentRecord| record.nodes < SMALL_NODES;
        let small_segments = self.segments.iter().filter(|&&record| is_small(record));
        let is_crowded = small_segments.count() >= TOO_MANY_SMALL_SEGMENTS;
        let mut records = Vec::new();
        let mut new_numbers = Vec::new();
        for (record, used_nodes) in self.segments.into_iter().zip(self.used_nodes) {
            let is_half_used = 2 * used_nodes >= u64::from(record.nodes);
            let is_merged = is_crowded && is_small(record);
            if is_half_used && !is_merged {
                new_numbers.push(Some(records.len() as u32));
                records.push(record);
            } else {
                new_numbers.push(None);
            }
        }
        KeptSegments {
            records,
            new_numbers,
        }
    }
}

impl KeptSegments {
    /// An old record as the new index has it, or none if its tree is in a segment that is not kept.
    pub fn renumber(&self, mut entry: FileRecord) -> Option<FileRecord> {
        if let Some(tree) = &mut entry.tree {
            tree.segment = self.new_numbers[tree.segment as usize]?;
        }
        Some(entry)
    }
}
