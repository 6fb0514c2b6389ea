//! Reading many files and handing each to a task.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use super::job::FileJob;
use super::ordered::{Work, in_order};
use super::queue::Sink;
use super::task::{FileTask, OWN_FAULT, Outcome};
use crate::index::FileRecord;
use crate::language::Language;
use crate::search::{Indexed, Stats, Stored, StoredAnswer, timed};
use crate::source::{FileError, Problem, ReadOptions, SourceFile};

/// From this size on, a file near the end of the list is started early.
const LARGE_FILE: u64 = 64 << 10;

#[derive(Debug, thiserror::Error)]
#[error("{OWN_FAULT}")]
struct TaskPanicked;

pub fn visit_files<Task: FileTask>(
    mut jobs: impl Iterator<Item = Result<FileJob, FileError>> + Send,
    options: ReadOptions,
    threads: usize,
    new_task: impl Fn() -> Task + Sync,
    sink: &mut dyn Sink<Outcome<Task::Result>>,
) -> Stats {
    let mut walking = Duration::ZERO;
    let jobs = std::iter::from_fn(|| timed(&mut walking, || jobs.next()));
    let visitor = FileVisitor { options, new_task };
    let mut total = Stats::default();
    for stats in in_order(jobs, &visitor, threads, sink) {
        total += stats;
    }
    Stats { walking, ..total }
}

struct FileVisitor<NewTask> {
    options: ReadOptions,
    new_task: NewTask,
}

impl<Task: FileTask, NewTask: Fn() -> Task + Sync> Work for FileVisitor<NewTask> {
    type Job = Result<FileJob, FileError>;
    type State = Task;
    type Result = Outcome<Task::Result>;
    type Summary = Stats;

    fn weigh(job: &Self::Job) -> u64 {
        if let Ok(job) = job
            && job.stored.is_none()
            && let Ok(metadata) = job.input.path.metadata()
            && metadata.len() >= LARGE_FILE
        {
            return metadata.len();
        }
        0
    }

    fn start(&self) -> Task {
        (self.new_task)()
    }

    fn run(&self, task: &mut Task, job: Self::Job, output: &mut dyn Write) -> Self::Result {
        let outcome = job.and_then(|job| self.visit(task, job, output));
        outcome.unwrap_or_else(Outcome::Failed)
    }

    fn end(&self, mut task: Task) -> Stats {
        std::mem::take(task.stats())
    }
}

impl<Task: FileTask, NewTask: Fn() -> Task> FileVisitor<NewTask> {
    fn visit(
        &self,
        task: &mut Task,
        FileJob { input, stored }: FileJob,
        output: &mut dyn Write,
    ) -> Result<Outcome<Task::Result>, FileError> {
        let Some(language) = input.language(self.options.language)? else {
            return Ok(Outcome::NoSource);
        };
        task.stats().files_seen += 1;
        if !task.wants(language) {
            task.stats().files_without_reading += 1;
            return Ok(Outcome::Unwanted(language));
        }
        let answer = consult(task, language, stored.as_ref());
        if let StoredAnswer::Nothing = answer {
            task.stats().files_from_index += 1;
            return Ok(Outcome::Visited(Task::Result::default()));
        }
        let read = || input.read(language, self.options.size_limit);
        let file = timed(&mut task.stats().reading, read)?;
        task.stats().bytes_read += file.source.text().len() as u64;
        // The file may have changed since its stamp was taken.
        let is_current =
            |stored: &Stored| stored.content == FileRecord::content_of(file.source.stored());
        let stored = stored.filter(is_current);
        let indexed = match (&stored, answer) {
            (None, _) => Indexed::No,
            (Some(_), StoredAnswer::Matches(matches)) => {
                task.stats().files_from_index += 1;
                Indexed::Matches(matches)
            }
            (Some(stored), _) => Indexed::Trees(stored),
        };
        match self.visit_guarded(task, &file, indexed, output) {
            Ok(result) => Ok(Outcome::Visited(result)),
            Err(problem) => Err(FileError::new(&file.path, problem)),
        }
    }

    /// A fault of ours on one file must not cost the user all the others. After a panic the task may
    /// be in any state, so a new one takes over.
    fn visit_guarded(
        &self,
        task: &mut Task,
        file: &SourceFile,
        indexed: Indexed<'_, Task::Matches>,
        output: &mut dyn Write,
    ) -> Result<Task::Result, Problem> {
        let visit = AssertUnwindSafe(|| task.visit(file, indexed, output));
        catch_unwind(visit).unwrap_or_else(|_| {
            let stats = std::mem::take(task.stats());
            *task = (self.new_task)();
            *task.stats() = stats;
            Err(Problem::Search(Box::new(TaskPanicked)))
        })
    }
}

fn consult<Task: FileTask>(
    task: &mut Task,
    language: Language,
    stored: Option<&Stored>,
) -> StoredAnswer<Task::Matches> {
    let Some(stored) = stored else {
        return StoredAnswer::Unknown;
    };
    let started = Instant::now();
    let answer = task.consult(language, stored);
    task.stats().looking_up += started.elapsed();
    answer
}
