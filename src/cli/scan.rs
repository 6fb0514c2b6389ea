//! `arbo scan`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::args::{RuleArguments, ScanArguments};
use super::changed::ChangedFiles;
use super::console::Console;
use super::fix::{Fixer, Mode};
use super::inputs::Inputs;
use super::tally::{self, Tally, Visit};
use super::{Refusal, Status};
use crate::driver::{FileTask, visit_files};
use crate::engine::Engine;
use crate::language::Language;
use crate::pattern::Match;
use crate::report::{Finding, Format, Frame, Message, Reporter, RunSummary, write_stats};
use crate::rewrite::{Edit, Request, Rewriter};
use crate::rule::{Baseline, Config, Fingerprint, RuleSet, Severity, Violation, nearest};
use crate::search::{
    CompiledRules, Indexed, RuleScanner, Settings, Stats, Stored, StoredAnswer, timed,
};
use crate::source::{FileError, Input, Problem, SourceFile, create_or_replace};

/// The configuration and the rules that the flags choose.
pub fn load(
    arguments: &RuleArguments,
    engine: Engine,
    console: &Console,
) -> Result<(Config, CompiledRules), Refusal> {
    let config = match &arguments.config {
        Some(path) => Config::read(path)?,
        None => Config::find(&std::env::current_dir().map_err(|error| {
            Message::error(
                format!("the working directory is lost: {error}"),
                "Change to one that exists.",
            )
        })?)?,
    };
    let mut rules = RuleSet::load(&config, &arguments.rules)?;
    if let Some(filter) = &arguments.filter {
        let help = nearest(
            filter.as_str(),
            rules.headers().map(|rule| rule.id.as_str()),
        );
        rules.retain(|id| filter.is_match(id));
        if rules.headers().next().is_none() && !filter.is_match("unused-suppression") {
            return Err(Message::error(
                format!("no rule's id matches `{filter}`"),
                help,
            ));
        }
    }
    let linter = CompiledRules::new(rules, engine)?;
    config
        .warnings
        .iter()
        .chain(linter.warnings())
        .for_each(|warning| console.warn(warning));
    Ok((config, linter))
}

pub fn run(mut arguments: ScanArguments, console: &Console) -> Result<Status, Refusal> {
    let started = Instant::now();
    let (config, linter) = load(&arguments.rules, arguments.speed.engine, console)?;
    if linter.rules.headers().next().is_none() && arguments.rules.filter.is_none() {
        console.say("warning", "there is no rule to run; `arbo init` writes one");
    }
    let compiling = started.elapsed();
    let to_write = baseline_to_write(&mut arguments)?;
    let baseline = to_write
        .as_ref()
        .map_or(arguments.baseline.as_ref(), |path| {
            Some(path).filter(|path| path.exists())
        })
        .map(|path| Baseline::read(path))
        .transpose()?;
    let changed = arguments
        .changed_since
        .as_deref()
        .map(ChangedFiles::since)
        .transpose()?;
    let inputs = Inputs::new(
        std::mem::take(&mut arguments.paths),
        &arguments.files,
        arguments.lang,
    )?;
    let mut reporter = tally::reporter(&arguments.output, inputs.is_one_file(), console);
    let unused = Language::ALL
        .iter()
        .find_map(|&language| linter.rules.unused_suppression(language));
    reporter.rules = linter
        .rules
        .headers()
        .chain(unused)
        .map(|rule| (&rule.id, rule))
        .collect::<BTreeMap<_, _>>()
        .into_values()
        .cloned()
        .collect();
    reporter.format = if to_write.is_some() {
        Format::Quiet
    } else {
        reporter.format
    };
    let fixer = fix_mode(&arguments, reporter.format)
        .map(|mode| Fixer::new(mode, arguments.output.context, console))
        .transpose()?;
    let recorded = Mutex::new(BTreeMap::new());
    let scan = Scan {
        arguments: &arguments,
        config: &config,
        linter: &linter,
        reporter: &reporter,
        fixer: fixer.as_ref(),
        baseline: baseline.as_ref(),
        recorded: to_write.as_ref().map(|_| &recorded),
    };
    let mut tally = Tally::new(
        console,
        if arguments.diff {
            Frame::default()
        } else {
            reporter.frame()
        },
        fixer.as_ref(),
    );
    let choose = |input: Input| {
        changed
            .as_ref()
            .is_none_or(|changed| changed.holds(&input.path))
            .then(|| Input {
                assigned: config.language_of(&input.path),
                ..input
            })
    };
    // A file that is not visited would keep its old entries in the baseline.
    let (files, methods) = super::index::items(
        &inputs,
        choose,
        &arguments.speed.work,
        |language| linter.triggers(language).filter(|_| to_write.is_none()),
        console,
    );
    let threads = if arguments.interactive {
        1
    } else {
        inputs.threads(arguments.speed.work.threads)
    };
    let stats = visit_files(files, inputs.read, threads, || scan.task(), &mut tally);
    let (counts, is_closed) = (tally.counts, tally.output.is_closed());
    tally.output.close()?;
    fixer.iter().for_each(Fixer::summarise);
    if let Some(path) = &to_write {
        let recorded = recorded
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        write_baseline(
            path,
            baseline.unwrap_or_default(),
            recorded,
            &config,
            &linter.rules,
            console,
        )?;
    }
    if arguments.speed.work.stats && !is_closed {
        let (engines, states) = tally::engines(
            linter.compiled_so_far().map(|(_, compiled)| compiled),
            &methods,
        );
        let summary = RunSummary {
            engines: &engines,
            automaton_states: states,
            compiling,
            elapsed: started.elapsed(),
        };
        let _ = write_stats(&stats, &summary, &mut io::stderr());
    }
    Ok(match counts.hits {
        _ if counts.has_failed() => Status::Error,
        1.. if to_write.is_none() => Status::Negative,
        _ => Status::Success,
    })
}

/// `--write-baseline FILE`, or `--baseline FILE --write-baseline`, after which a value is a path to scan.
fn baseline_to_write(arguments: &mut ScanArguments) -> Result<Option<PathBuf>, Refusal> {
    match (arguments.write_baseline.take(), &arguments.baseline) {
        (None, _) => Ok(None),
        (Some(value), Some(file)) => {
            arguments.paths.extend(value.filter(|value| value != file));
            Ok(Some(file.clone()))
        }
        (Some(Some(file)), None) => Ok(Some(file)),
        (Some(None), None) => Err(Message::error(
            "--write-baseline needs a file",
            "Write: arbo scan --write-baseline arbo-baseline.json",
        )),
    }
}

/// Entries for files and rules that this run did not look at are kept.
fn write_baseline(
    path: &Path,
    mut baseline: Baseline,
    recorded: Recorded,
    config: &Config,
    rules: &RuleSet,
    console: &Console,
) -> Result<(), Refusal> {
    baseline
        .files
        .retain(|file, _| config.root.join(file).exists());
    let count: usize = recorded.values().map(Vec::len).sum();
    for (file, findings) in recorded {
        let entries = baseline.files.entry(file).or_default();
        entries.retain(|entry| {
            rules.is_partial
                && !rules.headers().any(|rule| rule.id == entry.rule)
                && !findings.contains(entry)
        });
        entries.extend(findings);
    }
    create_or_replace(path, baseline.to_text().as_bytes()).map_err(|problem| {
        Message::error(
            FileError::new(path, problem).to_string(),
            "The baseline is as it was.",
        )
    })?;
    console.say(
        "note",
        format!("recorded {count} findings in {}", path.display()),
    );
    Ok(())
}

fn fix_mode(arguments: &ScanArguments, format: Format) -> Option<Mode> {
    match format {
        _ if arguments.interactive => Some(Mode::Ask),
        _ if arguments.fix => Some(Mode::Write),
        _ if arguments.diff => Some(Mode::Diff),
        Format::Pretty
        | Format::JsonStream
        | Format::JsonCompact
        | Format::JsonPretty
        | Format::Sarif => Some(Mode::Propose),
        _ => None,
    }
}

type Recorded = BTreeMap<String, Vec<Fingerprint>>;

/// What all threads share.
#[derive(Clone, Copy)]
struct Scan<'a> {
    arguments: &'a ScanArguments,
    config: &'a Config,
    linter: &'a CompiledRules,
    reporter: &'a Reporter,
    fixer: Option<&'a Fixer<'a>>,
    baseline: Option<&'a Baseline>,
    recorded: Option<&'a Mutex<Recorded>>,
}

struct ScanTask<'a> {
    scan: Scan<'a>,
    scanner: RuleScanner<'a>,
    rewriter: Rewriter,
    needs_paths: bool,
}

impl<'a> Scan<'a> {
    fn task(self) -> ScanTask<'a> {
        let (mut scanner, speed) = (RuleScanner::new(self.linter), &self.arguments.speed);
        let needs_fingerprints = self.baseline.is_some() || self.recorded.is_some();
        scanner.settings = Settings {
            no_prefilter: speed.no_prefilter,
            needs_whole_tree: needs_fingerprints,
            counts_active_states: speed.work.stats,
            ..Settings::default()
        };
        scanner.wants_fixes = self.fixer.is_some();
        ScanTask {
            scan: self,
            scanner,
            rewriter: Rewriter::default(),
            needs_paths: needs_fingerprints
                || self.linter.rules.headers().any(|rule| rule.has_globs()),
        }
    }
}

impl ScanTask<'_> {
    fn apply_baseline(&self, file: &SourceFile, path: &Path, violations: &mut Vec<Violation<'_>>) {
        let (key, code) = (Baseline::key(path), file.source.code());
        let syntax = self.scanner.syntax(file.language);
        let fingerprints: Vec<_> = violations
            .iter()
            .filter_map(|violation| Some(Fingerprint::of(violation, &syntax?.concrete, &code)))
            .collect();
        if let Some(recorded) = self.scan.recorded {
            recorded
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(key, fingerprints);
        } else if let Some(baseline) = self.scan.baseline {
            let mut covered = baseline.covers(&key, &fingerprints).into_iter();
            violations.retain(|_| covered.next() != Some(true));
        }
    }

    /// For each violation its edit, and text for standard error.
    fn fix(
        &mut self,
        file: &SourceFile,
        violations: &[Violation<'_>],
        output: &mut dyn Write,
    ) -> Result<(Vec<Option<Edit>>, String), Problem> {
        let requests: Vec<_> = violations
            .iter()
            .filter_map(Violation::request)
            .collect::<Vec<Request<'_>>>();
        let (mut outcomes, mut messages) = (Vec::new(), String::new());
        match (
            self.scan.fixer,
            self.scanner
                .syntax(file.language)
                .filter(|_| !requests.is_empty()),
        ) {
            (Some(fixer), Some(syntax)) => {
                let fixed = fixer.fix(
                    &mut self.rewriter,
                    file,
                    &syntax.concrete,
                    &requests,
                    output,
                )?;
                (outcomes, messages) = (
                    fixed.rewrite.outcomes,
                    if fixer.mode == Mode::Propose {
                        String::new()
                    } else {
                        fixed.messages
                    },
                );
            }
            (Some(fixer), None) if file.is_stream && fixer.mode == Mode::Write => {
                output.write_all(file.source.stored())?
            }
            _ => {}
        }
        let mut outcomes = outcomes.into_iter();
        Ok((
            violations
                .iter()
                .map(|violation| violation.fix.as_ref().and_then(|_| outcomes.next()?.ok()))
                .collect(),
            messages,
        ))
    }
}

impl<'a> FileTask for ScanTask<'a> {
    type Result = Visit;
    type Matches = Vec<Match<'a>>;

    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches> {
        self.scanner.scan_stored(language, stored)
    }

    fn wants(&self, language: Language) -> bool {
        self.scan
            .linter
            .rules
            .headers()
            .any(|rule| rule.language == language)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Visit, Problem> {
        let Scan {
            arguments,
            config,
            reporter,
            baseline,
            recorded,
            ..
        } = self.scan;
        let path = self.needs_paths.then(|| config.relative(&file.path));
        let mut violations = match indexed {
            Indexed::Matches(matches) => {
                self.scanner
                    .violations(file.language, &matches, &file.source, path.as_deref())
            }
            _ => self.scanner.scan(
                file.language,
                &file.source,
                path.as_deref(),
                indexed.trees(),
            )?,
        };
        if let Some(path) = path.filter(|_| baseline.is_some() || recorded.is_some()) {
            self.apply_baseline(file, &path, &mut violations);
        }
        let (edits, messages) = self.fix(file, &violations, output)?;
        // What was fixed is no longer a finding.
        let writes = arguments.fix || arguments.interactive;
        let remaining = violations
            .iter()
            .zip(&edits)
            .filter(|(_, edit)| !writes || edit.is_none());
        let mut findings: Vec<_> = remaining
            .map(|(violation, edit)| Finding {
                found: &violation.found,
                edit: edit.as_ref(),
                violation: Some(violation),
            })
            .collect();
        let fails = |finding: &&Finding<'_>| {
            arguments.fail_on != Severity::Off
                && finding
                    .violation
                    .is_some_and(|violation| violation.rule.severity >= arguments.fail_on)
        };
        let hits = findings.iter().filter(fails).count();
        findings.truncate(arguments.output.max_count.unwrap_or(usize::MAX));
        let stats = &mut self.scanner.stats;
        stats.reported += findings.len() as u64;
        stats.files_matched += u64::from(!findings.is_empty());
        if !(arguments.diff || writes && file.is_stream) {
            timed(&mut stats.reporting, || {
                reporter.write(file, &findings, output)
            })?;
        }
        Ok(Visit { hits, messages })
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.scanner.stats
    }
}
