//! Searching files for a caller that wants the matches themselves, rather than output.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::driver::{FileTask, Outcome, Sink, consult, default_threads, visit_files};
use crate::index::Store;
use crate::language::Language;
use crate::pattern::Match;
use crate::search::{Indexed, Query, Searcher, Stats, Stored, StoredAnswer};
use crate::source::{
    FileError, Problem, ReadOptions, SourceFile, WalkBudget, WalkOptions, WalkRoot, walk,
};

/// A file in which something matches. [`Query::search_paths`] has an example.
#[derive(Debug)]
pub struct FileMatches<'q> {
    file: SourceFile,
    matches: Vec<Match<'q>>,
}

impl<'q> FileMatches<'q> {
    /// The path, beginning as the one that was given.
    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// The language that it was read as.
    pub fn language(&self) -> Language {
        self.file.language
    }

    /// The file as UTF-8, without a byte-order mark. The ranges of the matches point into this.
    pub fn text(&self) -> &str {
        self.file.source.text()
    }

    /// At least one, in the order of [`Searcher::search`].
    pub fn matches(&self) -> &[Match<'q>] {
        &self.matches
    }
}

impl Query {
    /// Searches files and folders as `arbo search` does: on all cores, by the ignore files, and with an
    /// index where there is one. `visit` is given each file that matches or cannot be searched, in path
    /// order, until it breaks. It is also given [warnings](FileError::is_warning): first that of a
    /// damaged index, and after a file's matches that of a syntax error which may hide others.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use arbogrep::{Query, QueryOptions};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("a.py"), "x = eval(text)")?;
    /// let mut found = Vec::new();
    /// Query::new(["eval($X)"], QueryOptions::default())?.search_paths([&folder], |file| {
    ///     match file {
    ///         Ok(file) => found.push(file.text()[file.matches()[0].range()].to_owned()),
    ///         Err(error) => eprintln!("{error}"),
    ///     }
    ///     ControlFlow::Continue(())
    /// });
    /// assert_eq!(found, ["eval(text)"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search_paths<'q>(
        &'q self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        visit: impl FnMut(Result<FileMatches<'q>, FileError>) -> ControlFlow<()> + Send,
    ) {
        let paths: Vec<_> = paths
            .into_iter()
            .map(|path| path.as_ref().to_owned())
            .collect();
        self.search_files(&paths, |_| true, visit);
    }

    pub(crate) fn search_files<'q>(
        &'q self,
        paths: &[PathBuf],
        is_wanted: impl Fn(&Path) -> bool,
        mut visit: impl FnMut(Result<FileMatches<'q>, FileError>) -> ControlFlow<()> + Send,
    ) -> Stats {
        let language = self.only_language();
        let threads = default_threads();
        let walking = WalkOptions {
            language,
            ..WalkOptions::default()
        };
        let reading = ReadOptions {
            language,
            ..ReadOptions::default()
        };
        let roots = paths.iter().cloned().map(WalkRoot::named).collect();
        let mut inputs: Vec<_> = walk(roots, &walking, WalkBudget::whole(threads)).collect();
        inputs.retain(|input| input.as_ref().map_or(true, |input| is_wanted(&input.path)));
        let compiled = |language| self.triggers(language);
        let consulted = consult(&Store::serving_any(paths), inputs, reading, compiled);
        for (store, error) in consulted.problems {
            let warning = FileError::new(&store.source, Problem::Index(Box::new(error)));
            if visit(Err(warning)).is_break() {
                return Stats::default();
            }
        }
        let new_task = || CollectTask {
            query: self,
            searcher: Searcher::new(self),
        };
        let jobs = consulted.jobs.into_iter();
        visit_files(jobs, reading, threads, new_task, &mut Visitor(visit))
    }
}

#[derive(Default)]
struct Collected<'q> {
    matches: Option<FileMatches<'q>>,
    syntax_errors: Option<FileError>,
}

/// Hands the matches on, and writes no output.
struct CollectTask<'q> {
    query: &'q Query,
    searcher: Searcher<'q>,
}

impl<'q> FileTask for CollectTask<'q> {
    type Result = Collected<'q>;
    type Matches = Vec<Match<'q>>;

    fn wants(&self, language: Language) -> bool {
        self.query.applies_to(language)
    }

    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches> {
        self.searcher.search_stored(language, stored)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        _: &mut dyn Write,
    ) -> Result<Self::Result, Problem> {
        let matches = self.searcher.search_file(file, indexed)?;
        let lines = self.searcher.syntax_error_lines();
        Ok(Collected {
            syntax_errors: FileError::for_syntax_errors(&file.path, lines),
            matches: (!matches.is_empty()).then(|| FileMatches {
                file: file.clone(),
                matches,
            }),
        })
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.searcher.stats
    }
}

struct Visitor<Visit>(Visit);

impl<'q, Visit> Sink<Outcome<Collected<'q>>> for Visitor<Visit>
where
    Visit: FnMut(Result<FileMatches<'q>, FileError>) -> ControlFlow<()> + Send,
{
    fn write(&mut self, _: &[u8]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn finish(&mut self, outcome: Outcome<Collected<'q>>) -> ControlFlow<()> {
        match outcome {
            Outcome::Visited(collected) => {
                let matches = collected.matches.into_iter().map(Ok);
                let warning = collected.syntax_errors.map(Err);
                matches.chain(warning).try_for_each(&mut self.0)
            }
            Outcome::Failed(error) => self.0(Err(error)),
            _ => ControlFlow::Continue(()),
        }
    }
}
