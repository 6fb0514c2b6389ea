//! `arbo clones`.

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crate::cli::args::{ClonesArguments, OutputArguments};
use crate::cli::console::Console;
use crate::cli::inputs::Inputs;
use crate::cli::jobs::jobs;
use crate::cli::output;
use crate::cli::stats::Stopwatch;
use crate::cli::status::{CommandResult, Status};
use crate::cli::tally::{Tally, Visit};
use crate::clones::{self, CloneOptions, Digest, Digester};
use crate::driver::{FileTask, visit_files};
use crate::language::Language;
use crate::report::{ClonesReport, Format, Message};
use crate::search::{Indexed, Stats, Stored, StoredAnswer, linearise, load_concrete, timed};
use crate::source::{Problem, SourceFile};
use crate::syntax::{Parser, Syntax};

pub fn run(arguments: ClonesArguments, console: &Console) -> CommandResult {
    let stopwatch = Stopwatch::start();
    let output_arguments = OutputArguments {
        format: arguments.format,
        ..OutputArguments::default()
    };
    let reporter = output::reporter(&output_arguments, false, console);
    if reporter.format == Format::Github {
        return Err(Message::error(
            "clones have no `github` format",
            "Use --format sarif, which GitHub can take in.",
        ));
    }
    let inputs = Inputs::new(arguments.paths, &arguments.files, arguments.lang)?;
    let options = CloneOptions {
        min_nodes: arguments.min_nodes,
        renamed: arguments.renamed,
    };
    let digester = Digester::new(options);
    let digested = Mutex::new(Vec::new());
    let new_task = || DigestTask::new(&digester, &digested);
    let mut tally = Tally::new(console, ClonesReport::frame(&reporter), None);
    let jobs = jobs(&inputs, Some, &arguments.work, |_| None, console);
    let threads = inputs.threads(arguments.work.threads);
    let mut stats = visit_files(jobs.files, inputs.read, threads, new_task, &mut tally);

    let digested = digested.into_inner();
    let (files, digests) = distinct_files(digested.unwrap_or_else(PoisonError::into_inner));
    let groups = timed(&mut stats.matching, || clones::find(&digests, options));
    drop(digests);
    let report = ClonesReport::new(&reporter, &files);
    let mut output = tally.output;
    timed(&mut stats.reporting, || {
        for (index, group) in groups.iter().enumerate() {
            output.end_file();
            if output.write(&report.group(index + 1, group)).is_break() {
                break;
            }
        }
    });
    let is_closed = output.is_closed();
    output.close()?;

    if groups.is_empty() && reporter.format == Format::Pretty {
        let size = options.min_nodes;
        console.say(
            "note",
            format!("no code of {size} nodes or more is repeated; --min-nodes sets that size"),
        );
    }
    if arguments.work.stats && !is_closed {
        stats.reported = groups.len() as u64;
        stopwatch.show(&stats, std::iter::empty(), &jobs.methods);
    }
    if tally.counts.has_failed() {
        return Ok(Status::Error);
    }
    Ok(Status::success_if(!groups.is_empty()))
}

struct DigestedFile {
    /// Standard input has none.
    real_path: Option<PathBuf>,
    file: SourceFile,
    digest: Digest,
}

/// The files in path order, and their digests. A file is no copy of a link to it, so each counts once.
fn distinct_files(mut all: Vec<DigestedFile>) -> (Vec<SourceFile>, Vec<Digest>) {
    all.sort_by(|one, other| one.file.path.cmp(&other.file.path));
    let mut seen = HashSet::new();
    let mut files = Vec::new();
    let mut digests = Vec::new();
    for one in all {
        if one.real_path.is_none_or(|real| seen.insert(real)) {
            files.push(one.file);
            digests.push(one.digest);
        }
    }
    (files, digests)
}

struct DigestTask<'a> {
    digester: &'a Digester,
    digested: &'a Mutex<Vec<DigestedFile>>,
    /// By language, once it has been needed.
    parsers: Vec<Option<(Parser, Syntax)>>,
    stats: Stats,
}

impl<'a> DigestTask<'a> {
    fn new(digester: &'a Digester, digested: &'a Mutex<Vec<DigestedFile>>) -> Self {
        Self {
            digester,
            digested,
            parsers: Language::ALL.iter().map(|_| None).collect(),
            stats: Stats::default(),
        }
    }
}

impl FileTask for DigestTask<'_> {
    type Result = Visit;
    type Matches = ();

    fn wants(&self, _: Language) -> bool {
        true
    }

    fn consult(&mut self, _: Language, _: &Stored) -> StoredAnswer<()> {
        StoredAnswer::Unknown
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, ()>,
        _: &mut dyn Write,
    ) -> Result<Visit, Problem> {
        let language = file.language;
        let code = file.source.code();
        let (parser, syntax) = self.parsers[language as usize].get_or_insert_with(|| {
            let syntax = Syntax::new(language, Arc::new(language.alphabet()));
            (Parser::new(language), syntax)
        });
        let stats = &mut self.stats;
        load_concrete(parser, syntax, &code, indexed.trees(), stats)?;
        linearise(parser, syntax, &code, stats)?;
        let real_path = if file.is_stream {
            None
        } else {
            file.path.canonicalize().ok()
        };
        let digested = DigestedFile {
            real_path,
            file: file.clone(),
            digest: timed(&mut stats.matching, || self.digester.digest(syntax, &code)),
        };
        let mut all = self.digested.lock().unwrap_or_else(PoisonError::into_inner);
        all.push(digested);
        Ok(Visit::default())
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.stats
    }
}
