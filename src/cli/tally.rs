//! Collecting the results of files in their order.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::console::{Console, write_error};
use super::fix::Fixer;
use super::hints::LooseNote;
use super::output::Output;
use crate::driver::{Outcome, Sink};
use crate::language::Language;
use crate::report::{Frame, counted};
use crate::source::{FileError, Problem};

/// What one file adds, besides its output.
#[derive(Default)]
pub struct Visit {
    /// The number of matches, or of findings that fail a scan.
    pub hits: usize,
    /// The number of matches or findings that are shown.
    pub shown: usize,
    /// The language of a file in which a search has found something.
    pub language: Option<Language>,
    /// For `--count-by`, the text of each match.
    pub texts: Vec<String>,
    pub loose_note: LooseNote,
    /// For standard error.
    pub messages: String,
    /// The warning for syntax errors that may hide a match.
    pub syntax_errors: Option<FileError>,
}

/// How many files with syntax errors are named, unless all are asked for.
const NAMED_FILES: usize = 5;

#[derive(Default)]
pub struct Counts {
    pub hits: usize,
    /// By language, the files that were not read because nothing is searched for in it.
    pub unwanted: BTreeMap<Language, usize>,
    /// How often `--count-by` has seen each text.
    pub texts: FxHashMap<String, usize>,
    pub loose_note: LooseNote,
    pub languages_shown: BTreeSet<Language>,
    shown: usize,
    files_shown: usize,
    searched: usize,
    errors: usize,
    of_unknown_language: usize,
    with_syntax_errors: usize,
    /// The source files that could not be read, or were passed over with a warning.
    failed: usize,
}

impl Counts {
    pub fn has_searched(&self) -> bool {
        self.searched > 0
    }

    /// A file of an unknown language is only a warning, unless no other file was searched.
    pub fn has_failed(&self) -> bool {
        self.errors > 0 || (self.searched == 0 && self.of_unknown_language > 0)
    }
}

pub struct Tally<'a> {
    console: &'a Console,
    fixer: Option<&'a Fixer<'a>>,
    pub output: Output,
    pub stops_at_hit: bool,
    pub lists_syntax_errors: bool,
    pub counts: Counts,
}

impl<'a> Tally<'a> {
    pub fn new(console: &'a Console, frame: Frame, fixer: Option<&'a Fixer<'a>>) -> Self {
        Self {
            console,
            fixer,
            output: Output::new(frame),
            stops_at_hit: false,
            lists_syntax_errors: false,
            counts: Counts::default(),
        }
    }

    /// Ends the output for people with the number of results. `none` says that there are none.
    pub fn write_count(&mut self, singular: &str, plural: &str, none: &str) {
        let counts = &self.counts;
        let line = if counts.shown > 0 {
            let files = counted(counts.files_shown, "file", "files");
            format!("{} in {files}\n", counted(counts.shown, singular, plural))
        } else if counts.has_searched() && !counts.has_failed() {
            format!("{none} in {}\n", counted(counts.searched, "file", "files"))
        } else {
            return;
        };
        // `close` reports a failure.
        let _ = self.output.write(line.as_bytes());
    }

    /// Writes each text of `--count-by` after its count, the commonest first.
    pub fn write_texts(&mut self) {
        let mut texts: Vec<_> = self.counts.texts.iter().collect();
        texts.sort_unstable_by_key(|&(text, &count)| (Reverse(count), text));
        let lines: Vec<_> = texts
            .iter()
            .map(|(text, count)| format!("{count}\t{text}\n"))
            .collect();
        let _ = self.output.write(lines.concat().as_bytes());
    }

    /// Says what only the whole run shows. `language` is the only one that was looked for.
    pub fn summarise(&self, language: Option<Language>) {
        let counts = &self.counts;
        if counts.with_syntax_errors > NAMED_FILES && !self.lists_syntax_errors {
            let files = counts.with_syntax_errors;
            let text = format!(
                "in {files} files a syntax error may hide a match; --list-syntax-errors names them all"
            );
            self.console.say("warning", text);
        }
        if counts.searched + counts.failed == 0 && counts.unwanted.is_empty() {
            let names: Vec<_> = Language::chosen(language).map(Language::name).collect();
            let text = format!(
                "no file of a known language ({}) was searched; globs, hidden folders and ignore files may keep some out",
                names.join(", ")
            );
            self.console.say("warning", text);
        }
    }

    fn warn_of_syntax_errors(&mut self, warning: &FileError) {
        self.counts.with_syntax_errors += 1;
        if self.lists_syntax_errors || self.counts.with_syntax_errors <= NAMED_FILES {
            self.console.complain(warning);
        }
    }
}

/// Takes the results of a pass that only counts.
pub struct Unshown;

impl Sink<Outcome<Visit>> for Unshown {
    fn write(&mut self, _bytes: &[u8]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn finish(&mut self, _outcome: Outcome<Visit>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Sink<Outcome<Visit>> for Tally<'_> {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.output.write(bytes)
    }

    fn finish(&mut self, outcome: Outcome<Visit>) -> ControlFlow<()> {
        self.output.end_file();
        let counts = &mut self.counts;
        match outcome {
            Outcome::NoSource => {}
            Outcome::Unwanted(language) => *counts.unwanted.entry(language).or_default() += 1,
            Outcome::Visited(visit) => {
                write_error(&visit.messages);
                counts.searched += 1;
                counts.hits += visit.hits;
                counts.shown += visit.shown;
                counts.languages_shown.extend(visit.language);
                counts.files_shown += usize::from(visit.shown > 0);
                counts.loose_note.add(visit.loose_note);
                for text in visit.texts {
                    *counts.texts.entry(text).or_default() += 1;
                }
                if let Some(warning) = &visit.syntax_errors {
                    self.warn_of_syntax_errors(warning);
                }
            }
            Outcome::Failed(error) => {
                self.console.complain(&error);
                counts.failed += 1;
                if !error.is_warning() {
                    counts.errors += 1;
                }
                if let Problem::UnknownLanguage = error.problem {
                    counts.of_unknown_language += 1;
                }
            }
        }
        if (self.stops_at_hit && self.counts.hits > 0) || self.fixer.is_some_and(Fixer::has_quit) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}
