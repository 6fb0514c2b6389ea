//! Building an index, or bringing one up to date.

use std::io;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::store::SegmentRecord;
use super::writer::Writer;
use super::{Entry, IndexError, Manifest, Marks, Stamp, Store, Tree};
use crate::source::{FileError, Input, SourceFile};
use crate::syntax::{Concrete, Imports, Language, Node, Parser, Syntax};
use crate::tree::Sort;

/// The source for one segment. Memory depends on this and on the number of threads, not on the corpus.
const BATCH_BYTES: u64 = 4 << 20;
/// Updates add small segments. When there are this many, their files are indexed again together.
const SMALL_SEGMENTS: usize = 24;
const SMALL_NODES: u32 = 20_000;

#[derive(Debug, Default)]
pub struct Update {
    pub manifest: Manifest,
    pub parsed: usize,
    pub errors: Vec<FileError>,
}

struct Job {
    input: Input,
    language: Language,
    stamp: Stamp,
}

/// Indexes the files on the current thread pool. `progress` hears of the bytes done and the bytes in
/// all; `has_suppressions` looks at a text.
pub fn update(
    store: &Store,
    files: Vec<(Input, Language)>,
    size_limit: u64,
    has_suppressions: fn(&str) -> bool,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Result<Update, IndexError> {
    let _lock = store.lock()?;
    let old = store.manifest().unwrap_or_default();
    let is_sound: Vec<_> = old.segments.par_iter().map(|&record| store.segment(record).is_ok()).collect();
    let usable = || old.entries.iter().filter(|entry| entry.tree.is_none_or(|tree| is_sound[tree.segment as usize]));
    let by_stamp: FxHashMap<_, _> = usable().map(|entry| ((entry.stamp, entry.language), *entry)).collect();
    let by_content: FxHashMap<_, _> =
        usable().map(|entry| ((entry.content, entry.stamp.size, entry.language), *entry)).collect();
    let sizes: rustc_hash::FxHashSet<_> = usable().map(|entry| entry.stamp.size).collect();
    let examined: Vec<_> = files
        .into_par_iter()
        .map(|(input, language)| {
            let stamp = Stamp::of(&input.path).map_err(|error| FileError::new(&input.path, error))?;
            // A checkout touches files without changing them.
            let same_content = || {
                let bytes = (sizes.contains(&stamp.size) && stamp.size <= size_limit && stamp.settle())
                    .then(|| std::fs::read(&input.path).ok())??;
                let entry = by_content.get(&(Entry::content_of(&bytes), stamp.size, language as u8))?;
                (Stamp::of(&input.path).ok()? == stamp).then_some(Entry { stamp, ..*entry })
            };
            let entry = by_stamp.get(&(stamp, language as u8)).copied().or_else(same_content);
            Ok((Job { input, language, stamp }, entry))
        })
        .collect();
    let mut update = Update::default();
    let examined: Vec<_> =
        examined.into_iter().filter_map(|result| result.map_err(|error| update.errors.push(error)).ok()).collect();
    let numbers =
        keep_segments(&old, examined.iter().filter_map(|(_, entry)| entry.as_ref()?.tree), &mut update.manifest);
    let mut jobs = Vec::new();
    for (job, entry) in examined {
        match entry.map(|entry| {
            (entry, entry.tree.map(|tree| numbers[tree.segment as usize].map(|segment| Tree { segment, ..tree })))
        }) {
            Some((entry, tree @ (None | Some(Some(_))))) => {
                update.manifest.entries.push(Entry { tree: tree.flatten(), ..entry })
            }
            _ => jobs.push(job),
        }
    }
    update.parsed = jobs.len();
    let total = jobs.iter().map(|job| job.stamp.size).sum();
    let index = |batch: Vec<Job>| {
        Batch::new(store, batch[0].language, size_limit, has_suppressions).run(batch, &|bytes| progress(bytes, total))
    };
    for part in batches(jobs).into_par_iter().with_max_len(1).map(index).collect::<io::Result<Vec<_>>>()? {
        let first = update.manifest.segments.len() as u32;
        let renumbered = |entry: Entry| Entry {
            tree: entry.tree.map(|tree| Tree { segment: first + tree.segment, ..tree }),
            ..entry
        };
        update.manifest.entries.extend(part.manifest.entries.into_iter().map(renumbered));
        update.manifest.segments.extend(part.manifest.segments);
        update.errors.extend(part.errors);
    }
    store.commit(&update.manifest)?;
    Ok(update)
}

/// Whether recovery from a syntax error may have reached beyond one statement. What is found in such
/// a file depends on how much of it is parsed, so it gets no tree. Without braces there is no telling.
fn has_spreading_error(concrete: &Concrete, code: &str) -> bool {
    let spreads = |node: Node<'_>| {
        let text = if node.is_missing() { node.kind() } else { node.text(code) };
        let is_balanced = |[open, close]: [char; 2]| text.matches(open).count() == text.matches(close).count();
        text.contains(['{', '}', ';', '"', '\n']) || !is_balanced(['(', ')']) || !is_balanced(['[', ']'])
    };
    let mut errors = concrete.nodes().filter(|node| node.is_error() || node.is_missing()).peekable();
    concrete.has_errors
        && (concrete.language().profile().outline.indentation || errors.peek().is_none() || errors.any(spreads))
}

/// Keeps the segments that are still mostly in use, and gives their new numbers.
fn keep_segments(old: &Manifest, live: impl Iterator<Item = Tree>, new: &mut Manifest) -> Vec<Option<u32>> {
    let mut used = vec![0; old.segments.len()];
    live.for_each(|tree| used[tree.segment as usize] += u64::from(tree.nodes));
    let is_crowded = old.segments.iter().filter(|record| record.nodes < SMALL_NODES).count() >= SMALL_SEGMENTS;
    let keep = |(&record, used): (&SegmentRecord, u64)| {
        (2 * used >= u64::from(record.nodes) && !(is_crowded && record.nodes < SMALL_NODES)).then(|| {
            new.segments.push(record);
            new.segments.len() as u32 - 1
        })
    };
    old.segments.iter().zip(used).map(keep).collect()
}

fn batches(mut jobs: Vec<Job>) -> Vec<Vec<Job>> {
    jobs.sort_by_key(|job| job.language);
    let (mut batches, mut bytes) = (Vec::<Vec<Job>>::new(), 0);
    for job in jobs {
        bytes += job.stamp.size;
        match batches.last_mut().filter(|batch| batch[0].language == job.language && bytes <= BATCH_BYTES) {
            Some(batch) => batch.push(job),
            None => {
                bytes = job.stamp.size;
                batches.push(vec![job]);
            }
        }
    }
    batches
}

struct Batch<'a> {
    store: &'a Store,
    size_limit: u64,
    has_suppressions: fn(&str) -> bool,
    parser: Parser,
    syntax: Syntax,
    shared_labels: usize,
    writer: Writer,
    update: Update,
}

impl<'a> Batch<'a> {
    fn new(store: &'a Store, language: Language, size_limit: u64, has_suppressions: fn(&str) -> bool) -> Self {
        let alphabet = language.alphabet();
        let (shared_labels, syntax) = (alphabet.len(), Syntax::new(language, Arc::new(alphabet)));
        Self {
            store,
            size_limit,
            has_suppressions,
            parser: Parser::new(language),
            syntax,
            shared_labels,
            writer: Writer::default(),
            update: Update::default(),
        }
    }

    fn run(mut self, jobs: Vec<Job>, progress: &dyn Fn(u64)) -> io::Result<Update> {
        for Job { input, language, stamp } in jobs {
            progress(stamp.size);
            let is_settled = stamp.settle();
            match input.read(language, self.size_limit) {
                Ok(file) if is_settled && Stamp::of(&file.path).is_ok_and(|now| now == stamp) => {
                    let tree = self.add(&file)?;
                    self.update.manifest.entries.push(Entry {
                        stamp,
                        content: Entry::content_of(file.source.stored()),
                        language: language as u8,
                        tree,
                    });
                }
                // It is changing, and searches will read it.
                Ok(_) => {}
                Err(error) => self.update.errors.push(error),
            }
        }
        self.end_segment()?;
        Ok(self.update)
    }

    fn add(&mut self, file: &SourceFile) -> io::Result<Option<Tree>> {
        let code = file.source.code();
        if self.parser.parse(&code, &mut self.syntax).is_err() || has_spreading_error(&self.syntax.concrete, &code) {
            return Ok(None);
        }
        loop {
            self.parser.normalise(&code, &code, &mut self.syntax, &mut |_| true);
            let (syntax, was_empty) = (&self.syntax, self.writer.nodes() == 0);
            if syntax.macros_too_deep {
                return Ok(None);
            }
            let imports = Imports::of(&syntax.concrete, &code);
            let marks = |node| match syntax.tree.label(node).sort() {
                Sort::Word => Marks { is_reference: imports.is_reference(syntax.origin(node)), is_apart: false },
                Sort::Kind => Marks { is_apart: syntax.origin(node).is_apart(), is_reference: false },
                _ => Marks::default(),
            };
            let (segment, has_aliases, has_suppressions) = (
                self.update.manifest.segments.len() as u32,
                !imports.aliases().is_empty(),
                (self.has_suppressions)(&code),
            );
            let added = self.writer.add(&syntax.tree, marks, &imports.to_bytes()).map(|tree| Tree {
                segment,
                has_aliases,
                has_suppressions,
                ..tree
            });
            if added.is_none() {
                self.end_segment()?;
            }
            if added.is_some() || was_empty {
                return Ok(added);
            }
        }
    }

    fn end_segment(&mut self) -> io::Result<()> {
        let (nodes, writer) = (self.writer.nodes() as u32, std::mem::take(&mut self.writer));
        if nodes > 0 {
            self.update
                .manifest
                .segments
                .push(self.store.put_segment(&writer.finish(&self.syntax.alphabet, self.shared_labels), nodes)?);
        }
        self.syntax.alphabet.reset();
        Ok(())
    }
}
