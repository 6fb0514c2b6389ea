//! Builds that are killed, or that run at the same time as other commands.

use std::fs::{self, File};
use std::process::{Child, Stdio};

use super::fixture::{
    SEARCH, assert_fresh, below, compared, index, indexed, project, remarks, stored, work,
};
use crate::project::Project;

/// Writes a file in each language, large enough for a build to be caught between their segments.
fn write_large_files(project: &Project, edition: usize) {
    let lines = |line: fn(usize) -> String| (0..4000).map(line).collect::<String>();
    project.write(
        "large.py",
        format!(
            "f({edition})\n{}",
            lines(|n| format!("x = g({n}, [y + 1])\n"))
        ),
    );
    project.write(
        "large.rs",
        format!(
            "fn m() {{ f({edition}); {} }}",
            lines(|n| format!("g({n}, [y + 1]);\n"))
        ),
    );
    let body = lines(|n| format!("g({n}, y[z + 1]);\n"));
    project.write(
        "Large.java",
        format!("class L {{ void m() {{ f({edition}); {body} }} }}"),
    );
}

fn start_build(project: &Project) -> Child {
    project
        .command(&["index", "-j", "1"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

#[track_caller]
fn finish_build(build: Child) -> String {
    let output = build.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

fn manifest_bytes(project: &Project) -> Option<Vec<u8>> {
    let path = stored(project, "manifest").into_iter().next()?;
    Some(fs::read(path).unwrap())
}

/// Kills a build that has written a segment and not yet its manifest. If the build finishes first,
/// the cache is restored and another build is started.
fn kill_a_build(project: &Project) {
    let old_manifest = manifest_bytes(project);
    let old_segments = stored(project, ".segment");
    let files: Vec<_> = below(&project.cache())
        .into_iter()
        .filter_map(|path| Some((fs::read(&path).ok()?, path)))
        .collect();
    for _ in 0..50 {
        let mut build = start_build(project);
        while stored(project, ".segment") == old_segments && build.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        build.kill().unwrap();
        build.wait().unwrap();
        if manifest_bytes(project) == old_manifest {
            assert_ne!(stored(project, ".segment"), old_segments);
            return;
        }
        for path in below(&project.cache()) {
            if path.is_file() {
                fs::remove_file(path).unwrap();
            }
        }
        for (bytes, path) in &files {
            fs::write(path, bytes).unwrap();
        }
    }
    panic!("every build ended before it could be killed");
}

#[test]
fn a_killed_build_leaves_what_was_there_before() {
    for (project, served) in [(project(), 0), (indexed(), 5)] {
        write_large_files(&project, 0);
        kill_a_build(&project);
        let run = compared(&project, SEARCH);
        let (decided, _) = work(&run);
        assert_eq!(decided, served, "{}", run.err);
        assert!(!run.err.contains("warning"), "{}", run.err);

        // The next build has no use for the segment that was left, and must remove it.
        write_large_files(&project, 10);
        index(&project, 8, 8 - served);
        assert_fresh(&project, 8);
        let segments = if served == 0 { 3 } else { 6 };
        assert_eq!(below(&project.cache()).len(), 3 + segments);
    }
}

#[test]
fn two_builds_at_once_do_the_work_once() {
    let project = project();
    write_large_files(&project, 0);
    let mut said = [start_build(&project), start_build(&project)].map(finish_build);
    said.sort();
    assert!(said[0].contains("8 files, 0 of them"), "{said:?}");
    assert!(said[1].contains("8 files, 8 of them"), "{said:?}");
    assert_fresh(&project, 8);
}

#[test]
fn a_removal_during_a_build_leaves_an_index_or_none() {
    let project = indexed();
    write_large_files(&project, 0);
    let build = start_build(&project);
    project.run(&["index", "--remove"]).says(0, &["Removed"]);
    finish_build(build);
    let run = compared(&project, SEARCH);
    assert!(matches!(work(&run), (8, 0) | (0, 7)), "{}", run.err);
    assert!(remarks(&run).is_empty(), "{}", run.err);
}

#[test]
fn a_search_does_not_wait_for_a_build() {
    let project = indexed();
    let lock = File::options()
        .append(true)
        .open(&stored(&project, "lock")[0])
        .unwrap();
    lock.lock().unwrap();
    let mut build = start_build(&project);
    assert_fresh(&project, 5);
    assert_eq!(
        build.try_wait().unwrap(),
        None,
        "a build must wait for the lock"
    );
    drop(lock);
    finish_build(build);
}

#[test]
fn searches_are_right_while_a_build_replaces_the_segments() {
    let project = project();
    for edition in 0..4 {
        write_large_files(&project, edition);
        let expected = project.run(&[SEARCH, &["--no-index"]].concat()).ok();
        let mut build = start_build(&project);
        let mut is_done = false;
        while !is_done {
            is_done = build.try_wait().unwrap().is_some();
            let run = project.run(SEARCH);
            assert_eq!(run.code, 0, "{}", run.err);
            assert_eq!(run.out, expected, "{}", run.err);
            assert!(!run.err.contains("warning"), "{}", run.err);
        }
        finish_build(build);
    }
    assert_fresh(&project, 8);
}
