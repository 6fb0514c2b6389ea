//! From the paths that the user gave to files, in path order, each once.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use ignore::overrides::Override;
use ignore::{DirEntry, WalkBuilder};

use super::{FileError, Problem};
use crate::syntax::Language;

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
        Self { path, is_named: false, assigned: None, stream: None }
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
        let numbers =
            text.split_once('/').and_then(|(number, count)| Some((number.parse::<u64>().ok()?, count.parse().ok()?)));
        let valid = numbers.filter(|&(number, count)| (1..=count).contains(&number));
        valid
            .map(|(number, count)| Self { index: number - 1, count })
            .ok_or("write K/N with K from 1 to N, such as 2/3")
    }
}

impl Shard {
    /// FNV-1a, because the parts must not change with a library's version.
    pub fn holds(self, path: &Path) -> bool {
        let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
        let bytes = names.flat_map(|name| name.as_os_str().as_encoded_bytes().iter().chain(b"/"));
        let hash =
            bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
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
        Self { globs: Override::empty(), hidden: false, no_ignore: false, follow: false, shard: None, language: None }
    }
}

type Found = Result<Input, FileError>;

/// Each root says whether it was named on the command line. The empty path is the working directory.
pub fn walk(
    mut roots: Vec<(PathBuf, bool)>,
    options: &WalkOptions,
    threads: usize,
) -> impl Iterator<Item = Found> + Send {
    roots.sort_by(|one, other| comparable(&one.0).cmp(comparable(&other.0)).then(other.1.cmp(&one.1)));
    let mut roots = roots.into_iter().peekable();
    let groups = std::iter::from_fn(move || {
        let outer = roots.next()?;
        let is_inside = |inner: &Path| {
            comparable(inner).starts_with(comparable(&outer.0)) && inner.is_absolute() == outer.0.is_absolute()
        };
        let inner: Vec<_> = std::iter::from_fn(|| roots.next_if(|(path, _)| is_inside(path))).collect();
        Some((outer, inner))
    });
    groups
        .flat_map(move |(outer, inner)| -> Box<dyn Iterator<Item = (Found, bool)> + Send> {
            if inner.is_empty() {
                return below(outer, options, threads);
            }
            // A root inside another may add files that ignore rules hide from the outer one.
            let mut all: Vec<_> =
                inner.into_iter().chain([outer]).flat_map(|root| below(root, options, threads)).collect();
            all.sort_by(|one, other| comparable(path_of(&one.0)).cmp(comparable(path_of(&other.0))));
            all.dedup_by(|one, other| comparable(path_of(&one.0)) == comparable(path_of(&other.0)));
            Box::new(all.into_iter())
        })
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
    found.as_ref().map_or_else(|error| &error.path, |input| &input.path)
}

/// What is at or below a root, and whether it is in this shard.
fn below(
    (root, is_named): (PathBuf, bool),
    options: &WalkOptions,
    threads: usize,
) -> Box<dyn Iterator<Item = (Found, bool)> + Send + '_> {
    let is_implicit = root.as_os_str().is_empty();
    let start = if is_implicit { PathBuf::from(".") } else { root };
    let in_shard = |path: &Path| options.shard.is_none_or(|shard| shard.holds(path));
    let single = |found: Found, is_in_shard| Box::new(std::iter::once((found, is_in_shard)));
    match fs::metadata(&start) {
        Err(error) => return single(Err(FileError::new(&start, error)), true),
        Ok(metadata) if metadata.is_file() => {
            let is_in_shard = in_shard(Path::new(start.file_name().unwrap_or_default()));
            return single(Ok(Input { is_named, ..Input::found(start) }), is_in_shard);
        }
        Ok(metadata) if !metadata.is_dir() => return single(Err(FileError::new(&start, Problem::NotRegular)), true),
        Ok(_) => {}
    }
    let mut builder = WalkBuilder::new(&start);
    builder
        .standard_filters(!options.no_ignore)
        .hidden(!options.hidden)
        .follow_links(options.follow)
        .overrides(options.globs.clone());
    let shown = move |path: &Path| if is_implicit { comparable(path).to_owned() } else { path.to_owned() };
    Box::new(entries(builder, threads).filter_map(move |entry| match entry {
        Ok(entry) => {
            let found = examine(&entry, options)?.map(|()| Input::found(shown(entry.path())));
            let is_in_shard =
                options.shard.is_none() || in_shard(entry.path().strip_prefix(&start).unwrap_or(entry.path()));
            Some((found.map_err(|problem| FileError::new(&shown(entry.path()), problem)), is_in_shard))
        }
        Err(error) => {
            let (path, problem) = describe(error, &start);
            Some((Err(FileError::new(&shown(&path), problem)), true))
        }
    }))
}

type Entry = Result<DirEntry, ignore::Error>;

fn entries(mut builder: WalkBuilder, threads: usize) -> Box<dyn Iterator<Item = Entry> + Send> {
    if threads == 1 {
        return Box::new(builder.sort_by_file_path(|one, other| one.as_os_str().cmp(other.as_os_str())).build());
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    builder.threads(threads).build_parallel().run(|| {
        Box::new(|entry: Entry| {
            // With the separator before all other bytes, this is the order of components.
            let path = entry
                .as_ref()
                .map_or_else(|error| describe(error.clone(), Path::new("")).0, |entry| entry.path().to_owned());
            let mut key = path.into_os_string().into_encoded_bytes();
            key.iter_mut().filter(|byte| std::path::is_separator(char::from(**byte))).for_each(|byte| *byte = 0);
            let _ = sender.send((key, Box::new(entry)));
            ignore::WalkState::Continue
        })
    });
    let mut all: Vec<_> = receiver.try_iter().collect();
    all.sort_by(|one, other| one.0.cmp(&other.0));
    Box::new(all.into_iter().map(|(_, entry)| *entry))
}

/// None for what is not worth a word: folders, and odd files that are not named like source.
fn examine(entry: &DirEntry, options: &WalkOptions) -> Option<Result<(), Problem>> {
    let kind = entry.file_type()?;
    let looks_like_source =
        || Language::from_path(entry.path()).is_some_and(|shown| options.language.is_none_or(|only| only == shown));
    match entry.error() {
        Some(error) => Some(Err(Problem::IgnoreFile(error.to_string()))),
        None if kind.is_file() => Some(Ok(())),
        None if kind.is_dir() || !looks_like_source() => None,
        None => Some(Err(if kind.is_symlink() { Problem::Link } else { Problem::NotRegular })),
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
                return (child, Problem::Walk(format!("not followed: this link leads back to {}", ancestor.display())));
            }
            ignore::Error::Io(error) => {
                return (
                    place,
                    Problem::Walk(
                        std::error::Error::source(&error).map_or_else(|| error.to_string(), ToString::to_string),
                    ),
                );
            }
            other => return (place, Problem::IgnoreFile(other.to_string())),
        };
    }
}
