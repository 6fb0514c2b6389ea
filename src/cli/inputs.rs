//! From paths and flags to the files to read.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::overrides::{Override, OverrideBuilder};

use super::args::FileArguments;
use crate::driver::default_threads;
use crate::language::Language;
use crate::report::Message;
use crate::source::{
    FileError, Input, ReadOptions, Source, WalkBudget, WalkOptions, WalkRoot, path_from_bytes, walk,
};

pub struct Inputs {
    /// The name of standard input, if it is one of the files.
    stream: Option<PathBuf>,
    roots: Vec<WalkRoot>,
    walk: WalkOptions,
    pub read: ReadOptions,
}

impl Inputs {
    pub fn new(
        paths: Vec<PathBuf>,
        arguments: &FileArguments,
        language: Option<Language>,
    ) -> Result<Self, Message> {
        let mut stream = None;
        let mut roots = Vec::new();
        for path in or_default(paths, arguments)? {
            if is_stream(&path) {
                let name = arguments.stdin_filename.clone();
                stream = Some(name.unwrap_or_else(|| "<stdin>".into()));
            } else {
                roots.push(WalkRoot::named(path));
            }
        }
        if let Some(list) = &arguments.files_from {
            if is_stream(list) && stream.is_some() {
                return Err(Message::error(
                    "standard input cannot be both the list of files and a file",
                    "Put the list into a file.",
                ));
            }
            for path in read_list(list)? {
                roots.push(WalkRoot::listed(path));
            }
        }
        let reach = arguments.reach;
        Ok(Self {
            stream,
            roots,
            walk: WalkOptions {
                globs: globs(&arguments.globs)?,
                hidden: reach.hidden,
                no_ignore: reach.no_ignore,
                follow: reach.follow,
                shard: arguments.shard,
                language,
            },
            read: ReadOptions {
                language,
                size_limit: reach.max_filesize,
            },
        })
    }

    /// Whether the user named one file and nothing else.
    pub fn is_one_file(&self) -> bool {
        match &self.roots[..] {
            [] => self.stream.is_some(),
            [root] => self.stream.is_none() && root.is_named && root.path.is_file(),
            _ => false,
        }
    }

    /// The language of the first path that shows one.
    pub fn named_language(&self) -> Option<Language> {
        let stream = self.stream.as_deref().into_iter();
        stream.chain(self.paths()).find_map(Language::from_path)
    }

    /// The languages of the first `limit` files, with repeats. This is a walk of its own, and goes
    /// only as far as the caller asks.
    pub fn languages(&self, limit: usize) -> impl Iterator<Item = Language> {
        let only = self.read.language;
        let of_stream = self.stream.iter().flat_map(move |name| {
            // Without a name, its first line could show any language.
            Language::chosen(only.or(Language::from_path(name)))
        });
        let files = walk(self.roots.clone(), &self.walk, WalkBudget::streaming(1)).take(limit);
        let of_files = files.filter_map(move |input| input.ok()?.language(only).ok()?);
        of_stream.chain(of_files)
    }

    pub fn threads(&self, asked: Option<u16>) -> usize {
        if self.is_one_file() {
            return 1;
        }
        match asked {
            None | Some(0) => default_threads(),
            Some(threads) => usize::from(threads),
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().map(|root| root.path.as_path())
    }

    /// Whether files may come up that `arbo index` leaves out.
    pub fn goes_beyond_defaults(&self) -> bool {
        self.walk.hidden || self.walk.no_ignore || self.walk.follow
    }

    pub fn iter(
        &self,
        budget: WalkBudget,
    ) -> impl Iterator<Item = Result<Input, FileError>> + Send {
        let is_in_shard = |name: &&PathBuf| self.walk.shard.is_none_or(|shard| shard.holds(name));
        let stream = self.stream.iter().filter(is_in_shard);
        let stream = stream.map(|name| self.stream_input(name));
        stream.chain(walk(self.roots.clone(), &self.walk, budget))
    }

    fn stream_input(&self, name: &Path) -> Result<Input, FileError> {
        // One byte more shows that it is too large.
        let bytes = read_stream(self.read.size_limit + 1);
        Ok(Input {
            path: name.to_owned(),
            is_named: true,
            assigned: None,
            stream: Some(bytes.map_err(|error| FileError::new(name, error))?),
        })
    }
}

fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// With no path, the input is standard input if that has a name, and else the working directory.
fn or_default(paths: Vec<PathBuf>, arguments: &FileArguments) -> Result<Vec<PathBuf>, Message> {
    if paths.iter().any(|path| path.as_os_str().is_empty()) {
        return Err(Message::error(
            "a path is empty",
            "Write `.` for the working directory.",
        ));
    }
    if !paths.is_empty() || arguments.files_from.is_some() {
        return Ok(paths);
    }
    match arguments.stdin_filename {
        Some(_) => Ok(vec!["-".into()]),
        None => Ok(vec![PathBuf::new()]),
    }
}

fn read_stream(limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The paths of `--files-from`.
fn read_list(list: &Path) -> Result<Vec<PathBuf>, Message> {
    let bytes = if is_stream(list) {
        read_stream(u64::MAX)
    } else {
        std::fs::read(list)
    };
    let mut bytes = bytes.map_err(|error| {
        Message::error(
            FileError::new(list, error).to_string(),
            "--files-from takes a file of paths, or - for standard input.",
        )
    })?;
    // Without a byte-order mark the bytes are taken as they are, since a path need not be text.
    if encoding_rs::Encoding::for_bom(&bytes).is_some()
        && let Ok(source) = Source::decode(bytes.clone())
    {
        bytes = source.text().into();
    }
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let paths = bytes.split(|byte| ends.contains(byte));
    let paths = paths.filter(|path| !path.is_empty());
    Ok(paths.map(path_from_bytes).collect())
}

/// In .gitignore a glob begins with `/` where a shell has `./`.
fn from_working_directory(glob: &str) -> String {
    let pattern = glob.strip_prefix('!').unwrap_or(glob);
    let negation = &glob[..glob.len() - pattern.len()];
    if pattern.starts_with("./") {
        format!("{negation}/{}", pattern.trim_start_matches("./"))
    } else {
        glob.to_owned()
    }
}

fn globs(globs: &[String]) -> Result<Override, Message> {
    let describe = |error: ignore::Error| {
        Message::error(
            error.to_string(),
            "Globs are written as in .gitignore, such as 'src/**' or '!*_test.py'.",
        )
    };
    let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
    for glob in globs {
        builder
            .add(&from_working_directory(glob))
            .map_err(describe)?;
    }
    builder.build().map_err(describe)
}
