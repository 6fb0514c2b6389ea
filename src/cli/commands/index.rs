//! `arbo index`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};
use rustc_hash::FxHashSet;

use crate::cli::args::{FileArguments, IndexArguments};
use crate::cli::console::Console;
use crate::cli::inputs::Inputs;
use crate::cli::output::print;
use crate::cli::status::{CommandResult, Status};
use crate::driver::on_threads;
use crate::index::{self, IndexError, Manifest, SegmentRecord, Stamp, Store};
use crate::language::Language;
use crate::report::{Message, printable};
use crate::rule::{Config, Suppressions};
use crate::source::{FileError, Input, WalkBudget};

pub fn run(arguments: &IndexArguments, console: &Console) -> CommandResult {
    let folder = real_folder(arguments.folder.as_deref().unwrap_or(Path::new(".")))?;
    let own = Store::of(&folder).map_err(|error| unusable(&folder, &error))?;
    if arguments.status {
        status(&folder, arguments)
    } else if arguments.remove {
        remove(&own, &folder)
    } else {
        update(&own, &folder, arguments, console)
    }
}

fn real_folder(named: &Path) -> Result<PathBuf, Message> {
    let error = match named.canonicalize() {
        Ok(folder) if folder.is_dir() => return Ok(folder),
        Ok(_) => io::ErrorKind::NotADirectory.into(),
        Err(error) => error,
    };
    Err(Message::error(
        FileError::new(named, error).to_string(),
        "Name a folder of source code.",
    ))
}

fn unusable(folder: &Path, error: &IndexError) -> Message {
    Message::error(
        format!("cannot use the index of {}: {error}", folder.display()),
        "ARBO_CACHE_DIR names the folder that indexes are kept in.",
    )
}

/// Prints the command's answer, and ends with `status`.
fn answer(text: &str, status: Status) -> CommandResult {
    let mut lines = String::new();
    for line in text.lines() {
        lines += &printable(line);
        lines.push('\n');
    }
    print(lines)?;
    Ok(status)
}

fn no_index(folder: &Path) -> String {
    format!("There is no index of {}.", folder.display())
}

fn remove(own: &Store, folder: &Path) -> CommandResult {
    let name = folder.display();
    let text = if own.folder.exists() {
        own.remove()
            .map_err(|error| unusable(folder, &error.into()))?;
        format!("Removed the index of {name}.")
    } else if let Some(outer) = Store::serving(folder) {
        let outer = outer.source.display();
        format!("{name} has no index of its own. That of {outer} serves it.")
    } else {
        no_index(folder)
    };
    answer(&text, Status::Success)
}

fn update(
    own: &Store,
    folder: &Path,
    arguments: &IndexArguments,
    console: &Console,
) -> CommandResult {
    let inputs = inputs(folder, arguments)?;
    let bar = progress_bar();
    let options = index::UpdateOptions {
        size_limit: inputs.read.size_limit,
        has_suppressions: Suppressions::may_be_in,
        progress: &|bytes, total| {
            bar.set_length(total);
            bar.inc(bytes);
        },
    };
    let update = on_threads(inputs.threads(arguments.threads), || {
        index::update(own, sources(&inputs, folder), options)
    });
    bar.finish_and_clear();
    let update = update.map_err(|error| unusable(folder, &error))?;
    let mut status = Status::Success;
    for error in &update.errors {
        console.complain(error);
        if !error.is_warning() {
            status = Status::Error;
        }
    }
    let text = format!(
        "Indexed {}: {} files, {} of them parsed now, in {}.",
        folder.display(),
        update.files,
        update.parsed,
        size(&update.segments)
    );
    answer(&text, status)
}

fn progress_bar() -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("indexing {wide_bar} {bytes}/{total_bytes}");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn status(folder: &Path, arguments: &IndexArguments) -> CommandResult {
    let Some(store) = Store::serving(folder) else {
        return answer(&no_index(folder), Status::Negative);
    };
    let source = store.source.display();
    let manifest = match checked_manifest(&store) {
        Ok(manifest) => manifest,
        Err(error) => {
            let text = format!(
                "The index of {source} cannot be used: {error}. `arbo index` builds it again."
            );
            return answer(&text, Status::Negative);
        }
    };
    let entries = &manifest.entries;
    let known: FxHashSet<_> = entries.iter().map(|entry| entry.stamp).collect();
    let mut present = FxHashSet::default();
    for (input, _) in sources(&inputs(&store.source, arguments)?, &store.source).flatten() {
        present.extend(Stamp::of(&input.path));
    }
    let without_tree = entries.iter().filter(|entry| entry.tree.is_none()).count();
    let rows: [(&str, &dyn std::fmt::Display); 8] = [
        ("folder:", &source),
        ("kept in:", &store.folder.display()),
        ("files:", &entries.len()),
        ("without a tree:", &without_tree),
        ("new or changed:", &present.difference(&known).count()),
        ("changed or gone:", &known.difference(&present).count()),
        ("size:", &size(&manifest.segments)),
        ("segments:", &manifest.segments.len()),
    ];
    let lines = rows.map(|(name, value)| format!("{name:<17}{value}\n"));
    answer(&lines.concat(), Status::Success)
}

/// The manifest, if every segment can be read too.
fn checked_manifest(store: &Store) -> Result<Manifest, IndexError> {
    let manifest = store.manifest()?;
    for &record in &manifest.segments {
        store.segment(record)?;
    }
    Ok(manifest)
}

fn size(segments: &[SegmentRecord]) -> HumanBytes {
    HumanBytes(segments.iter().map(|record| record.bytes).sum())
}

fn inputs(folder: &Path, arguments: &IndexArguments) -> Result<Inputs, Message> {
    let files = FileArguments::reaching(arguments.reach);
    Inputs::new(vec![folder.to_owned()], &files, None)
}

/// The source files, each in the language that a scan would give it.
fn sources(
    inputs: &Inputs,
    folder: &Path,
) -> impl Iterator<Item = Result<(Input, Language), FileError>> + Send {
    let config = Config::find(folder).unwrap_or_default();
    let with_language = move |input: Result<Input, FileError>| {
        let mut input = input?;
        input.assigned = config.language_of(&input.path);
        let language = input.language(None)?;
        Ok(language.map(|language| (input, language)))
    };
    let all = inputs.iter(WalkBudget::streaming(1));
    all.map(with_language).filter_map(Result::transpose)
}
