//! Why a file was not searched or not rewritten.

use std::error::Error;
use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// Why a file was not searched, or not fully.
#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    Io(#[from] io::Error),
    /// The walk could not look into a folder, or at one of its entries.
    #[error("{}", cause_of(.0))]
    Walk(io::Error),
    #[error("not followed: this link leads back to {}", ancestor.display())]
    LinkLoop { ancestor: PathBuf },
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
    IgnoreFile(Box<ignore::Error>),
    #[error("not rewritten: it is read-only")]
    ReadOnly,
    #[error("not rewritten: it changed after it was read; run the command again")]
    Changed,
    #[error("not rewritten: {0}")]
    Write(io::Error),
    /// The search gave up on the file. The error is boxed because this module knows no searches.
    #[error("{0}")]
    Search(Box<dyn Error + Send + Sync>),
    /// The lines of the errors, counted from 1.
    #[error("{}", syntax_errors(.0))]
    Syntax(Vec<usize>),
    #[error("the index is passed over: {0}. `arbo index` builds it again.")]
    Index(Box<dyn Error + Send + Sync>),
}

/// The first of the lines stands in front of this, with the path.
fn syntax_errors(lines: &[usize]) -> String {
    let text = "a syntax error here may hide a match";
    match lines {
        [] | [_] => text.to_owned(),
        [_, second] => format!("{text}, as may one on line {second}"),
        [_, others @ ..] => format!("{text}, as may those on {} later lines", others.len()),
    }
}

/// The walker wraps the system's error in one that repeats the path, which `FileError` shows anyway.
fn cause_of(error: &io::Error) -> &dyn Error {
    error.source().unwrap_or(error)
}

/// Why a file or a folder was not searched, or may have been searched only in part.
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
pub struct FileError {
    pub(crate) path: PathBuf,
    pub(crate) problem: Problem,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Problem::Syntax(lines) = &self.problem
            && let Some(first) = lines.first()
        {
            write!(f, ":{first}")?;
        }
        write!(f, ": {}", self.problem)
    }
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

    /// The warning for syntax errors on these lines, if there are any.
    pub(crate) fn for_syntax_errors(path: &Path, lines: &[usize]) -> Option<Self> {
        (!lines.is_empty()).then(|| Self::new(path, Problem::Syntax(lines.to_vec())))
    }

    /// Whether it does not fail a run of `arbo`. Such are a file that is likely no source code, a
    /// syntax error that may hide a match, and a damaged index.
    pub fn is_warning(&self) -> bool {
        matches!(
            self.problem,
            Problem::UnknownLanguage
                | Problem::Binary
                | Problem::Link
                | Problem::IgnoreFile(_)
                | Problem::Syntax(_)
                | Problem::Index(_)
        )
    }
}
