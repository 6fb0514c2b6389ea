//! `arbo search`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Instant;

use super::args::SearchArguments;
use super::console::Console;
use super::fix::{Fixed, Fixer, Mode};
use super::inputs::Inputs;
use super::tally::{self, Counts, Tally, Visit};
use super::{Refusal, Status, patterns};
use crate::driver::{FileTask, visit_files};
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::{Match, PatternError};
use crate::report::{Finding, Format, Frame, Message, Reporter, RunSummary, write_stats};
use crate::rewrite::{Request, Rewriter, Template};
use crate::search::{Indexed, Query, Searcher, Settings, Stats, Stored, StoredAnswer, timed};
use crate::source::{Problem, SourceFile, read_text};

pub fn run(arguments: SearchArguments, console: &Console) -> Result<Status, Refusal> {
    let started = Instant::now();
    let (patterns, paths) = operands(&arguments)?;
    let inputs = Inputs::new(paths, &arguments.files, arguments.meaning.lang)?;
    let is_near = arguments.fuzzy.is_some() || arguments.block;
    if is_near && arguments.rewrite.is_some() {
        return Err(Message::error(
            format!(
                "{} cannot be used with a rewrite",
                if arguments.block {
                    "--block"
                } else {
                    "--fuzzy"
                }
            ),
            "The code that the pattern does not name would be lost. Find the variants first, and then rewrite each with a pattern of its own.",
        ));
    }
    let tolerance = Tolerance {
        distance: arguments.fuzzy.map_or(0, u32::from),
        block: arguments.block,
    };
    let query = patterns::compile(
        patterns,
        &arguments.meaning,
        (arguments.speed.engine, tolerance),
        inputs.likely_language(),
    )?;
    let compiling = started.elapsed();
    let reporter = Reporter {
        patterns: query.patterns().to_vec(),
        is_near,
        ..tally::reporter(&arguments.output, inputs.is_one_file(), console)
    };
    let templates = arguments
        .rewrite
        .as_ref()
        .map(|template| {
            query
                .templates(template)
                .map_err(|error| patterns::describe(&error, "template"))
        })
        .transpose()?
        .unwrap_or_default();
    let fixer = arguments
        .rewrite
        .as_ref()
        .map(|_| {
            Fixer::new(
                mode(&arguments, reporter.format),
                arguments.output.context,
                console,
            )
        })
        .transpose()?;
    let settings = Settings {
        no_prefilter: arguments.speed.no_prefilter,
        needs_whole_tree: fixer.is_some(),
        counts_active_states: arguments.speed.work.stats,
        ..Settings::default()
    };
    let new_task = || {
        let mut searcher = Searcher::new(&query);
        searcher.settings = settings;
        SearchTask {
            query: &query,
            searcher,
            reporter: &reporter,
            rewriter: Rewriter::default(),
            fixer: fixer.as_ref(),
            templates: &templates,
            max_count: arguments.output.max_count.unwrap_or(usize::MAX),
        }
    };
    let shows_diff = fixer.is_some() && reporter.format == Format::Line;
    let mut tally = Tally::new(
        console,
        if shows_diff {
            Frame::default()
        } else {
            reporter.frame()
        },
        fixer.as_ref(),
    );
    tally.stops_at_hit = arguments.output.quiet && !arguments.update_all;
    let (items, methods) = super::index::items(
        &inputs,
        Some,
        &arguments.speed.work,
        |language| Some(query.compiled(language)),
        console,
    );
    let stats = visit_files(
        items,
        inputs.read,
        if arguments.interactive {
            1
        } else {
            inputs.threads(arguments.speed.work.threads)
        },
        new_task,
        &mut tally,
    );
    let Tally { output, counts, .. } = tally;
    if output.is_closed() {
        return Ok(Status::Success);
    }
    output.close()?;
    if !arguments.output.quiet {
        fixer.iter().for_each(Fixer::summarise);
        advise(&query, &counts, console);
    }
    if arguments.speed.work.stats {
        let (engines, states) = tally::engines(query.compiled_so_far(), &methods);
        let summary = RunSummary {
            engines: &engines,
            automaton_states: states,
            compiling,
            elapsed: started.elapsed(),
        };
        let _ = write_stats(&stats, &summary, &mut io::stderr());
    }
    let has_failed = counts.has_failed();
    Ok(match counts.hits {
        1.. if (arguments.output.quiet && !arguments.update_all) || !has_failed => Status::Success,
        0 if !has_failed => Status::Negative,
        _ => Status::Error,
    })
}

fn mode(arguments: &SearchArguments, format: Format) -> Mode {
    match format {
        _ if arguments.interactive => Mode::Ask,
        _ if arguments.update_all => Mode::Write,
        Format::Pretty | Format::Line => Mode::Diff,
        _ => Mode::Propose,
    }
}

/// The patterns and the paths.
fn operands(arguments: &SearchArguments) -> Result<(Vec<String>, Vec<PathBuf>), Refusal> {
    let mut patterns = arguments.patterns.clone();
    let mut operands = arguments.operands.iter();
    for file in &arguments.pattern_files {
        let text = read_text(file).map_err(|error| {
            Message::error(
                error.to_string(),
                "-f takes a file with one pattern on each line.",
            )
        })?;
        patterns.extend(
            text.lines()
                .filter(|line| !line.trim().is_empty())
                .map(str::to_owned),
        );
    }
    if patterns.is_empty() && arguments.pattern_files.is_empty() {
        let first = operands.next().map(|pattern| {
            pattern.to_str().ok_or_else(|| {
                Message::error(
                    "the pattern is not UTF-8",
                    "Put it into a file, and give that to -f.",
                )
            })
        });
        patterns.extend(first.transpose()?.map(str::to_owned));
    }
    if patterns.is_empty() {
        return Err(Message::error(
            "there is no pattern",
            "Write one in single quotes, such as: arbo '$X.unwrap()' src",
        ));
    }
    Ok((patterns, operands.map(PathBuf::from).collect()))
}

/// Says what may have kept matches from being found.
fn advise(query: &Query, counts: &Counts, console: &Console) {
    let found_nothing = counts.hits == 0;
    if found_nothing || io::stderr().is_terminal() {
        for (language, files) in &counts.unwanted {
            let files = if *files == 1 {
                format!("1 {language} file was")
            } else {
                format!("{files} {language} files were")
            };
            console.say(
                "note",
                format!(
                    "{files} not searched: no pattern parses as {language}. `--lang {}` shows why.",
                    language.name().to_lowercase()
                ),
            );
        }
    }
    if !found_nothing {
        return;
    }
    let has_ellipsis = |compiled: &crate::search::CompiledPatterns| {
        compiled.readings.iter().any(|reading| reading.has_ellipsis)
            || compiled
                .failures
                .iter()
                .any(|(_, error)| error.help == PatternError::ELLIPSIS_HINT)
    };
    if query.compiled_so_far().any(has_ellipsis) {
        console.say("hint", PatternError::ELLIPSIS_HINT);
    }
    if query
        .compiled_so_far()
        .flat_map(|compiled| compiled.readings.iter())
        .any(|reading| reading.has_dollar_name)
    {
        console.say("hint", PatternError::HOLE_HINT);
    }
}

struct SearchTask<'a> {
    query: &'a Query,
    searcher: Searcher<'a>,
    reporter: &'a Reporter,
    rewriter: Rewriter,
    fixer: Option<&'a Fixer<'a>>,
    templates: &'a [(Language, Template)],
    max_count: usize,
}

impl<'a> FileTask for SearchTask<'a> {
    type Result = Visit;
    type Matches = Vec<Match<'a>>;

    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches> {
        self.searcher.search_stored(language, stored)
    }

    fn wants(&self, language: Language) -> bool {
        self.query.applies_to(language)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Self::Result, Problem> {
        let mut matches = self.searcher.search_file(file, indexed)?;
        matches.truncate(self.max_count);
        let template = self
            .templates
            .iter()
            .find(|(language, _)| *language == file.language)
            .map(|(_, template)| template);
        let (mut rewrite, mut messages) = Default::default();
        if let (Some(fixer), Some(template)) = (self.fixer, template) {
            let requests: Vec<_> = matches
                .iter()
                .map(|found| Request {
                    found,
                    template,
                    texts: &[],
                })
                .collect();
            match self
                .searcher
                .syntax(file.language)
                .filter(|_| !matches.is_empty())
            {
                Some(syntax) => {
                    Fixed { rewrite, messages } = fixer.fix(
                        &mut self.rewriter,
                        file,
                        &syntax.concrete,
                        &requests,
                        output,
                    )?
                }
                None if file.is_stream && fixer.mode == Mode::Write => {
                    output.write_all(file.source.stored())?
                }
                None => {}
            }
        }
        let edit = |index: usize| rewrite.outcomes.get(index)?.as_ref().ok();
        let findings: Vec<_> = matches
            .iter()
            .enumerate()
            .map(|(index, found)| Finding {
                found,
                edit: edit(index),
                violation: None,
            })
            .collect();
        let stats = &mut self.searcher.stats;
        stats.reported += matches.len() as u64;
        stats.files_matched += u64::from(!matches.is_empty());
        if self.fixer.is_none() || !matches!(self.reporter.format, Format::Pretty | Format::Line) {
            timed(&mut stats.reporting, || {
                self.reporter.write(file, &findings, output)
            })?;
        }
        Ok(Visit {
            hits: matches.len(),
            messages,
        })
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.searcher.stats
    }
}
