//! The project that the tests of the index use, and the checks that they share.

use std::fs;
use std::path::{Path, PathBuf};

use crate::project::{Project, Run};

pub const SEARCH: &[&str] = &["f($X)", "--json"];

/// A project of five files in three languages, whose index therefore has three segments.
pub fn project() -> Project {
    Project::with(&[
        ("a.py", "f(1)\ng(2)\n"),
        ("none.py", "g(3)\n"),
        ("src/b.rs", "fn main() { f(4); println!(\"{}\", f(5)); }\n"),
        ("src/deep/C.java", "class C { void m() { f(6); } }\n"),
        ("src/deep/d.py", "def d():\n    return f(f(7))\n"),
    ])
}

pub fn indexed() -> Project {
    let project = project();
    index(&project, 5, 5);
    project
}

#[track_caller]
pub fn index(project: &Project, files: usize, parsed: usize) {
    project.run(&["index"]).says(
        0,
        &[&format!(": {files} files, {parsed} of them parsed now")],
    );
}

/// Runs a command with `--stats`, and checks that its result is the same with `--no-index`.
#[track_caller]
pub fn compared(project: &Project, arguments: &[&str]) -> Run {
    let with = project.run(&[arguments, &["--stats"]].concat());
    let without = project.run(&[arguments, &["--stats", "--no-index"]].concat());
    assert_eq!(with.code, without.code, "{arguments:?}: {}", with.err);
    assert_eq!(with.out, without.out, "{arguments:?}: {}", with.err);
    assert!(
        !with.out.is_empty(),
        "{arguments:?} finds nothing to compare: {}",
        with.err
    );
    assert_eq!(without.row("files from the index"), "0");
    with
}

/// How many files the index decided, and how many were parsed.
#[track_caller]
pub fn work(run: &Run) -> (usize, usize) {
    (
        run.row("files from the index").parse().unwrap(),
        run.row("files parsed").parse().unwrap(),
    )
}

/// The lines of standard error that come before the statistics.
pub fn remarks(run: &Run) -> Vec<&str> {
    run.err
        .lines()
        .take_while(|line| !line.starts_with("files seen:"))
        .collect()
}

#[track_caller]
pub fn assert_fresh(project: &Project, files: usize) {
    let run = compared(project, SEARCH);
    assert_eq!(work(&run), (files, 0));
    assert_eq!(remarks(&run), [""; 0]);
}

/// Every file and folder below `folder`, in order.
pub fn below(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut children: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    children.sort();
    let mut paths = Vec::new();
    for child in children {
        let descendants = below(&child);
        paths.push(child);
        paths.extend(descendants);
    }
    paths
}

pub fn stored(project: &Project, ending: &str) -> Vec<PathBuf> {
    below(&project.cache())
        .into_iter()
        .filter(|path| path.to_str().unwrap().ends_with(ending))
        .collect()
}
