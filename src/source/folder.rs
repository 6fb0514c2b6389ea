//! Listing all that is below one folder, in path order.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use ignore::{DirEntry, WalkBuilder, WalkState};

use super::error::Problem;
use super::path::in_path_order;
use super::walk_options::{WalkBudget, WalkOptions};

/// A file, or a place with a problem.
pub struct ListedPath {
    pub path: PathBuf,
    /// Problems are rare and many paths are held at once, so this is boxed.
    pub problem: Option<Box<Problem>>,
}

impl ListedPath {
    fn with_problem(path: PathBuf, problem: Problem) -> Self {
        Self {
            path,
            problem: Some(Box::new(problem)),
        }
    }
}

pub fn list_folder(
    folder: PathBuf,
    options: &WalkOptions,
    budget: WalkBudget,
) -> Box<dyn Iterator<Item = ListedPath> + Send + '_> {
    let mut builder = WalkBuilder::new(&folder);
    builder
        .standard_filters(!options.no_ignore)
        .hidden(!options.hidden)
        .follow_links(options.follow)
        .overrides(options.globs.clone());
    let convert = move |entry| match entry {
        Ok(entry) => of_entry(entry, options),
        Err(error) => Some(of_error(error, &folder)),
    };
    if budget.threads > 1
        && let Some(all) = list_in_parallel(&mut builder, budget, &convert)
    {
        return Box::new(all.into_iter());
    }
    builder.sort_by_file_path(|one, other| one.as_os_str().cmp(other.as_os_str()));
    Box::new(builder.build().filter_map(convert))
}

/// Gives up, with none, if the folder has more files than may be held.
fn list_in_parallel(
    builder: &mut WalkBuilder,
    budget: WalkBudget,
    convert: &(impl Fn(Result<DirEntry, ignore::Error>) -> Option<ListedPath> + Sync),
) -> Option<Vec<ListedPath>> {
    let (sender, receiver) = mpsc::channel();
    let held = AtomicUsize::new(0);
    let visit = |entry| {
        let Some(listed) = convert(entry) else {
            return WalkState::Continue;
        };
        // The receiver outlives the walk, so sending cannot fail.
        let _ = sender.send(listed);
        if held.fetch_add(1, Ordering::Relaxed) < budget.most_held {
            WalkState::Continue
        } else {
            WalkState::Quit
        }
    };
    let walker = builder.threads(budget.threads).build_parallel();
    walker.run(|| Box::new(visit));
    if held.into_inner() > budget.most_held {
        return None;
    }
    let mut all: Vec<ListedPath> = receiver.try_iter().collect();
    all.sort_by(|one, other| in_path_order(&one.path, &other.path));
    Some(all)
}

/// Folders are not listed. Links and special files are listed, with a problem, only if they are
/// named like source, since only then could the user miss them.
fn of_entry(entry: DirEntry, options: &WalkOptions) -> Option<ListedPath> {
    let file_type = entry.file_type()?;
    let problem = if let Some(error) = entry.error() {
        Some(Problem::IgnoreFile(Box::new(error.clone())))
    } else if file_type.is_file() {
        None
    } else if file_type.is_dir() || !options.looks_like_source(entry.path()) {
        return None;
    } else if file_type.is_symlink() {
        Some(Problem::Link)
    } else {
        Some(Problem::NotRegular)
    };
    Some(ListedPath {
        path: entry.into_path(),
        problem: problem.map(Box::new),
    })
}

/// Unwraps an error of the walker down to its cause. It belongs to the innermost path that it
/// names, or else to the folder.
fn of_error(mut error: ignore::Error, folder: &Path) -> ListedPath {
    let mut place = folder.to_owned();
    loop {
        match error {
            ignore::Error::WithDepth { err, .. } => error = *err,
            ignore::Error::WithPath { path, err } => {
                place = path;
                error = *err;
            }
            ignore::Error::Loop { ancestor, child } => {
                return ListedPath::with_problem(child, Problem::LinkLoop { ancestor });
            }
            ignore::Error::Io(cause) => {
                return ListedPath::with_problem(place, Problem::Walk(cause));
            }
            other => {
                return ListedPath::with_problem(place, Problem::IgnoreFile(Box::new(other)));
            }
        }
    }
}
