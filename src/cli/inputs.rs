//! From paths and flags to the files to read.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::overrides::{Override, OverrideBuilder};

use super::Refusal;
use super::args::{FileArguments, ReachArguments};
use crate::driver::default_threads;
use crate::language::Language;
use crate::report::Message;
use crate::source::{
    FileError, Input, Pace, ReadOptions, Source, WalkOptions, path_from_bytes, walk,
};

pub struct Inputs {
    stream: Option<PathBuf>,
    roots: Vec<(PathBuf, bool)>,
    walk: WalkOptions,
    pub read: ReadOptions,
}

impl Inputs {
    pub fn new(
        mut paths: Vec<PathBuf>,
        arguments: &FileArguments,
        language: Option<Language>,
    ) -> Result<Self, Refusal> {
        let is_stream = |path: &Path| path == Path::new("-");
        if paths.is_empty() && arguments.files_from.is_none() {
            paths.push(PathBuf::from(if arguments.stdin_filename.is_some() {
                "-"
            } else {
                ""
            }));
        } else if paths.iter().any(|path| path.as_os_str().is_empty()) {
            return Err(Message::error(
                "a path is empty",
                "Write `.` for the working directory.",
            ));
        }
        let stream = paths.iter().any(|path| is_stream(path)).then(|| {
            arguments
                .stdin_filename
                .clone()
                .unwrap_or_else(|| "<stdin>".into())
        });
        let mut roots: Vec<_> = paths
            .into_iter()
            .filter(|path| !is_stream(path))
            .map(|path| (path, true))
            .collect();
        if let Some(list) = &arguments.files_from {
            if is_stream(list) && stream.is_some() {
                return Err(Message::error(
                    "standard input cannot be both the list of files and a file",
                    "Put the list into a file.",
                ));
            }
            let bytes = if is_stream(list) {
                read_stream(u64::MAX)
            } else {
                std::fs::read(list)
            };
            let bytes = bytes.map_err(|error| {
                Message::error(
                    FileError::new(list, error).to_string(),
                    "--files-from takes a file of paths, or - for standard input.",
                )
            })?;
            roots.extend(listed_paths(bytes).into_iter().map(|path| (path, false)));
        }
        let (
            ReachArguments {
                hidden,
                no_ignore,
                follow,
                max_filesize,
            },
            shard,
        ) = (arguments.reach, arguments.shard);
        let walk = WalkOptions {
            globs: globs(&arguments.globs)?,
            hidden,
            no_ignore,
            follow,
            shard,
            language,
        };
        Ok(Self {
            stream,
            roots,
            walk,
            read: ReadOptions {
                language,
                size_limit: max_filesize,
            },
        })
    }

    /// Whether the user named one file and nothing else.
    pub fn is_one_file(&self) -> bool {
        match &self.roots[..] {
            [] => self.stream.is_some(),
            [(path, is_named)] => self.stream.is_none() && *is_named && path.is_file(),
            _ => false,
        }
    }

    pub fn likely_language(&self) -> Option<Language> {
        self.stream
            .iter()
            .chain(self.roots.iter().map(|(path, _)| path))
            .find_map(|path| Language::from_path(path))
    }

    pub fn threads(&self, asked: Option<u16>) -> usize {
        match asked.filter(|&threads| threads > 0) {
            _ if self.is_one_file() => 1,
            Some(threads) => usize::from(threads),
            None => default_threads(),
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().map(|(path, _)| path.as_path())
    }

    /// Whether files may come up that `arbo index` leaves out.
    pub fn goes_beyond_defaults(&self) -> bool {
        self.walk.hidden || self.walk.no_ignore || self.walk.follow
    }

    pub fn iter(&self, pace: Pace) -> impl Iterator<Item = Result<Input, FileError>> + Send {
        let stream = self
            .stream
            .iter()
            .filter(|name| self.walk.shard.is_none_or(|shard| shard.holds(name)));
        let stream = stream.map(|name| match read_stream(self.read.size_limit + 1) {
            Ok(bytes) => Ok(Input {
                path: name.clone(),
                is_named: true,
                assigned: None,
                stream: Some(bytes),
            }),
            Err(error) => Err(FileError::new(name, error)),
        });
        stream.chain(walk(self.roots.clone(), &self.walk, pace))
    }
}

fn read_stream(limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn listed_paths(mut bytes: Vec<u8>) -> Vec<PathBuf> {
    // Without a byte-order mark the bytes are taken as they are: a path need not be text.
    if encoding_rs::Encoding::for_bom(&bytes).is_some()
        && let Ok(source) = Source::decode(bytes.clone(), false)
    {
        bytes = source.text().into();
    }
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    bytes
        .split(|byte| ends.contains(byte))
        .filter(|path| !path.is_empty())
        .map(path_from_bytes)
        .collect()
}

fn globs(globs: &[String]) -> Result<Override, Refusal> {
    let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
    let built = globs
        .iter()
        .try_for_each(|glob| builder.add(glob).map(drop))
        .and_then(|()| builder.build());
    built.map_err(|error| {
        Message::error(
            error.to_string(),
            "Globs are written as in .gitignore, such as 'src/**' or '!*_test.py'.",
        )
    })
}
