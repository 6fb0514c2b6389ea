//! The commands that users wrote against a release keep working, and what they stored still opens.
//!
//! Each folder in `tests/released/` has projects with that release's configuration, rules and
//! baseline. `commands/PROJECT/` holds transcripts that were recorded there from the released binary.
//! None of these files is ever changed, except to correct a wrong result.
//!
//! In a transcript, `$ ` begins a line for the shell. Its standard output follows, and then `exit`
//! with its code. Between commands, `## ` begins a remark. Each transcript runs in a fresh copy of the
//! release's folder. JSON may gain fields. Standard error is not recorded, and output that is meant
//! for people goes to `/dev/null`, since their wording may change.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::project::{Project, Run, repository};

const RELEASES: [&str; 1] = ["0.1.0"];

/// A line for the shell, and what it gave with the released binary.
struct Recording {
    command: String,
    output: String,
    code: i32,
}

fn read_transcript(path: &Path) -> Vec<Recording> {
    let text = fs::read_to_string(path).unwrap();
    let mut lines = text.lines();
    let mut recordings = Vec::new();
    while let Some(line) = lines.next() {
        if line.is_empty() || line.starts_with("## ") {
            continue;
        }
        let command = line.strip_prefix("$ ").expect("a command begins with `$`");
        let mut output = String::new();
        let code = loop {
            let line = lines.next().expect("a command ends with `exit`");
            if let Some(code) = line.strip_prefix("exit ") {
                break code.parse().unwrap();
            }
            output += line;
            output += "\n";
        };
        recordings.push(Recording {
            command: command.to_owned(),
            output,
            code,
        });
    }
    recordings
}

fn folder_of(release: &str) -> PathBuf {
    repository().join("tests/released").join(release)
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut walk = ignore::WalkBuilder::new(folder);
    for entry in walk.standard_filters(false).build() {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            files.push(path);
        }
    }
    files
}

fn copy_of(release: &str) -> Project {
    let folder = folder_of(release);
    let copy = Project::with(&[]);
    for path in files_below(&folder) {
        let name = path.strip_prefix(&folder).unwrap();
        copy.write(name, fs::read(&path).unwrap());
    }
    copy
}

/// A shell in a folder of the copy, for which `arbo` is the binary under test.
fn shell(copy: &Project, folder: &Path, line: &str) -> Command {
    let binary = Path::new(env!("CARGO_BIN_EXE_arbo"));
    let mut search_path = vec![binary.parent().unwrap().to_owned()];
    search_path.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let mut command = Command::new("sh");
    command
        .args(["-c", line])
        .current_dir(copy.path(folder))
        .env("PATH", env::join_paths(search_path).unwrap())
        .env("ARBO_CACHE_DIR", copy.cache())
        .env("GIT_CONFIG_GLOBAL", "/dev/null");
    command
}

/// Whether every recorded field is there with the same value.
fn has_every_field(now: &Value, recorded: &Value) -> bool {
    match (now, recorded) {
        (Value::Object(now), Value::Object(recorded)) => recorded.iter().all(|(key, value)| {
            let own = now.get(key);
            own.is_some_and(|own| has_every_field(own, value))
        }),
        (Value::Array(now), Value::Array(recorded)) => {
            let mut pairs = now.iter().zip(recorded);
            now.len() == recorded.len() && pairs.all(|(own, value)| has_every_field(own, value))
        }
        _ => now == recorded,
    }
}

/// The values of an output that has one on each line.
fn json_lines(output: &str) -> Option<Value> {
    let values = output.lines().map(serde_json::from_str::<Value>);
    values.collect::<Result<_, _>>().ok()
}

fn keeps_output(now: &str, recorded: &str) -> bool {
    if !recorded.starts_with(['{', '[']) {
        return now == recorded;
    }
    if let Some(recorded) = json_lines(recorded) {
        return json_lines(now).is_some_and(|now| has_every_field(&now, &recorded));
    }
    let mut recorded: Value = serde_json::from_str(recorded).unwrap();
    // A SARIF log names the release that wrote it.
    if let Some(version) = recorded.pointer_mut("/runs/0/tool/driver/version") {
        *version = json!(env!("CARGO_PKG_VERSION"));
    }
    serde_json::from_str(now).is_ok_and(|now| has_every_field(&now, &recorded))
}

fn replay(release: &str, transcript: &Path) {
    let copy = copy_of(release);
    let project = Path::new(transcript.parent().unwrap().file_name().unwrap());
    let recordings = read_transcript(transcript);
    assert!(!recordings.is_empty(), "{transcript:?} has no command");
    for recorded in recordings {
        let run = Run::of(shell(&copy, project, &recorded.command), "");
        assert!(
            run.code == recorded.code && keeps_output(&run.out, &recorded.output),
            "{transcript:?}\n$ {}\nrecorded:\n{}exit {}\nnow:\n{}exit {}\n{}",
            recorded.command,
            recorded.output,
            recorded.code,
            run.out,
            run.code,
            run.err
        );
    }
}

#[test]
fn commands_give_what_they_gave() {
    for release in RELEASES {
        let transcripts = files_below(&folder_of(release).join("commands"));
        assert!(!transcripts.is_empty());
        transcripts
            .par_iter()
            .for_each(|transcript| replay(release, transcript));
    }
}

/// These flags need a terminal, which a transcript does not have.
#[test]
fn a_change_is_made_when_the_answer_is_yes() {
    const PATIENCE_MILLISECONDS: u64 = 60_000;
    for line in [
        "arbo '$B.getWidth()' -r '$B.width()' -i",
        "arbo '$B.getWidth()' -r '$B.width()' --interactive",
        "arbo scan src/Shape.java -i",
        "arbo scan src/Shape.java --interactive",
    ] {
        let copy = copy_of("0.1.0");
        let before = copy.read("project/src/Shape.java");
        let command = shell(&copy, Path::new("project"), line);
        let mut terminal =
            rexpect::session::spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap();
        terminal.send_line("y").unwrap();
        terminal.exp_eof().unwrap();
        let after = copy.read("project/src/Shape.java");
        assert_eq!(after, before.replace("getWidth", "width"), "{line}");
    }
}

#[test]
fn output_may_gain_json_fields_and_nothing_else() {
    let recorded = "{\"a\":[{\"b\":null}]}\n";
    assert!(keeps_output(
        "{\"c\":1,\"a\":[{\"b\":null,\"d\":2}]}\n",
        recorded
    ));
    for broken in [
        "",
        "{\"a\":[{}]}\n",
        "{\"a\":[{\"b\":1}]}\n",
        "{\"a\":[{\"b\":null},{}]}\n",
        "{\"a\":\n[{\"b\":null}]}\n",
        "[{\"a\":[{\"b\":null}]}]\n",
        &recorded.repeat(2),
    ] {
        assert!(!keeps_output(broken, recorded), "{broken}");
    }
    assert!(!keeps_output("a.py:1\nb.py:1\n", "a.py:1\n"));
}
