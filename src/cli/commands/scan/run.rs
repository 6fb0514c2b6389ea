//! One scan, from its arguments to its exit code.

use std::collections::BTreeMap;
use std::path::Path;

use super::baseline::BaselineUse;
use super::idle_rules::IdleRules;
use super::task::{Scan, ScanTask};
use crate::cli::args::ScanArguments;
use crate::cli::changed::ChangedFiles;
use crate::cli::console::Console;
use crate::cli::fix::{FixMode, Fixer};
use crate::cli::inputs::Inputs;
use crate::cli::jobs::{Jobs, jobs};
use crate::cli::stats::Stopwatch;
use crate::cli::status::{CommandResult, Status};
use crate::cli::tally::{Tally, Unshown};
use crate::cli::{output, rules};
use crate::driver::visit_files;
use crate::report::{Format, Frame};
use crate::rule::{Header, RuleSet};
use crate::source::Input;

pub fn run(mut arguments: ScanArguments, console: &Console) -> CommandResult {
    let mut stopwatch = Stopwatch::start();
    let linter = rules::load(&arguments.rules, arguments.speed.engine, console)?;
    if linter.rules.is_empty() && arguments.rules.filter.is_none() {
        console.say("warning", "there is no rule to run; `arbo init` writes one");
    }
    stopwatch.end_compiling();
    let baseline = BaselineUse::of(&mut arguments)?;
    let revision = arguments.changed_since.as_deref();
    let changed = revision.map(ChangedFiles::since).transpose()?;
    let paths = std::mem::take(&mut arguments.paths);
    let inputs = Inputs::new(paths, &arguments.files, arguments.lang)?;
    let mut reporter = output::reporter(&arguments.output, inputs.is_one_file(), console);
    if baseline.records() {
        reporter.format = Format::Quiet;
    }
    if reporter.format == Format::Sarif {
        reporter.rules = distinct_headers(&linter.rules);
    }
    let fixer = fix_mode(&arguments, reporter.format)
        .map(|mode| Fixer::new(mode, arguments.output.context, console))
        .transpose()?;
    let scan = Scan {
        arguments: &arguments,
        linter: &linter,
        reporter: &reporter,
        fixer: fixer.as_ref(),
        baseline: &baseline,
    };
    let mut tally = Tally::new(console, frame(scan), scan.fixer);
    tally.lists_syntax_errors = arguments.output.list_syntax_errors;
    let idle_rules = IdleRules::new(&linter);
    if let Some(fixer) = &fixer {
        fixer.prepare_questions(|counter| {
            let fixer = Some(counter);
            let scan = Scan { fixer, ..scan };
            let files = files_to_scan(scan, &inputs, changed.as_ref(), &idle_rules, console).files;
            let threads = inputs.threads(arguments.speed.work.threads);
            visit_files(
                files,
                inputs.read,
                threads,
                || ScanTask::new(scan),
                &mut Unshown,
            );
        })?;
    }
    let Jobs { files, methods } =
        files_to_scan(scan, &inputs, changed.as_ref(), &idle_rules, console);
    let threads = if arguments.interactive {
        1
    } else {
        inputs.threads(arguments.speed.work.threads)
    };
    let new_task = || ScanTask::new(scan);
    let stats = visit_files(files, inputs.read, threads, new_task, &mut tally);

    let is_closed = tally.output.is_closed();
    // Often no source file has changed.
    if !is_closed && (changed.is_none() || tally.counts.has_searched()) {
        tally.summarise(arguments.lang);
        idle_rules.warn(is_whole_project(scan, &inputs), console);
    }
    if reporter.format == Format::Pretty
        && fixer
            .as_ref()
            .is_none_or(|fixer| fixer.mode == FixMode::Propose)
    {
        tally.write_count("finding", "findings", "Clean: no finding");
    }
    let Tally { output, counts, .. } = tally;
    output.close()?;
    let passes = counts.hits == 0 || baseline.records();
    if let BaselineUse::Record(recording) = baseline {
        recording.write(&linter.config, &linter.rules, console)?;
    }
    if arguments.speed.work.stats && !is_closed {
        stopwatch.show(&stats, linter.compiled_so_far(), &methods);
    }
    if let Some(fixer) = &fixer
        && fixer.mode != FixMode::Propose
    {
        fixer.summarise();
    }
    if counts.has_failed() {
        return Ok(Status::Error);
    }
    let of_fixes = fixer.and_then(|fixer| fixer.status(arguments.fail_if_left));
    Ok(of_fixes.unwrap_or(Status::success_if(passes)))
}

fn is_whole_project(scan: Scan<'_>, inputs: &Inputs) -> bool {
    let files = &scan.arguments.files;
    let is_narrowed =
        !files.globs.is_empty() || files.shard.is_some() || scan.arguments.lang.is_some();
    let is_root = |path: &Path| {
        let from_root = scan.linter.config.relative(&Path::new(".").join(path));
        from_root.as_os_str().is_empty()
    };
    !is_narrowed && inputs.paths().any(is_root)
}

fn frame(scan: Scan<'_>) -> Frame {
    if scan.arguments.diff {
        Frame::default()
    } else {
        scan.reporter.frame()
    }
}

fn files_to_scan<'a>(
    scan: Scan<'a>,
    inputs: &'a Inputs,
    changed: Option<&'a ChangedFiles>,
    idle_rules: &'a IdleRules<'a>,
    console: &Console,
) -> Jobs<'a> {
    let choose = move |mut input: Input| {
        idle_rules.note(&input.path);
        if changed.is_some_and(|changed| !changed.holds(&input.path)) {
            return None;
        }
        input.assigned = scan.linter.config.language_of(&input.path);
        Some(input)
    };
    let triggers = |language| {
        // A file that an index rules out is not visited, and would keep its old entries.
        if scan.baseline.records() {
            return None;
        }
        scan.linter.triggers(language)
    };
    let work = &scan.arguments.speed.work;
    jobs(inputs, choose, work, triggers, console)
}

/// One header for each id, in the order of the ids.
fn distinct_headers(rules: &RuleSet) -> Vec<Header> {
    let mut by_id = BTreeMap::new();
    for header in rules.headers().chain(rules.unused_suppression()) {
        by_id.insert(&header.id, header);
    }
    by_id.into_values().cloned().collect()
}

fn fix_mode(arguments: &ScanArguments, format: Format) -> Option<FixMode> {
    let shows_fixes = matches!(
        format,
        Format::Pretty
            | Format::JsonStream
            | Format::JsonCompact
            | Format::JsonPretty
            | Format::Sarif
    );
    if arguments.interactive {
        Some(FixMode::Ask)
    } else if arguments.fix {
        Some(FixMode::Write)
    } else if arguments.diff {
        Some(FixMode::Diff)
    } else if shows_fixes {
        Some(FixMode::Propose)
    } else {
        None
    }
}
