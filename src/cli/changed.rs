//! `--changed-since`: asking git which files differ.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::report::Message;
use crate::source::path_from_bytes;

#[derive(Default)]
pub struct ChangedFiles {
    /// Their last components. Most other files are ruled out by these, without a system call.
    names: HashSet<OsString>,
    real_paths: HashSet<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
enum GitError {
    #[error("cannot run git: {0}")]
    NotRun(#[from] io::Error),
    /// The first line of its complaint.
    #[error("{0}")]
    Complaint(String),
    /// Of the commands here, only the check of a revision fails in silence.
    #[error("no such revision")]
    Silent,
}

impl ChangedFiles {
    /// What was committed, edited or added since this branch left `revision`.
    pub fn since(revision: &str) -> Result<Self, Message> {
        Self::ask_git(revision).map_err(|error| {
            Message::error(
                format!("--changed-since {revision}: {error}"),
                "It needs a git checkout that has the revision. In CI, fetch the history too.",
            )
        })
    }

    fn ask_git(revision: &str) -> Result<Self, GitError> {
        let top = path_from_bytes(git("rev-parse --show-toplevel", &[])?.trim_ascii_end());
        let base = branch_point(revision)?;
        let edited = git(
            "diff --name-only -z --no-relative --no-renames",
            &[&base, "--"],
        )?;
        let added = git(
            "ls-files -z --others --exclude-standard --full-name -- :/",
            &[],
        )?;
        let mut files = Self::default();
        for name in [edited, added].concat().split(|&byte| byte == 0) {
            // A deleted file has no real path.
            if !name.is_empty()
                && let Ok(path) = top.join(path_from_bytes(name)).canonicalize()
            {
                files.names.extend(path.file_name().map(OsString::from));
                files.real_paths.insert(path);
            }
        }
        Ok(files)
    }

    pub fn holds(&self, path: &Path) -> bool {
        let has_name = path
            .file_name()
            .is_some_and(|name| self.names.contains(name));
        let is_listed = |real: PathBuf| self.real_paths.contains(&real);
        has_name && path.canonicalize().is_ok_and(is_listed)
    }
}

/// The commit at which this branch left `revision`.
fn branch_point(revision: &str) -> Result<String, GitError> {
    let as_text = |output: Vec<u8>| String::from_utf8_lossy(output.trim_ascii_end()).into_owned();
    let commit = as_text(git(
        "rev-parse --verify --quiet --end-of-options",
        &[&format!("{revision}^{{commit}}")],
    )?);
    // A shallow clone may not reach back to where the branches part.
    Ok(git("merge-base", &[&commit, "HEAD"]).map_or(commit, as_text))
}

/// Runs git with the words of `command`, and then the operands.
fn git(command: &str, operands: &[&str]) -> Result<Vec<u8>, GitError> {
    let output = Command::new("git")
        .args(command.split(' '))
        .args(operands)
        .output()?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    match String::from_utf8_lossy(&output.stderr).lines().next() {
        Some(line) => Err(GitError::Complaint(line.to_owned())),
        None => Err(GitError::Silent),
    }
}
