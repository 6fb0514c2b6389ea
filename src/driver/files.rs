//! Reading many files and handing each to a task.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use super::Item;
use super::ordered::{Sink, in_order};
use crate::index::Entry;
use crate::language::Language;
use crate::search::{Indexed, Known, Stats, Stored, timed};
use crate::source::{FileError, Problem, ReadOptions, SourceFile};

/// What is said after a panic.
pub const OWN_FAULT: &str = "not searched: arbo failed on it; please report this";

/// One thread's work on files.
pub trait FileTask {
    type Result: Default + Send;
    type Matches;

    /// Whether files of this language are worth reading.
    fn wants(&self, language: Language) -> bool;
    /// What a stored tree says of its file.
    fn consult(&mut self, language: Language, stored: &Stored) -> Known<Self::Matches>;
    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Self::Result, Problem>;
    fn stats(&mut self) -> &mut Stats;
}

pub enum Outcome<T> {
    NoSource,
    /// A source file that the task did not want.
    Unwanted(Language),
    Visited(T),
    Failed(FileError),
}

pub fn visit_files<Task: FileTask>(
    mut inputs: impl Iterator<Item = Result<Item, FileError>> + Send,
    options: ReadOptions,
    threads: usize,
    new_task: impl Fn() -> Task + Sync,
    sink: &mut dyn Sink<Outcome<Task::Result>>,
) -> Stats {
    let mut walking = Duration::ZERO;
    let inputs = std::iter::from_fn(|| timed(&mut walking, || inputs.next()));
    let visit = |task: &mut Task, Item { input, stored }: Item, output: &mut dyn Write| {
        let Some(language) = input.language(options.language)? else {
            return Ok(Outcome::NoSource);
        };
        task.stats().files_seen += 1;
        if !task.wants(language) {
            task.stats().files_without_reading += 1;
            return Ok(Outcome::Unwanted(language));
        }
        let mut looking_up = Duration::ZERO;
        let known = stored.as_ref().map_or(Known::Unknown, |stored| {
            timed(&mut looking_up, || task.consult(language, stored))
        });
        task.stats().looking_up += looking_up;
        let matches = match known {
            Known::Nothing => {
                task.stats().files_from_index += 1;
                return Ok(Outcome::Visited(Task::Result::default()));
            }
            Known::Matches(matches) => Some(matches),
            Known::Unknown => None,
        };
        let file = timed(&mut task.stats().reading, || {
            input.read(language, options.size_limit)
        })?;
        task.stats().bytes_read += file.source.text().len() as u64;
        // It may have changed since its stamp was taken.
        let stored =
            stored.filter(|stored| stored.content == Entry::content_of(file.source.stored()));
        let indexed = stored.as_ref().map_or(Indexed::No, |stored| {
            matches.map_or(Indexed::Trees(stored), Indexed::Matches)
        });
        task.stats().files_from_index += u64::from(matches!(indexed, Indexed::Matches(_)));
        // A fault of ours on one file must not cost the user all the others.
        let result = catch_unwind(AssertUnwindSafe(|| task.visit(&file, indexed, output)))
            .unwrap_or_else(|_| {
                let stats = std::mem::take(task.stats());
                *task = new_task();
                *task.stats() = stats;
                Err(Problem::Search(OWN_FAULT.to_owned()))
            });
        result.map(Outcome::Visited).map_err(|problem| FileError {
            path: file.path,
            problem,
        })
    };
    let work = |task: &mut Task, input: Result<Item, FileError>, output: &mut dyn Write| {
        input
            .and_then(|input| visit(task, input, output))
            .unwrap_or_else(Outcome::Failed)
    };
    let weigh = |item: &Result<Item, FileError>| {
        const LARGE: u64 = 64 << 10;
        let unindexed = item.as_ref().ok().filter(|item| item.stored.is_none());
        unindexed
            .and_then(|item| item.input.path.metadata().ok())
            .map(|file| file.len())
            .filter(|&size| size >= LARGE)
            .unwrap_or(0)
    };
    let mut total = Stats::default();
    for stats in in_order(
        (inputs, weigh),
        threads,
        sink,
        (&new_task, |mut task: Task| std::mem::take(task.stats())),
        work,
    ) {
        total += stats;
    }
    Stats { walking, ..total }
}
