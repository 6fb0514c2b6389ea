//! From the paths that the user gave to files, in path order, each once.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use ignore::overrides::Override;
use ignore::{DirEntry, WalkBuilder, WalkState};

use super::{FileError, Problem};
use crate::language::Language;

/// Something to read.
#[derive(Debug)]
pub struct Input {
    pub path: PathBuf,
    /// Whether the user named this very file on the command line.
    pub is_named: bool,
    /// The language that the configuration gives it.
    pub assigned: Option<Language>,
    /// The bytes, if they came from standard input.
    pub stream: Option<Vec<u8>>,
}

impl Input {
    /// A file that the user did not name.
    pub fn found(path: PathBuf) -> Self {
        Self {
            path,
            is_named: false,
            assigned: None,
            stream: None,
        }
    }
}

/// One of several parts of the files. A file's part depends only on its path below the folder
/// that was named, so it is the same on every machine.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse::<u64>().ok()?, count.parse().ok()?)));
        let valid = numbers.filter(|&(number, count)| (1..=count).contains(&number));
        valid
            .map(|(number, count)| Self {
                index: number - 1,
                count,
            })
            .ok_or("write K/N with K from 1 to N, such as 2/3")
    }
}

impl Shard {
    /// FNV-1a, because the parts must not change with a library's version.
    pub fn holds(self, path: &Path) -> bool {
        let names = path
            .components()
            .filter(|part| matches!(part, Component::Normal(_)));
        let bytes = names.flat_map(|name| name.as_os_str().as_encoded_bytes().iter().chain(b"/"));
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        (hash ^ hash >> 32) % self.count == self.index
    }
}

#[derive(Clone, Debug)]
pub struct WalkOptions {
    pub globs: Override,
    pub hidden: bool,
    pub no_ignore: bool,
    pub follow: bool,
    pub shard: Option<Shard>,
    pub language: Option<Language>,
}

impl Default for WalkOptions {
    fn default() -> Self {
        Self {
            globs: Override::empty(),
            hidden: false,
            no_ignore: false,
            follow: false,
            shard: None,
            language: None,
        }
    }
}

/// Threads find files in no order, so these must all be held before the first can be given out.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    threads: usize,
    /// A folder with more files than this is walked again, on one thread and only as far as needed.
    most_held: usize,
}

impl Pace {
    /// For work that begins with the first file, in memory that does not grow with the folder.
    pub fn streaming(threads: usize) -> Self {
        Self {
            threads,
            most_held: 40_000,
        }
    }

    /// For work that needs the whole list anyway.
    pub fn whole(threads: usize) -> Self {
        Self {
            threads,
            most_held: usize::MAX,
        }
    }
}

type Found = Result<Input, FileError>;

/// Each root says whether it was named on the command line. The empty path is the working directory.
pub fn walk(
    mut roots: Vec<(PathBuf, bool)>,
    options: &WalkOptions,
    pace: Pace,
) -> impl Iterator<Item = Found> + Send {
    roots.sort_by(|one, other| {
        comparable(&one.0)
            .cmp(comparable(&other.0))
            .then(other.1.cmp(&one.1))
    });
    let mut roots = roots.into_iter().peekable();
    let groups = std::iter::from_fn(move || {
        let outer = roots.next()?;
        let is_inside = |inner: &Path| {
            comparable(inner).starts_with(comparable(&outer.0))
                && inner.is_absolute() == outer.0.is_absolute()
        };
        let inner: Vec<_> =
            std::iter::from_fn(|| roots.next_if(|(path, _)| is_inside(path))).collect();
        Some((outer, inner))
    });
    groups
        .flat_map(
            move |(outer, inner)| -> Box<dyn Iterator<Item = (Found, bool)> + Send> {
                if inner.is_empty() {
                    return below(outer, options, pace);
                }
                // A root inside another may add files that ignore rules hide from the outer one.
                let mut all: Vec<_> = inner
                    .into_iter()
                    .chain([outer])
                    .flat_map(|root| below(root, options, pace))
                    .collect();
                all.sort_by(|one, other| {
                    comparable(path_of(&one.0)).cmp(comparable(path_of(&other.0)))
                });
                all.dedup_by(|one, other| {
                    comparable(path_of(&one.0)) == comparable(path_of(&other.0))
                });
                Box::new(all.into_iter())
            },
        )
        .filter_map(|(found, is_in_shard)| is_in_shard.then_some(found))
}

#[cfg(unix)]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

fn comparable(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

fn path_of(found: &Found) -> &Path {
    found
        .as_ref()
        .map_or_else(|error| &error.path, |input| &input.path)
}

/// What is at or below a root, and whether it is in this shard.
fn below(
    (root, is_named): (PathBuf, bool),
    options: &WalkOptions,
    pace: Pace,
) -> Box<dyn Iterator<Item = (Found, bool)> + Send + '_> {
    let is_implicit = root.as_os_str().is_empty();
    let start = if is_implicit {
        PathBuf::from(".")
    } else {
        root
    };
    let in_shard = |path: &Path| options.shard.is_none_or(|shard| shard.holds(path));
    let single = |found: Found, is_in_shard| Box::new(std::iter::once((found, is_in_shard)));
    match fs::metadata(&start) {
        Err(error) => return single(Err(FileError::new(&start, error)), true),
        Ok(metadata) if metadata.is_file() => {
            let is_in_shard = in_shard(Path::new(start.file_name().unwrap_or_default()));
            return single(
                Ok(Input {
                    is_named,
                    ..Input::found(start)
                }),
                is_in_shard,
            );
        }
        Ok(metadata) if !metadata.is_dir() => {
            return single(Err(FileError::new(&start, Problem::NotRegular)), true);
        }
        Ok(_) => {}
    }
    let mut builder = WalkBuilder::new(&start);
    builder
        .standard_filters(!options.no_ignore)
        .hidden(!options.hidden)
        .follow_links(options.follow)
        .overrides(options.globs.clone());
    let shown = move |path: PathBuf| {
        if is_implicit {
            comparable(&path).to_owned()
        } else {
            path
        }
    };
    Box::new(
        entries(builder, start.clone(), options, pace).map(move |(path, problem)| {
            let is_everyones = matches!(
                problem.as_deref(),
                Some(Problem::Walk(_) | Problem::IgnoreFile(_))
            );
            let is_in_shard = options.shard.is_none()
                || is_everyones
                || in_shard(path.strip_prefix(&start).unwrap_or(&path));
            let path = shown(path);
            (
                match problem {
                    None => Ok(Input::found(path)),
                    Some(problem) => Err(FileError {
                        path,
                        problem: *problem,
                    }),
                },
                is_in_shard,
            )
        }),
    )
}

/// A file, or a place with a problem.
type Entry = (PathBuf, Option<Box<Problem>>);

fn entries(
    mut builder: WalkBuilder,
    root: PathBuf,
    options: &WalkOptions,
    pace: Pace,
) -> Box<dyn Iterator<Item = Entry> + Send + '_> {
    let convert = move |entry: Result<DirEntry, ignore::Error>| match entry {
        Ok(entry) => {
            examine(&entry, options).map(|result| (entry.into_path(), result.err().map(Box::new)))
        }
        Err(error) => {
            Some(describe(error, &root)).map(|(path, problem)| (path, Some(Box::new(problem))))
        }
    };
    if pace.threads > 1 {
        let ((sender, receiver), count) = (std::sync::mpsc::channel(), AtomicUsize::new(0));
        builder.threads(pace.threads).build_parallel().run(|| {
            Box::new(|entry| {
                let is_sent = convert(entry).is_some_and(|entry| sender.send(entry).is_ok());
                if is_sent && count.fetch_add(1, Ordering::Relaxed) >= pace.most_held {
                    WalkState::Quit
                } else {
                    WalkState::Continue
                }
            })
        });
        if count.into_inner() <= pace.most_held {
            let mut all: Vec<Entry> = receiver.try_iter().collect();
            all.sort_by(|one, other| in_path_order(&one.0, &other.0));
            return Box::new(all.into_iter());
        }
    }
    Box::new(
        builder
            .sort_by_file_path(|one, other| one.as_os_str().cmp(other.as_os_str()))
            .build()
            .filter_map(convert),
    )
}

/// The order of `Path::cmp` for paths below one root, without taking them apart.
fn in_path_order(one: &Path, other: &Path) -> std::cmp::Ordering {
    let [one, other] = [one, other].map(|path| path.as_os_str().as_encoded_bytes());
    let words = one
        .as_chunks::<8>()
        .0
        .iter()
        .zip(other.as_chunks::<8>().0)
        .take_while(|(one, other)| one == other)
        .count();
    let key = |&byte: &u8| {
        if std::path::is_separator(char::from(byte)) {
            0
        } else {
            byte
        }
    };
    one[8 * words..]
        .iter()
        .map(key)
        .cmp(other[8 * words..].iter().map(key))
}

/// None for what is not worth a word: folders, and odd files that are not named like source.
fn examine(entry: &DirEntry, options: &WalkOptions) -> Option<Result<(), Problem>> {
    let kind = entry.file_type()?;
    let looks_like_source = || {
        Language::from_path(entry.path())
            .is_some_and(|shown| options.language.is_none_or(|only| only.includes(shown)))
    };
    match entry.error() {
        Some(error) => Some(Err(Problem::IgnoreFile(error.to_string()))),
        None if kind.is_file() => Some(Ok(())),
        None if kind.is_dir() || !looks_like_source() => None,
        None => Some(Err(if kind.is_symlink() {
            Problem::Link
        } else {
            Problem::NotRegular
        })),
    }
}

fn describe(mut error: ignore::Error, root: &Path) -> (PathBuf, Problem) {
    let mut place = root.to_owned();
    loop {
        error = match error {
            ignore::Error::WithDepth { err, .. } => *err,
            ignore::Error::WithPath { path, err } => {
                place = path;
                *err
            }
            ignore::Error::Loop { ancestor, child } => {
                return (
                    child,
                    Problem::Walk(format!(
                        "not followed: this link leads back to {}",
                        ancestor.display()
                    )),
                );
            }
            ignore::Error::Io(error) => {
                return (
                    place,
                    Problem::Walk(
                        std::error::Error::source(&error)
                            .map_or_else(|| error.to_string(), ToString::to_string),
                    ),
                );
            }
            other => return (place, Problem::IgnoreFile(other.to_string())),
        };
    }
}
