//! `--changed-since`: asking git which files differ.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::Refusal;
use crate::report::Message;
use crate::source::path_from_bytes;

pub struct ChangedFiles {
    names: HashSet<OsString>,
    paths: HashSet<PathBuf>,
}

fn git(arguments: &[&str]) -> Result<Vec<u8>, String> {
    let output = Command::new("git")
        .args(arguments)
        .output()
        .map_err(|error| format!("cannot run git: {error}"))?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(String::from_utf8_lossy(&output.stderr)
            .lines()
            .next()
            .unwrap_or("no such revision")
            .to_owned())
    }
}

impl ChangedFiles {
    /// What was committed, edited or added since this branch left `revision`.
    pub fn since(revision: &str) -> Result<Self, Refusal> {
        let list = || -> Result<Self, String> {
            let line =
                |arguments: &[&str]| git(arguments).map(|bytes| bytes.trim_ascii_end().to_vec());
            let top = path_from_bytes(&line(&["rev-parse", "--show-toplevel"])?);
            let commit = line(&[
                "rev-parse",
                "--verify",
                "--quiet",
                "--end-of-options",
                &format!("{revision}^{{commit}}"),
            ])?;
            // A shallow clone may not reach back to where the branches part.
            let base =
                line(&["merge-base", &String::from_utf8_lossy(&commit), "HEAD"]).unwrap_or(commit);
            let changed = git(&[
                "diff",
                "--name-only",
                "-z",
                "--no-relative",
                "--no-renames",
                &String::from_utf8_lossy(&base),
                "--",
            ])?;
            let new = git(&[
                "ls-files",
                "-z",
                "--others",
                "--exclude-standard",
                "--full-name",
                "--",
                ":/",
            ])?;
            let listed = changed
                .split(|&byte| byte == 0)
                .chain(new.split(|&byte| byte == 0))
                .filter(|name| !name.is_empty());
            let paths: HashSet<_> = listed
                .filter_map(|name| top.join(path_from_bytes(name)).canonicalize().ok())
                .collect();
            Ok(Self {
                names: paths
                    .iter()
                    .filter_map(|path| Some(path.file_name()?.to_owned()))
                    .collect(),
                paths,
            })
        };
        list().map_err(|reason| {
            Message::error(
                format!("--changed-since {revision}: {reason}"),
                "It needs a git checkout that has the revision. In CI, fetch the history too.",
            )
        })
    }

    pub fn holds(&self, path: &Path) -> bool {
        path.file_name()
            .is_some_and(|name| self.names.contains(name))
            && path
                .canonicalize()
                .is_ok_and(|real| self.paths.contains(&real))
    }
}
