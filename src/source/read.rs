//! Reading one input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Input, Source};
use crate::language::Language;

/// Why a file was not searched, or not fully.
#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("{0}")]
    Walk(String),
    #[error("not searched: it is larger than {0} bytes; --max-filesize raises the limit")]
    TooLarge(u64),
    #[error("not searched: it is no regular file; to search a stream, pipe it to the path `-`")]
    NotRegular,
    #[error(
        "not searched: cannot tell its language; give --lang, or --stdin-filename with an extension"
    )]
    UnnamedStream,
    #[error("not searched: cannot tell its language; give --lang")]
    UnknownLanguage,
    #[error("not searched: it is a binary file")]
    Binary,
    #[error("not searched: it is a symbolic link; --follow follows links")]
    Link,
    #[error("{0}")]
    IgnoreFile(String),
    #[error("not rewritten: it is read-only")]
    ReadOnly,
    #[error("not rewritten: it changed after it was read; run the command again")]
    Changed,
    #[error("not rewritten: {0}")]
    Write(io::Error),
    #[error("{0}")]
    Search(String),
}

/// Why a file or a folder was not searched.
///
/// ```
/// let query = arbogrep::Query::new(["f($X)"], Default::default())?;
/// let mut failed = Vec::new();
/// query.search_paths(["no/such/folder"], |file| {
///     failed.extend(file.err().map(|error| (error.path().to_owned(), error.is_warning())));
///     std::ops::ControlFlow::Continue(())
/// });
/// assert_eq!(failed, [("no/such/folder".into(), false)]);
/// # Ok::<(), arbogrep::PatternError>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
pub struct FileError {
    pub(crate) path: PathBuf,
    pub(crate) problem: Problem,
}

impl FileError {
    /// The file or folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn new(path: &Path, problem: impl Into<Problem>) -> Self {
        Self {
            path: path.to_owned(),
            problem: problem.into(),
        }
    }

    /// Whether it is likely no source code at all, such as a binary file. That does not fail a run of `arbo`.
    pub fn is_warning(&self) -> bool {
        matches!(
            self.problem,
            Problem::UnknownLanguage | Problem::Binary | Problem::Link | Problem::IgnoreFile(_)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ReadOptions {
    /// The only language to read. A file that is named outright and shows no language is in it.
    pub language: Option<Language>,
    pub size_limit: u64,
}

impl ReadOptions {
    /// Offsets have 32 bits, and decoding can triple a size.
    pub const GREATEST_SIZE: u64 = 1 << 30;
    pub const DEFAULT_SIZE: u64 = 64 << 20;
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            language: None,
            size_limit: Self::DEFAULT_SIZE,
        }
    }
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub language: Language,
    pub is_stream: bool,
    pub source: Source,
}

impl Input {
    /// The language, or none if this is no source file or not one of the language asked for.
    pub fn language(&self, only: Option<Language>) -> Result<Option<Language>, FileError> {
        let shown = self
            .assigned
            .or_else(|| Language::from_path(&self.path))
            .or_else(|| self.shebang());
        match (shown, only) {
            _ if self.stream.is_some() => only
                .or(shown)
                .map(Some)
                .ok_or_else(|| FileError::new(&self.path, Problem::UnnamedStream)),
            (Some(shown), _) => Ok(only
                .is_none_or(|only| only.includes(shown))
                .then_some(shown)),
            (None, None) if self.is_named => {
                Err(FileError::new(&self.path, Problem::UnknownLanguage))
            }
            (None, _) => Ok(only.filter(|_| self.is_named)),
        }
    }

    fn shebang(&self) -> Option<Language> {
        const ENOUGH: u64 = 256;
        let mut start = Vec::new();
        match &self.stream {
            Some(bytes) => bytes.take(ENOUGH).read_to_end(&mut start).ok()?,
            None if self.is_named || self.path.extension().is_none() => File::open(&self.path)
                .ok()?
                .take(ENOUGH)
                .read_to_end(&mut start)
                .ok()?,
            None => return None,
        };
        Language::from_shebang(Source::decode(start, false).ok()?.text())
    }

    pub fn read(self, language: Language, size_limit: u64) -> Result<SourceFile, FileError> {
        let is_stream = self.stream.is_some();
        let bytes = match self.stream {
            Some(bytes) => Ok(bytes),
            None => read_at_most(&self.path, size_limit),
        };
        let source = bytes.and_then(|bytes| match bytes.len() as u64 > size_limit {
            true => Err(Problem::TooLarge(size_limit)),
            false => {
                Source::decode(bytes, language.lexicon().coding_line).map_err(|_| Problem::Binary)
            }
        });
        match source {
            Ok(mut source) => {
                source.set_stretches(language.stretches(&self.path, source.text()));
                Ok(SourceFile {
                    path: self.path,
                    language,
                    is_stream,
                    source,
                })
            }
            Err(problem) => Err(FileError {
                path: self.path,
                problem,
            }),
        }
    }
}

fn read_at_most(path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Err(Problem::TooLarge(limit));
    }
    // With a byte to spare, the end shows without growing the buffer.
    let mut bytes = vec![0; size as usize + 1];
    let mut file = file.take(limit + 1);
    let filled = file.read(&mut bytes)?;
    bytes.truncate(filled);
    if filled as u64 != size {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// A file of the user's that is not source code, in any encoding that source may have. `-` is standard input.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    let read = || -> Result<String, Problem> {
        let mut bytes = Vec::new();
        let reader: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        reader
            .take(ReadOptions::GREATEST_SIZE)
            .read_to_end(&mut bytes)?;
        let source =
            Source::decode(bytes, false).map_err(|_| io::Error::other("it is a binary file"))?;
        Ok(source.code().replace("\r\n", "\n"))
    };
    read().map_err(|problem| FileError::new(path, problem))
}
