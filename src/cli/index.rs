//! `arbo index`, and the use of an index by other commands.

use std::io::{self, IsTerminal};
use std::path::Path;

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};
use rustc_hash::FxHashSet;

use super::args::{FileArguments, IndexArguments, WorkArguments};
use super::console::{Console, print};
use super::inputs::Inputs;
use super::{Refusal, Status};
use crate::driver::{FileJob, consult, on_threads};
use crate::index::{self, IndexError, Method, SegmentRecord, Stamp, Store};
use crate::language::Language;
use crate::report::{Message, printable};
use crate::rule::{Config, Suppressions};
use crate::search::CompiledPatterns;
use crate::source::{FileError, Input, Pace};

pub fn run(arguments: &IndexArguments, console: &Console) -> Result<Status, Refusal> {
    let named = arguments.folder.as_deref().unwrap_or(Path::new("."));
    let folder = named.canonicalize().and_then(|folder| {
        if folder.is_dir() {
            Ok(folder)
        } else {
            Err(io::ErrorKind::NotADirectory.into())
        }
    });
    let folder = folder.map_err(|error| {
        Message::error(
            FileError::new(named, error).to_string(),
            "Name a folder of source code.",
        )
    })?;
    let failed = |error: IndexError| {
        Message::error(
            format!("cannot use the index of {}: {error}", folder.display()),
            "ARBO_CACHE_DIR names the folder that indexes are kept in.",
        )
    };
    let own = Store::of(&folder).map_err(failed)?;
    let (text, status) = match Store::serving(&folder) {
        Some(store) if arguments.status => status(&store, arguments)?,
        _ if arguments.remove && own.folder.exists() => own
            .remove()
            .map(|()| {
                (
                    format!("Removed the index of {}.", folder.display()),
                    Status::Success,
                )
            })
            .map_err(|error| failed(error.into()))?,
        Some(store) if arguments.remove => (
            format!(
                "{} has no index of its own. That of {} serves it.",
                folder.display(),
                store.source.display()
            ),
            Status::Success,
        ),
        _ if arguments.status || arguments.remove => (
            format!("There is no index of {}.", folder.display()),
            if arguments.status {
                Status::Negative
            } else {
                Status::Success
            },
        ),
        _ => {
            let inputs = inputs(&folder, arguments)?;
            let bar = if io::stderr().is_terminal() {
                ProgressBar::no_length()
            } else {
                ProgressBar::hidden()
            };
            bar.set_style(
                ProgressStyle::with_template("indexing {wide_bar} {bytes}/{total_bytes}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            let progress = |bytes, total| {
                bar.set_length(total);
                bar.inc(bytes);
            };
            let options = index::Options {
                size_limit: inputs.read.size_limit,
                has_suppressions: Suppressions::may_be_in,
                progress: &progress,
            };
            let update = on_threads(inputs.threads(arguments.threads), || {
                index::update(&own, sources(&inputs, &folder), options)
            });
            bar.finish_and_clear();
            let update = update.map_err(failed)?;
            update
                .errors
                .iter()
                .for_each(|error| console.complain(error));
            let text = format!(
                "Indexed {}: {} files, {} of them parsed now, in {}.",
                folder.display(),
                update.files,
                update.parsed,
                size(&update.segments)
            );
            (
                text,
                if update.errors.iter().all(FileError::is_warning) {
                    Status::Success
                } else {
                    Status::Error
                },
            )
        }
    };
    print(
        text.lines()
            .map(|line| format!("{}\n", printable(line)))
            .collect::<String>()
            .as_bytes(),
    )
    .map(|()| status)
}

fn size(segments: &[SegmentRecord]) -> HumanBytes {
    HumanBytes(segments.iter().map(|record| record.bytes).sum())
}

fn inputs(folder: &Path, arguments: &IndexArguments) -> Result<Inputs, Refusal> {
    Inputs::new(
        vec![folder.to_owned()],
        &FileArguments::reaching(arguments.reach),
        None,
    )
}

fn sources(
    inputs: &Inputs,
    folder: &Path,
) -> impl Iterator<Item = Result<(Input, Language), FileError>> + Send {
    let config = Config::find(folder).unwrap_or_default();
    inputs.iter(Pace::streaming(1)).filter_map(move |input| {
        let input = input.map(|input| Input {
            assigned: config.language_of(&input.path),
            ..input
        });
        input
            .and_then(|input| Ok(input.language(None)?.map(|language| (input, language))))
            .transpose()
    })
}

fn status(store: &Store, arguments: &IndexArguments) -> Result<(String, Status), Refusal> {
    let checked = store.manifest().and_then(|manifest| {
        manifest
            .segments
            .iter()
            .try_for_each(|&record| store.segment(record).map(drop))
            .map(|()| manifest)
    });
    let manifest = match checked {
        Ok(manifest) => manifest,
        Err(error) => {
            return Ok((
                format!(
                    "The index of {} cannot be used: {error}. `arbo index` builds it again.",
                    store.source.display()
                ),
                Status::Negative,
            ));
        }
    };
    let known: FxHashSet<_> = manifest.entries.iter().map(|entry| entry.stamp).collect();
    let present: FxHashSet<_> = sources(&inputs(&store.source, arguments)?, &store.source)
        .flatten()
        .filter_map(|(input, _)| Stamp::of(&input.path).ok())
        .collect();
    let rows = [
        ("folder", store.source.display().to_string()),
        ("kept in", store.folder.display().to_string()),
        ("files", manifest.entries.len().to_string()),
        (
            "without a tree",
            manifest
                .entries
                .iter()
                .filter(|entry| entry.tree.is_none())
                .count()
                .to_string(),
        ),
        (
            "new or changed",
            present.difference(&known).count().to_string(),
        ),
        (
            "changed or gone",
            known.difference(&present).count().to_string(),
        ),
        ("size", size(&manifest.segments).to_string()),
        ("segments", manifest.segments.len().to_string()),
    ];
    Ok((
        rows.map(|(name, value)| format!("{:<17}{value}\n", format!("{name}:")))
            .concat(),
        Status::Success,
    ))
}

pub type Items<'a> = Box<dyn Iterator<Item = Result<FileJob, FileError>> + Send + 'a>;

/// The files to visit, each with its stored tree if an index has one, and how those were found.
pub fn items<'a, 'q>(
    inputs: &'a Inputs,
    choose: impl Fn(Input) -> Option<Input> + Send + 'a,
    work: &WorkArguments,
    compiled: impl Fn(Language) -> Option<&'q CompiledPatterns> + Sync + Send,
    console: &Console,
) -> (Items<'a>, Vec<Method>) {
    let stores = if work.no_index {
        Vec::new()
    } else {
        Store::serving_any(inputs.paths())
    };
    let threads = inputs.threads(work.threads);
    let chosen = inputs
        .iter(if stores.is_empty() {
            Pace::streaming(threads)
        } else {
            Pace::whole(threads)
        })
        .filter_map(move |input| input.map(&choose).transpose());
    if stores.is_empty() {
        return (
            Box::new(chosen.map(|input| input.map(FileJob::from))),
            Vec::new(),
        );
    }
    let all = chosen.collect();
    let consulted = on_threads(threads, || consult(&stores, all, inputs.read, compiled));
    for (store, error) in &consulted.problems {
        console.say(
            "warning",
            format!(
                "the index of {} is passed over: {error}. `arbo index` builds it again.",
                store.source.display()
            ),
        );
    }
    if consulted.problems.is_empty()
        && !inputs.goes_beyond_defaults()
        && consulted.stale >= 3
        && 5 * consulted.stale >= consulted.sources
    {
        let commands: Vec<_> = stores
            .iter()
            .map(|store| format!("`arbo index {}`", store.source.display()))
            .collect();
        console.say(
            "note",
            format!(
                "{} of {} files are not in the index as they are now. {} updates it.",
                consulted.stale,
                consulted.sources,
                commands.join(" or ")
            ),
        );
    }
    (Box::new(consulted.jobs.into_iter()), consulted.methods)
}
