//! Collecting the results of files in their order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::console::{Console, write_error};
use super::fix::Fixer;
use super::output::Output;
use crate::driver::{Outcome, Sink};
use crate::language::Language;
use crate::report::Frame;
use crate::source::Problem;

/// What one file adds, besides its output.
#[derive(Default)]
pub struct Visit {
    /// The number of matches, or of findings that fail a scan.
    pub hits: usize,
    /// For standard error.
    pub messages: String,
}

#[derive(Default)]
pub struct Counts {
    pub hits: usize,
    /// By language, the files that were not read because nothing is searched for in it.
    pub unwanted: BTreeMap<Language, usize>,
    searched: usize,
    errors: usize,
    of_unknown_language: usize,
}

impl Counts {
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
    pub counts: Counts,
}

impl<'a> Tally<'a> {
    pub fn new(console: &'a Console, frame: Frame, fixer: Option<&'a Fixer<'a>>) -> Self {
        Self {
            console,
            fixer,
            output: Output::new(frame),
            stops_at_hit: false,
            counts: Counts::default(),
        }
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
            Outcome::Visited(Visit { hits, messages }) => {
                write_error(&messages);
                counts.searched += 1;
                counts.hits += hits;
            }
            Outcome::Failed(error) => {
                self.console.complain(&error);
                if !error.is_warning() {
                    counts.errors += 1;
                }
                if let Problem::UnknownLanguage = error.problem {
                    counts.of_unknown_language += 1;
                }
            }
        }
        if (self.stops_at_hit && counts.hits > 0) || self.fixer.is_some_and(Fixer::has_quit) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}
