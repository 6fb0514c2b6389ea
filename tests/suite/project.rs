//! A scratch folder to run `arbo` in.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

pub struct Project {
    folder: TempDir,
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

impl Project {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self {
            folder: tempfile::Builder::new().prefix("arbo").tempdir().unwrap(),
        };
        std::fs::create_dir(project.path("")).unwrap();
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join("project").join(name)
    }

    /// Where the indexes are kept.
    pub fn cache(&self) -> PathBuf {
        self.folder.path().join("cache")
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// Writes in one step, so that a running server never sees the file empty.
    pub fn replace(&self, name: &str, text: &str) {
        self.write("replacement.tmp", text);
        std::fs::rename(self.path("replacement.tmp"), self.path(name)).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn git(&self, arguments: &[&str]) {
        let identity = [
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.com",
            "-c",
            "core.autocrlf=false",
        ];
        let output = Command::new("git")
            .args(identity)
            .args(arguments)
            .current_dir(self.path(""))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "git {arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_arbo"));
        command
            .args(arguments)
            .current_dir(self.path(""))
            .env("ARBO_CACHE_DIR", self.cache())
            .env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe("", arguments)
    }

    /// Runs `arbo` with this standard input.
    pub fn pipe(&self, input: impl Into<Vec<u8>>, arguments: &[&str]) -> Run {
        Run::of(self.command(arguments), input)
    }
}

/// The text without its wrapping, since messages are wrapped to the width of a terminal.
fn words(text: &str) -> String {
    let words: Vec<_> = text
        .split_whitespace()
        .filter(|word| *word != "│")
        .collect();
    words.join(" ")
}

impl Run {
    /// Runs a command to its end. The time limit only turns a hang into a failure.
    pub fn of(command: Command, input: impl Into<Vec<u8>>) -> Self {
        let output = assert_cmd::Command::from_std(command)
            .write_stdin(input)
            .timeout(Duration::from_secs(150))
            .output()
            .unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    pub fn records(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// A row of `--stats` or of `index --status`.
    #[track_caller]
    pub fn row(&self, name: &str) -> &str {
        let value = self
            .err
            .lines()
            .chain(self.out.lines())
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
        value
            .unwrap_or_else(|| panic!("no row `{name}` in {self:?}"))
            .trim()
    }

    /// Standard output, after a check that nothing went wrong.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.code, self.err.as_str()), (0, ""), "{}", self.out);
        self.out
    }

    #[track_caller]
    pub fn says(&self, code: i32, parts: &[&str]) -> &Self {
        let said = words(&format!("{} {}", self.out, self.err));
        assert!(
            self.code == code && parts.iter().all(|part| said.contains(&words(part))),
            "wanted {code} and {parts:?}, got {}:\n{}{}",
            self.code,
            self.out,
            self.err
        );
        self
    }
}
