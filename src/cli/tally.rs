//! Collecting the results of files in order: what searching and scanning share.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use super::args::{FormatName, JsonStyle, OutputArguments};
use super::console::{Console, Output, write_error};
use super::fix::Fixer;
use crate::driver::{Outcome, Sink};
use crate::index::Method;
use crate::language::Language;
use crate::report::{ContextLines, Format, Frame, Reporter};
use crate::search::CompiledPatterns;
use crate::source::Problem;

pub fn reporter(arguments: &OutputArguments, is_one_file: bool, console: &Console) -> Reporter {
    let format = match (arguments.format.json, arguments.format.format) {
        _ if arguments.quiet => Format::Quiet,
        _ if arguments.count => Format::Count {
            with_path: !is_one_file,
        },
        _ if arguments.files_with_matches => Format::Paths,
        (Some(JsonStyle::Compact), _) => Format::JsonCompact,
        (Some(JsonStyle::Pretty), _) => Format::JsonPretty,
        (Some(JsonStyle::Stream), _) | (_, Some(FormatName::Json)) => Format::JsonStream,
        (_, Some(FormatName::Sarif)) => Format::Sarif,
        (_, Some(FormatName::Github)) => Format::Github,
        (_, Some(FormatName::Pretty)) => Format::Pretty,
        (_, None) if io::stdout().is_terminal() => Format::Pretty,
        (_, Some(FormatName::Line) | None) => Format::Line,
    };
    let side = |own: Option<usize>| own.or(arguments.context).unwrap_or(0);
    let context = ContextLines {
        before: side(arguments.before_context),
        after: side(arguments.after_context),
    };
    Reporter {
        format,
        context,
        painter: console.output,
        patterns: Vec::new(),
        is_near: false,
        rules: Vec::new(),
    }
}

/// What one file adds, besides its output.
#[derive(Default)]
pub struct Visit {
    /// The matches, or the findings that fail a scan.
    pub hits: usize,
    /// For standard error.
    pub messages: String,
}

#[derive(Default)]
pub struct Counts {
    pub hits: usize,
    pub unwanted: BTreeMap<Language, usize>,
    searched: usize,
    errors: usize,
    of_unknown_language: usize,
}

impl Counts {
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
                (counts.searched, counts.hits) = (counts.searched + 1, counts.hits + hits);
            }
            Outcome::Failed(error) => {
                self.console.complain(&error);
                counts.errors += usize::from(!error.is_warning());
                counts.of_unknown_language +=
                    usize::from(matches!(error.problem, Problem::UnknownLanguage));
            }
        }
        let stops =
            (self.stops_at_hit && counts.hits > 0) || self.fixer.is_some_and(Fixer::has_quit);
        if stops {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// The engines that ran and the states of the automata, for `--stats`.
pub fn engines<'a>(
    compiled: impl Iterator<Item = &'a CompiledPatterns> + Clone,
    methods: &[Method],
) -> (String, usize) {
    let index = methods.iter().map(|method| match method {
        Method::SuffixArray => "index (suffix array)",
        Method::Automaton => "index (pattern automaton)",
        Method::Everything => "index (every tree)",
    });
    let engines: BTreeSet<_> = compiled
        .clone()
        .filter(|compiled| !compiled.readings.is_empty())
        .map(|compiled| {
            if compiled.near.is_some() {
                "approximate"
            } else {
                compiled.engine().name()
            }
        })
        .collect();
    (
        index.chain(engines).collect::<Vec<_>>().join(", "),
        compiled
            .map(|compiled| compiled.automaton.state_count())
            .sum(),
    )
}
