//! Building an index, or bringing one up to date: what is kept, and what is parsed.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::batch::Batch;
use super::spool::Spool;
use super::store::SegmentRecord;
use super::{Entry, IndexError, Manifest, Stamp, Store, Tree};
use crate::language::Language;
use crate::source::{FileError, Input};

/// The source for one segment. Memory depends on this and on the number of threads, not on the corpus.
const BATCH_BYTES: u64 = 4 << 20;
const BATCH_FILES: usize = 4096;
/// Updates add small segments. When there are this many, their files are indexed again together.
const SMALL_SEGMENTS: usize = 24;
const SMALL_NODES: u32 = 20_000;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub size_limit: u64,
    pub has_suppressions: fn(&str) -> bool,
    /// Hears of some more bytes done, and of the bytes in all.
    pub progress: &'a (dyn Fn(u64, u64) + Sync),
}

#[derive(Debug, Default)]
pub struct Update {
    pub files: usize,
    pub parsed: usize,
    pub segments: Vec<SegmentRecord>,
    pub errors: Vec<FileError>,
}

#[derive(Serialize, Deserialize)]
struct Job {
    path: OsString,
    language: u8,
    stamp: Stamp,
    /// What the old index has for these contents.
    known: Option<Entry>,
}

/// Indexes the files on the current thread pool.
pub fn update(
    store: &Store,
    mut files: impl Iterator<Item = Result<(Input, Language), FileError>>,
    options: Options<'_>,
) -> Result<Update, IndexError> {
    let _lock = store.lock()?;
    let (old, mut update, mut jobs) = (
        Old::read(store),
        Update::default(),
        Spool::new(&store.folder)?,
    );
    let mut used = vec![0; old.manifest.segments.len()];
    while let Some(some) =
        Some(files.by_ref().take(BATCH_FILES).collect::<Vec<_>>()).filter(|some| !some.is_empty())
    {
        let examine =
            |file: Result<_, _>| file.and_then(|file| old.examine(file, options.size_limit));
        for job in some.into_par_iter().map(examine).collect::<Vec<_>>() {
            let Ok(job) = job.map_err(|error| update.errors.push(error)) else {
                continue;
            };
            if let Some(tree) = job.known.and_then(|entry| entry.tree) {
                used[tree.segment as usize] += u64::from(tree.nodes);
            }
            jobs.push(&job)?;
        }
    }
    let numbers = keep_segments(&old.manifest.segments, &used, &mut update.segments);
    drop(old);
    let (mut entries, mut unparsed, mut total_bytes) =
        (Spool::new(&store.folder)?, Spool::new(&store.folder)?, 0);
    for job in jobs.into_items()? {
        let job = job?;
        match job
            .known
            .and_then(|entry| renumbered(entry, |segment| numbers[segment as usize]))
        {
            Some(entry) => entries.push(&entry)?,
            None => {
                total_bytes += job.stamp.size;
                unparsed.push(&job)?;
            }
        }
    }
    update.parsed = unparsed.len();
    let shared = Mutex::new((&mut update, &mut entries));
    batches(unparsed.into_items()?)
        .par_bridge()
        .try_for_each(|batch| {
            let (language, files) = batch?;
            let (part, errors) = Batch::new(store, language, options).run(files, total_bytes)?;
            let (update, entries) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            let first = update.segments.len() as u32;
            update.segments.extend(part.segments);
            update.errors.extend(errors);
            let mut moved = part
                .entries
                .into_iter()
                .filter_map(|entry| renumbered(entry, |own| Some(first + own)));
            moved.try_for_each(|entry| entries.push(&entry))
        })?;
    update.files = entries.len();
    update
        .errors
        .sort_by(|one, other| one.path.cmp(&other.path));
    store.commit(&update.segments, entries)?;
    Ok(update)
}

/// None if its segment has no number any more.
fn renumbered(entry: Entry, number: impl Fn(u32) -> Option<u32>) -> Option<Entry> {
    let Some(tree) = entry.tree else {
        return Some(entry);
    };
    Some(Entry {
        tree: Some(Tree {
            segment: number(tree.segment)?,
            ..tree
        }),
        ..entry
    })
}

/// What is sound of the index that is being replaced.
struct Old {
    /// With its entries in the order of their stamps, and so of their sizes.
    manifest: Manifest,
}

impl Old {
    fn read(store: &Store) -> Self {
        let mut manifest = store.manifest().unwrap_or_default();
        let is_sound: Vec<_> = manifest
            .segments
            .par_iter()
            .map(|&record| store.segment(record).is_ok())
            .collect();
        manifest.entries.retain(|entry| {
            entry
                .tree
                .is_none_or(|tree| is_sound[tree.segment as usize])
        });
        manifest
            .entries
            .sort_unstable_by_key(|entry| (entry.stamp, entry.language));
        Self { manifest }
    }

    fn examine(
        &self,
        (input, language): (Input, Language),
        size_limit: u64,
    ) -> Result<Job, FileError> {
        let (entries, language) = (&self.manifest.entries, language as u8);
        let stamp = Stamp::of(&input.path).map_err(|error| FileError::new(&input.path, error))?;
        let known = match entries
            .binary_search_by_key(&(stamp, language), |entry| (entry.stamp, entry.language))
        {
            Ok(index) => Some(entries[index]),
            Err(_) if stamp.size <= size_limit => {
                self.with_same_content(&input.path, stamp, language)
            }
            Err(_) => None,
        };
        Ok(Job {
            path: input.path.into_os_string(),
            language,
            stamp,
            known,
        })
    }

    /// A checkout touches files without changing them.
    fn with_same_content(&self, path: &Path, stamp: Stamp, language: u8) -> Option<Entry> {
        let entries = &self.manifest.entries;
        let later = &entries[entries.partition_point(|entry| entry.stamp.size < stamp.size)..];
        let as_large = &later[..later.partition_point(|entry| entry.stamp.size == stamp.size)];
        let bytes =
            (!as_large.is_empty() && stamp.settle()).then(|| std::fs::read(path).ok())??;
        let content = Entry::content_of(&bytes);
        let entry = as_large
            .iter()
            .find(|entry| (entry.content, entry.language) == (content, language))?;
        (Stamp::of(path).ok()? == stamp).then_some(Entry { stamp, ..*entry })
    }
}

/// Keeps the segments that are still mostly in use, and gives their new numbers.
fn keep_segments(
    old: &[SegmentRecord],
    used: &[u64],
    kept: &mut Vec<SegmentRecord>,
) -> Vec<Option<u32>> {
    let is_crowded = old
        .iter()
        .filter(|record| record.nodes < SMALL_NODES)
        .count()
        >= SMALL_SEGMENTS;
    let keep = |(&record, used): (&SegmentRecord, &u64)| {
        (2 * used >= u64::from(record.nodes) && !(is_crowded && record.nodes < SMALL_NODES)).then(
            || {
                kept.push(record);
                kept.len() as u32 - 1
            },
        )
    };
    old.iter().zip(used).map(keep).collect()
}

type Files = Vec<(Input, Stamp)>;

/// Gathers the jobs of each language until they fill a segment.
fn batches(
    mut jobs: impl Iterator<Item = io::Result<Job>>,
) -> impl Iterator<Item = io::Result<(Language, Files)>> {
    let mut open: Vec<(u64, Files)> = Language::ALL.iter().map(|_| Default::default()).collect();
    std::iter::from_fn(move || {
        let full = jobs.find_map(|job| {
            let Job {
                path,
                language,
                stamp,
                ..
            } = match job {
                Ok(job) => job,
                Err(error) => return Some(Err(error)),
            };
            let (bytes, files) = &mut open[usize::from(language)];
            files.push((Input::found(path.into()), stamp));
            *bytes += stamp.size;
            (*bytes >= BATCH_BYTES || files.len() >= BATCH_FILES)
                .then_some(Ok(usize::from(language)))
        });
        let index =
            full.or_else(|| open.iter().position(|(_, files)| !files.is_empty()).map(Ok))?;
        Some(index.map(|index| (Language::ALL[index], std::mem::take(&mut open[index]).1)))
    })
}
