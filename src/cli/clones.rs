//! `arbo clones`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::args::{ClonesArguments, OutputArguments};
use super::console::Console;
use super::inputs::Inputs;
use super::tally::{self, Tally, Visit};
use super::{Refusal, Status};
use crate::clones::{self, Digest, Digester, Options};
use crate::driver::{FileTask, visit_files};
use crate::language::Language;
use crate::report::{ClonesReport, Format, Message, RunSummary, write_stats};
use crate::search::{Indexed, Stats, Stored, StoredAnswer, linearise, load_concrete, timed};
use crate::source::{Problem, SourceFile};
use crate::syntax::{Parser, Syntax};

pub fn run(arguments: ClonesArguments, console: &Console) -> Result<Status, Refusal> {
    let started = Instant::now();
    let ClonesArguments {
        paths,
        lang,
        min_nodes,
        renamed,
        files,
        format,
        work,
    } = arguments;
    let reporter = tally::reporter(
        &OutputArguments {
            format,
            ..OutputArguments::default()
        },
        false,
        console,
    );
    if reporter.format == Format::Github {
        return Err(Message::error(
            "clones have no `github` format",
            "Use --format sarif, which GitHub can take in.",
        ));
    }
    let (inputs, options) = (
        Inputs::new(paths, &files, lang)?,
        Options { min_nodes, renamed },
    );
    let (digester, digested) = (Digester::new(options), Mutex::new(Vec::new()));
    let new_task = || Task {
        digester: &digester,
        digested: &digested,
        parsers: Vec::new(),
        stats: Stats::default(),
    };
    let mut tally = Tally::new(console, ClonesReport::frame(&reporter), None);
    let (items, methods) = super::index::items(&inputs, Some, &work, |_| None, console);
    let mut stats = visit_files(
        items,
        inputs.read,
        inputs.threads(work.threads),
        new_task,
        &mut tally,
    );
    let mut digested = digested
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    digested.sort_by(|one: &Digested, other| one.1.path.cmp(&other.1.path));
    // A file is no copy of a link to it.
    let mut seen = HashSet::new();
    let (files, digests): (Vec<_>, Vec<_>) = digested
        .into_iter()
        .filter_map(|(real, file, digest)| {
            real.is_none_or(|real| seen.insert(real))
                .then_some((file, digest))
        })
        .unzip();
    let groups = timed(&mut stats.matching, || clones::find(&digests, options));
    drop(digests);
    let (report, mut output) = (ClonesReport::new(&reporter, &files), tally.output);
    let _ = timed(&mut stats.reporting, || {
        groups.iter().enumerate().try_for_each(|(index, group)| {
            output.end_file();
            output.write(&report.group(index + 1, group))
        })
    });
    let is_closed = output.is_closed();
    output.close()?;
    if groups.is_empty() && reporter.format == Format::Pretty {
        console.say(
            "note",
            format!("no code of {min_nodes} nodes or more is repeated; --min-nodes sets that size"),
        );
    }
    if work.stats && !is_closed {
        stats.reported = groups.len() as u64;
        let engines = tally::engines(std::iter::empty(), &methods).0;
        let summary = RunSummary {
            engines: &engines,
            automaton_states: 0,
            compiling: Duration::ZERO,
            elapsed: started.elapsed(),
        };
        let _ = write_stats(&stats, &summary, &mut io::stderr());
    }
    Ok(match groups.is_empty() {
        _ if tally.counts.has_failed() => Status::Error,
        true => Status::Negative,
        false => Status::Success,
    })
}

/// With its real path first.
type Digested = (Option<PathBuf>, SourceFile, Digest);

struct Task<'a> {
    digester: &'a Digester,
    digested: &'a Mutex<Vec<Digested>>,
    /// By language.
    parsers: Vec<Option<(Parser, Syntax)>>,
    stats: Stats,
}

impl FileTask for Task<'_> {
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
        let (language, code) = (file.language, file.source.code());
        self.parsers.resize_with(Language::ALL.len(), || None);
        let (parser, syntax) = self.parsers[language as usize].get_or_insert_with(|| {
            (
                Parser::new(language),
                Syntax::new(language, Arc::new(language.alphabet())),
            )
        });
        load_concrete(parser, syntax, &code, indexed.trees(), &mut self.stats)
            .and_then(|()| linearise(parser, syntax, &code, &mut self.stats))?;
        let digest = timed(&mut self.stats.matching, || {
            self.digester.digest(syntax, &code)
        });
        let kept = (
            file.path.canonicalize().ok().filter(|_| !file.is_stream),
            file.clone(),
            digest,
        );
        self.digested
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(kept);
        Ok(Visit::default())
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.stats
    }
}
