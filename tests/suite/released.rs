//! What users wrote against a release keeps working.
//!
//! Each folder in `tests/released/` has a `project` with that release's configuration, rules and
//! baseline, the `commands` that were run there with its output and exit codes, and a program that uses
//! its library. None of these is ever changed, except to correct a wrong result.

#[path = "../released/0.1.0/library.rs"]
mod library_0_1_0;

use std::fs;

use serde_json::Value;

use crate::project::{Project, repository};

const RELEASES: [&str; 1] = ["0.1.0"];

fn project_of(release: &str) -> Project {
    let folder = repository().join(format!("tests/released/{release}/project"));
    let project = Project::with(&[]);
    for entry in ignore::Walk::new(&folder) {
        let path = entry.unwrap().into_path();
        if let Ok(bytes) = fs::read(&path) {
            project.write(path.strip_prefix(&folder).unwrap(), bytes);
        }
    }
    project
}

/// JSON may gain fields, and the version of the tool changes.
fn holds(now: &Value, released: &Value) -> bool {
    match (now, released) {
        (Value::Object(now), Value::Object(released)) => released.iter().all(|(key, value)| {
            let is_own_version = value == "0.1.0";
            is_own_version || now.get(key).is_some_and(|own| holds(own, value))
        }),
        (Value::Array(now), Value::Array(released)) => all_hold(now, released),
        _ => now == released,
    }
}

fn all_hold(now: &[Value], released: &[Value]) -> bool {
    now.len() == released.len() && now.iter().zip(released).all(|(a, b)| holds(a, b))
}

fn as_json(output: &str) -> Option<Vec<Value>> {
    let values = serde_json::Deserializer::from_str(output).into_iter();
    values.collect::<Result<_, _>>().ok()
}

#[test]
fn commands_give_what_they_gave() {
    for release in RELEASES {
        let project = project_of(release);
        let path = repository().join(format!("tests/released/{release}/commands.txt"));
        let transcript = fs::read_to_string(path).unwrap();
        let runs: Vec<_> = transcript.split("$ arbo ").skip(1).collect();
        assert!(runs.len() > 20);
        for recorded in runs {
            let (command, result) = recorded.split_once('\n').unwrap();
            let (output, code) = result.rsplit_once("exit ").unwrap();
            let arguments = shlex::split(command).unwrap();
            let run = project.run(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
            assert_eq!(run.code.to_string(), code.trim(), "{command}: {}", run.err);
            match (as_json(&run.out), as_json(output)) {
                (Some(now), Some(then)) => assert!(all_hold(&now, &then), "{command}: {}", run.out),
                _ => assert_eq!(run.out, output, "{command}"),
            }
        }
    }
}

#[test]
fn a_new_baseline_has_the_entries_of_the_released_one() {
    for release in RELEASES {
        let project = project_of(release);
        project.run(&["scan", "--write-baseline", "new.json"]);
        let new = project.read("new.json");
        for line in project.read("accepted.json").lines() {
            assert!(new.contains(line.trim_end_matches(',')), "{line}");
        }
    }
}
