//! From the paths that the user gave to files, in path order, each once.

use std::fs;
use std::iter;
use std::path::{Path, PathBuf};

use super::error::{FileError, Problem};
use super::folder::{ListedPath, list_folder};
use super::input::Input;
use super::path::without_dot;
use super::shard::Shard;
use super::walk_options::{WalkBudget, WalkOptions};

/// A file or a folder at which a walk begins.
#[derive(Clone, Debug)]
pub struct WalkRoot {
    /// The empty path is the working directory, whose files are then shown without `./`.
    pub path: PathBuf,
    pub is_named: bool,
}

impl WalkRoot {
    /// A path from the command line.
    pub fn named(path: PathBuf) -> Self {
        Self {
            path,
            is_named: true,
        }
    }

    /// A path from a list of files.
    pub fn listed(path: PathBuf) -> Self {
        Self {
            path,
            is_named: false,
        }
    }

    fn contains(&self, inner: &Self) -> bool {
        without_dot(&inner.path).starts_with(without_dot(&self.path))
            && inner.path.is_absolute() == self.path.is_absolute()
    }
}

/// A root, and the other roots that lie inside it.
struct NestedRoots {
    outer: WalkRoot,
    inner: Vec<WalkRoot>,
}

/// A file or a problem that a walk has come to.
struct WalkedPath {
    input: Result<Input, FileError>,
    /// A file can be in one shard as seen from one root, and in another from the next. So files are
    /// dropped only after one root has been chosen for each.
    is_in_shard: bool,
}

type WalkedPaths<'a> = Box<dyn Iterator<Item = WalkedPath> + Send + 'a>;

impl WalkedPath {
    fn comparable_path(&self) -> &Path {
        match &self.input {
            Ok(input) => without_dot(&input.path),
            Err(error) => without_dot(&error.path),
        }
    }
}

pub fn walk(
    roots: Vec<WalkRoot>,
    options: &WalkOptions,
    budget: WalkBudget,
) -> impl Iterator<Item = Result<Input, FileError>> + Send {
    nest(roots)
        .flat_map(move |nested| walk_nested(nested, options, budget))
        .filter(|walked| walked.is_in_shard)
        .map(|walked| walked.input)
}

/// The outermost roots in path order, each with those inside it.
fn nest(mut roots: Vec<WalkRoot>) -> impl Iterator<Item = NestedRoots> {
    roots.sort_by(|one, other| {
        let by_path = without_dot(&one.path).cmp(without_dot(&other.path));
        let named_first = other.is_named.cmp(&one.is_named);
        by_path.then(named_first)
    });
    let mut roots = roots.into_iter().peekable();
    iter::from_fn(move || {
        let outer = roots.next()?;
        let mut inner = Vec::new();
        while let Some(root) = roots.next_if(|root| outer.contains(root)) {
            inner.push(root);
        }
        Some(NestedRoots { outer, inner })
    })
}

fn walk_nested(nested: NestedRoots, options: &WalkOptions, budget: WalkBudget) -> WalkedPaths<'_> {
    if nested.inner.is_empty() {
        return walk_root(nested.outer, options, budget);
    }
    // A root inside another may add files that ignore rules hide from the outer one. The sort is
    // stable, so a file that both reach is kept as the inner root found it.
    let mut all = Vec::new();
    for root in nested.inner {
        all.extend(walk_root(root, options, budget));
    }
    all.extend(walk_root(nested.outer, options, budget));
    all.sort_by(|one, other| one.comparable_path().cmp(other.comparable_path()));
    all.dedup_by(|one, other| one.comparable_path() == other.comparable_path());
    Box::new(all.into_iter())
}

fn walk_root(root: WalkRoot, options: &WalkOptions, budget: WalkBudget) -> WalkedPaths<'_> {
    let is_implicit = root.path.as_os_str().is_empty();
    let path = if is_implicit { ".".into() } else { root.path };
    let only = match fs::metadata(&path) {
        Ok(metadata) if metadata.is_dir() => {
            let folder = RootFolder {
                path: path.clone(),
                is_implicit,
                shard: options.shard,
            };
            let listed = list_folder(path, options, budget);
            return Box::new(listed.map(move |listed| folder.walked(listed)));
        }
        Ok(metadata) if metadata.is_file() => {
            let mut input = Input::found(path);
            input.is_named = root.is_named;
            root_file(input, options.shard)
        }
        Ok(_) => unusable_root(FileError::new(&path, Problem::NotRegular)),
        Err(error) => unusable_root(FileError::new(&path, error)),
    };
    Box::new(iter::once(only))
}

/// A file that is a root has no path below a folder, so its name alone decides its shard.
fn root_file(input: Input, shard: Option<Shard>) -> WalkedPath {
    let name = Path::new(input.path.file_name().unwrap_or_default());
    WalkedPath {
        is_in_shard: shard.is_none_or(|shard| shard.holds(name)),
        input: Ok(input),
    }
}

/// Every shard reports it, since each may lack files because of it.
fn unusable_root(error: FileError) -> WalkedPath {
    WalkedPath {
        input: Err(error),
        is_in_shard: true,
    }
}

/// A root that is a folder.
struct RootFolder {
    path: PathBuf,
    /// Whether it is the working directory, which the user did not name.
    is_implicit: bool,
    shard: Option<Shard>,
}

impl RootFolder {
    fn walked(&self, listed: ListedPath) -> WalkedPath {
        let is_in_shard = self.is_in_shard(&listed);
        let path = if self.is_implicit {
            without_dot(&listed.path).to_owned()
        } else {
            listed.path
        };
        let input = match listed.problem {
            None => Ok(Input::found(path)),
            Some(problem) => Err(FileError {
                path,
                problem: *problem,
            }),
        };
        WalkedPath { input, is_in_shard }
    }

    fn is_in_shard(&self, listed: &ListedPath) -> bool {
        let Some(shard) = self.shard else {
            return true;
        };
        // A problem of the walk itself may hide files of any shard, so all of them report it.
        if let Some(Problem::Walk(_) | Problem::LinkLoop { .. } | Problem::IgnoreFile(_)) =
            listed.problem.as_deref()
        {
            return true;
        }
        shard.holds(listed.path.strip_prefix(&self.path).unwrap_or(&listed.path))
    }
}
