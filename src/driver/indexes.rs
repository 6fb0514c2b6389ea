//! Pairing the files of a run with their trees in indexes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::job::FileJob;
use crate::index::{FileRecord, IndexError, LookupMethod, Manifest, SegmentRecord, Stamp, Store};
use crate::language::Language;
use crate::search::{CompiledPatterns, SearchedSegment, Stored};
use crate::source::{FileError, Input, ReadOptions};

#[derive(Default)]
pub struct Consulted {
    pub jobs: Vec<Result<FileJob, FileError>>,
    /// The number of source files.
    pub sources: usize,
    /// How many of those no index has as they are now.
    pub stale: usize,
    /// The indexes that are passed over, whole or in part.
    pub problems: Vec<(Store, IndexError)>,
    /// The ways in which segments were searched.
    pub methods: Vec<LookupMethod>,
}

/// An index whose manifest could be read.
struct OpenIndex<'a> {
    store: &'a Store,
    manifest: Manifest,
}

/// A segment, by the number of its index in this run and its own number there.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct SegmentKey {
    index: usize,
    segment: u32,
}

/// What the indexes have for one input.
#[derive(Clone, Copy)]
enum Listing<'a> {
    /// It is no source file, or none that an index could hold.
    NoSource,
    Stale,
    Current {
        index: usize,
        entry: &'a FileRecord,
        language: Language,
    },
}

/// Looks every input up, on the current thread pool. `compiled` gives a language's patterns, unless
/// something may be found where none of them matches.
pub fn consult<'q>(
    stores: &[Store],
    inputs: Vec<Result<Input, FileError>>,
    options: ReadOptions,
    compiled: impl Fn(Language) -> Option<&'q CompiledPatterns>,
) -> Consulted {
    let mut consulted = Consulted::default();
    let mut indexes = Vec::new();
    for store in stores {
        match store.manifest() {
            Ok(manifest) => indexes.push(OpenIndex { store, manifest }),
            Err(error) => consulted.problems.push((store.clone(), error)),
        }
    }
    let listings = listings(&indexes, &inputs, options);
    for listing in &listings {
        consulted.sources += usize::from(!matches!(listing, Listing::NoSource));
        consulted.stale += usize::from(matches!(listing, Listing::Stale));
    }
    let searched = search_segments(&indexes, &listings, compiled);
    let segments = consulted.keep_usable(&indexes, searched);
    for (input, listing) in inputs.into_iter().zip(listings) {
        let stored = listing.stored(&segments);
        let job = input.map(|input| FileJob { input, stored });
        consulted.jobs.push(job);
    }
    consulted
}

fn listings<'a>(
    indexes: &'a [OpenIndex<'_>],
    inputs: &[Result<Input, FileError>],
    options: ReadOptions,
) -> Vec<Listing<'a>> {
    /// Fewer files are not worth handing to another thread.
    const BATCH: usize = 256;
    let mut entries = FxHashMap::default();
    for (index, open) in indexes.iter().enumerate() {
        entries.reserve(open.manifest.entries.len());
        for entry in &open.manifest.entries {
            entries.insert((entry.stamp, entry.language), (index, entry));
        }
    }
    let listing = |input: &Result<Input, FileError>| {
        let input = input.as_ref().ok();
        let Some((stamp, language)) = input.and_then(|input| identify(input, options)) else {
            return Listing::NoSource;
        };
        match entries.get(&(stamp, language as u8)) {
            Some(&(index, entry)) => Listing::Current {
                index,
                entry,
                language,
            },
            None => Listing::Stale,
        }
    };
    inputs.par_iter().with_min_len(BATCH).map(listing).collect()
}

/// What an index knows a file by.
fn identify(input: &Input, options: ReadOptions) -> Option<(Stamp, Language)> {
    if input.stream.is_some() {
        return None;
    }
    let language = input.language(options.language).ok()??;
    let stamp = Stamp::of(&input.path).ok()?;
    (stamp.size <= options.size_limit).then_some((stamp, language))
}

/// Opens each segment that holds one of the files, and looks the patterns up in it.
fn search_segments<'q>(
    indexes: &[OpenIndex<'_>],
    listings: &[Listing<'_>],
    compiled: impl Fn(Language) -> Option<&'q CompiledPatterns>,
) -> Vec<(SegmentKey, Result<SearchedSegment, IndexError>)> {
    let needed: BTreeMap<_, _> = listings.iter().filter_map(Listing::segment).collect();
    // Compiling inside the parallel loop would keep the other threads waiting.
    let mut lookups = BTreeMap::new();
    for &language in needed.values().collect::<BTreeSet<_>>() {
        if let Some(patterns) = compiled(language) {
            lookups.insert(language, patterns.lookup());
        }
    }
    let search = |key: SegmentKey, language: Language| {
        let index = &indexes[key.index];
        let segment = index.store.segment(index.record(key))?;
        let lookup = lookups.get(&language);
        let regions = lookup.map(|lookup| lookup.regions(segment.view(), None));
        Ok(SearchedSegment { segment, regions })
    };
    needed
        .into_par_iter()
        .map(|(key, language)| (key, search(key, language)))
        .collect()
}

impl Consulted {
    /// Returns the segments that could be read, and notes one problem for each index with others.
    fn keep_usable(
        &mut self,
        indexes: &[OpenIndex<'_>],
        searched: Vec<(SegmentKey, Result<SearchedSegment, IndexError>)>,
    ) -> FxHashMap<SegmentKey, Arc<SearchedSegment>> {
        let mut usable = FxHashMap::default();
        for (key, result) in searched {
            let index = &indexes[key.index];
            match result {
                Ok(segment) => {
                    let method = segment.regions.as_ref().map(|regions| regions.method);
                    self.methods
                        .push(method.unwrap_or(LookupMethod::Everything));
                    usable.insert(key, Arc::new(segment));
                }
                Err(error) => {
                    let is_noted = self.problems.iter().any(|(known, _)| known == index.store);
                    if !is_noted && index.still_lists(key) {
                        self.problems.push((index.store.clone(), error));
                    }
                }
            }
        }
        self.methods.sort_unstable();
        self.methods.dedup();
        usable
    }
}

impl OpenIndex<'_> {
    fn record(&self, key: SegmentKey) -> SegmentRecord {
        self.manifest.segments[key.segment as usize]
    }

    /// An update may have replaced a segment since the manifest was read. That is no damage.
    fn still_lists(&self, key: SegmentKey) -> bool {
        let checksum = self.record(key).checksum;
        let Ok(now) = self.store.manifest() else {
            return false;
        };
        now.segments
            .iter()
            .any(|record| record.checksum == checksum)
    }
}

impl Listing<'_> {
    /// The segment with the file's tree, and its language.
    fn segment(&self) -> Option<(SegmentKey, Language)> {
        let Self::Current {
            index,
            entry,
            language,
        } = *self
        else {
            return None;
        };
        let segment = entry.tree?.segment;
        Some((SegmentKey { index, segment }, language))
    }

    fn stored(self, segments: &FxHashMap<SegmentKey, Arc<SearchedSegment>>) -> Option<Stored> {
        let Self::Current { entry, .. } = self else {
            return None;
        };
        let (key, _) = self.segment()?;
        Some(Stored {
            segment: Arc::clone(segments.get(&key)?),
            tree: entry.tree?,
            content: entry.content,
        })
    }
}
