//! Building an index, or bringing one up to date.
//!
//! An update first looks every file up in the previous index. That tells which segments are worth
//! keeping. The files that have no tree in one of those are then parsed in batches, and last the
//! manifest is replaced. Between these steps, the lists of files wait on disk.

use std::ffi::OsString;
use std::io;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::batch::{BATCH_FILES, Batch, IndexedBatch};
use super::error::IndexError;
use super::manifest::{FileRecord, SegmentRecord};
use super::options::UpdateOptions;
use super::previous::PreviousIndex;
use super::spool::Spool;
use super::stamp::Stamp;
use super::store::Store;
use crate::language::Language;
use crate::source::{FileError, Input};

/// What an update has done.
#[derive(Debug)]
pub struct UpdateSummary {
    pub files: usize,
    pub parsed: usize,
    pub segments: Vec<SegmentRecord>,
    /// In path order.
    pub errors: Vec<FileError>,
}

/// A source file that has been looked up in the previous index.
#[derive(Serialize, Deserialize)]
struct ExaminedFile {
    path: OsString,
    language: u8,
    stamp: Stamp,
    /// What the previous index has for these contents.
    known: Option<FileRecord>,
}

/// The index that is being built.
struct NewIndex {
    segments: Vec<SegmentRecord>,
    entries: Spool<FileRecord>,
    errors: Vec<FileError>,
}

/// The files that the new index does not have yet.
struct UnparsedFiles {
    files: Spool<ExaminedFile>,
    bytes: u64,
}

/// Indexes the files on the current thread pool.
pub fn update(
    store: &Store,
    files: impl Iterator<Item = Result<(Input, Language), FileError>>,
    options: UpdateOptions<'_>,
) -> Result<UpdateSummary, IndexError> {
    let _lock = store.lock()?;
    let mut previous = PreviousIndex::read(store);
    let mut index = NewIndex {
        segments: Vec::new(),
        entries: Spool::new(&store.folder)?,
        errors: Vec::new(),
    };
    let examined = examine_all(store, files, &mut previous, options, &mut index.errors)?;
    let unparsed = index.take_over(store, previous, examined)?;
    let parsed = unparsed.files.len();
    index.parse(store, unparsed, options)?;

    let files = index.entries.len();
    store.commit(&index.segments, index.entries)?;
    index.errors.sort_by(|one, other| one.path.cmp(&other.path));
    Ok(UpdateSummary {
        files,
        parsed,
        segments: index.segments,
        errors: index.errors,
    })
}

/// Examines the files in parallel, but only so many at a time, and tells `previous` what they use.
fn examine_all(
    store: &Store,
    mut files: impl Iterator<Item = Result<(Input, Language), FileError>>,
    previous: &mut PreviousIndex,
    options: UpdateOptions<'_>,
    errors: &mut Vec<FileError>,
) -> io::Result<Spool<ExaminedFile>> {
    let mut examined = Spool::new(&store.folder)?;
    loop {
        let chunk: Vec<_> = files.by_ref().take(BATCH_FILES).collect();
        if chunk.is_empty() {
            return Ok(examined);
        }
        let results = chunk.into_par_iter().map(|file| {
            let (input, language) = file?;
            examine(input, language, previous, options.size_limit)
        });
        for result in results.collect::<Vec<_>>() {
            match result {
                Ok(file) => {
                    if let Some(entry) = file.known {
                        previous.note_use(entry);
                    }
                    examined.push(&file)?;
                }
                Err(error) => errors.push(error),
            }
        }
    }
}

fn examine(
    input: Input,
    language: Language,
    previous: &PreviousIndex,
    size_limit: u64,
) -> Result<ExaminedFile, FileError> {
    let path = input.path;
    let language = language as u8;
    let stamp = Stamp::of(&path).map_err(|error| FileError::new(&path, error))?;
    let mut known = previous.with_stamp(stamp, language);
    if known.is_none() && stamp.size <= size_limit {
        known = previous.with_same_content(&path, stamp, language);
    }
    Ok(ExaminedFile {
        path: path.into_os_string(),
        language,
        stamp,
        known,
    })
}

impl NewIndex {
    /// Begins with what is worth keeping of the previous index, and returns the other files.
    fn take_over(
        &mut self,
        store: &Store,
        previous: PreviousIndex,
        examined: Spool<ExaminedFile>,
    ) -> io::Result<UnparsedFiles> {
        let kept = previous.into_kept_segments();
        let mut unparsed = UnparsedFiles {
            files: Spool::new(&store.folder)?,
            bytes: 0,
        };
        for file in examined.into_items()? {
            let file = file?;
            if let Some(entry) = file.known.and_then(|entry| kept.renumber(entry)) {
                self.entries.push(&entry)?;
            } else {
                unparsed.bytes += file.stamp.size;
                unparsed.files.push(&file)?;
            }
        }
        self.segments = kept.records;
        Ok(unparsed)
    }

    fn parse(
        &mut self,
        store: &Store,
        unparsed: UnparsedFiles,
        options: UpdateOptions<'_>,
    ) -> io::Result<()> {
        let shared = Mutex::new(self);
        let batches = Batches::of(unparsed.files.into_items()?);
        batches.par_bridge().try_for_each(|batch| {
            let indexed = batch?.index(store, options, unparsed.bytes)?;
            let mut index = shared.lock().unwrap_or_else(PoisonError::into_inner);
            index.add(indexed)
        })
    }

    fn add(&mut self, batch: IndexedBatch) -> io::Result<()> {
        let first_segment = self.segments.len() as u32;
        self.segments.extend(batch.manifest.segments);
        self.errors.extend(batch.errors);
        for mut entry in batch.manifest.entries {
            if let Some(tree) = &mut entry.tree {
                tree.segment += first_segment;
            }
            self.entries.push(&entry)?;
        }
        Ok(())
    }
}

/// Gathers the files of each language until they fill a batch.
struct Batches<Files> {
    files: Files,
    /// By language.
    open: Vec<Batch>,
}

impl<Files> Batches<Files> {
    fn of(files: Files) -> Self {
        Self {
            files,
            open: Language::ALL.iter().copied().map(Batch::new).collect(),
        }
    }
}

impl<Files: Iterator<Item = io::Result<ExaminedFile>>> Iterator for Batches<Files> {
    type Item = io::Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        for file in &mut self.files {
            let file = match file {
                Ok(file) => file,
                Err(error) => return Some(Err(error)),
            };
            let batch = &mut self.open[usize::from(file.language)];
            batch.push(Input::found(file.path.into()), file.stamp);
            if batch.is_full() {
                return Some(Ok(batch.take()));
            }
        }
        let unfilled = self.open.iter_mut().find(|batch| !batch.is_empty())?;
        Some(Ok(unfilled.take()))
    }
}
