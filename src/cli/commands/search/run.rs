//! One search, from its arguments to its exit code.

use super::advice::advise;
use super::prepare::{is_near, prepare};
use super::task::SearchTask;
use crate::cli::args::SearchArguments;
use crate::cli::console::Console;
use crate::cli::fix::{FixMode, Fixer};
use crate::cli::jobs::jobs;
use crate::cli::output;
use crate::cli::stats::Stopwatch;
use crate::cli::status::{CommandResult, Status};
use crate::cli::tally::{Tally, Unshown};
use crate::driver::visit_files;
use crate::report::{Format, Frame, Reporter};

pub fn run(arguments: &SearchArguments, console: &Console) -> CommandResult {
    let mut stopwatch = Stopwatch::start();
    let search = prepare(arguments)?;
    stopwatch.end_compiling();
    let query = &search.query;
    let inputs = &search.inputs;
    let mut reporter = Reporter {
        patterns: query.patterns().to_vec(),
        is_near: is_near(arguments),
        ..output::reporter(&arguments.output, inputs.is_one_file(), console)
    };
    if search.count_by.is_some() {
        reporter.format = Format::Quiet;
    } else if let Some(template) = &search.only
        && !arguments.output.quiet
    {
        reporter.format = Format::Template;
        reporter.template = template.clone();
    }
    let fixer = fix_mode(arguments, reporter.format)
        .map(|mode| Fixer::new(mode, arguments.output.context, console))
        .transpose()?;
    let frame = match (&fixer, reporter.format) {
        // The diff takes the place of the lines.
        (Some(_), Format::Line) => Frame::default(),
        _ => reporter.frame(),
    };
    let stops_at_hit = arguments.output.quiet && !arguments.update_all && !arguments.fail_if_left;
    let mut tally = Tally::new(console, frame, fixer.as_ref());
    tally.stops_at_hit = stops_at_hit;
    tally.lists_syntax_errors = arguments.output.list_syntax_errors;

    let work = &arguments.speed.work;
    let compiled = |language| query.triggers(language);
    if let Some(fixer) = &fixer {
        fixer.prepare_questions(|counter| {
            let files = jobs(inputs, Some, work, compiled, console).files;
            let new_task = || SearchTask::new(arguments, &search, &reporter, Some(counter));
            visit_files(
                files,
                inputs.read,
                inputs.threads(work.threads),
                new_task,
                &mut Unshown,
            );
        })?;
    }
    let jobs = jobs(inputs, Some, work, compiled, console);
    let threads = if arguments.interactive {
        1
    } else {
        inputs.threads(work.threads)
    };
    let new_task = || SearchTask::new(arguments, &search, &reporter, fixer.as_ref());
    let stats = visit_files(jobs.files, inputs.read, threads, new_task, &mut tally);

    if tally.output.is_closed() {
        return Ok(Status::Success);
    }
    tally.summarise(inputs.read.language);
    if reporter.format == Format::Pretty && fixer.is_none() {
        tally.write_count("match", "matches", "No match");
    }
    if !arguments.output.quiet {
        tally.write_texts();
    }
    let Tally { output, counts, .. } = tally;
    output.close()?;
    if !arguments.output.quiet {
        advise(query, &counts, console);
    }
    if work.stats {
        stopwatch.show(&stats, query.compiled_so_far(), &jobs.methods);
    }
    if let Some(fixer) = &fixer
        && !arguments.output.quiet
    {
        fixer.summarise();
    }
    // As with grep, a quiet search that found something has succeeded, whatever else failed.
    let has_hits = counts.hits > 0;
    if counts.has_failed() && !(stops_at_hit && has_hits) {
        return Ok(Status::Error);
    }
    let of_rewrite = fixer.and_then(|fixer| fixer.status(arguments.fail_if_left));
    Ok(of_rewrite.unwrap_or(Status::success_if(has_hits)))
}

fn fix_mode(arguments: &SearchArguments, format: Format) -> Option<FixMode> {
    if arguments.rewrite.is_none() {
        None
    } else if arguments.interactive {
        Some(FixMode::Ask)
    } else if arguments.update_all {
        Some(FixMode::Write)
    } else if matches!(format, Format::Pretty | Format::Line) {
        Some(FixMode::Diff)
    } else {
        Some(FixMode::Propose)
    }
}
