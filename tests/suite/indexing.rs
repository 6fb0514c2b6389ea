//! `arbo index`. Whatever happens to an index or to its files, the result is that of `--no-index`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::time::SystemTime;

use xxhash_rust::xxh3::xxh3_64;

use crate::project::{Project, Run};

const SEARCH: &[&str] = &["f($X)", "--json"];

/// A project of five files in three languages, whose index therefore has three segments.
fn project() -> Project {
    Project::with(&[
        ("a.py", "f(1)\ng(2)\n"),
        ("none.py", "g(3)\n"),
        ("src/b.rs", "fn main() { f(4); println!(\"{}\", f(5)); }\n"),
        ("src/deep/C.java", "class C { void m() { f(6); } }\n"),
        ("src/deep/d.py", "def d():\n    return f(f(7))\n"),
    ])
}

fn indexed() -> Project {
    let project = project();
    index(&project, 5, 5);
    project
}

#[track_caller]
fn index(project: &Project, files: usize, parsed: usize) {
    project.run(&["index"]).says(
        0,
        &[&format!(": {files} files, {parsed} of them parsed now")],
    );
}

/// Runs a command with `--stats`, and checks that its result is the same with `--no-index`.
#[track_caller]
fn compared(project: &Project, arguments: &[&str]) -> Run {
    let with = project.run(&[arguments, &["--stats"]].concat());
    let without = project.run(&[arguments, &["--stats", "--no-index"]].concat());
    assert_eq!(
        (with.code, &with.out),
        (without.code, &without.out),
        "{arguments:?}: {}",
        with.err
    );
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
fn work(run: &Run) -> (usize, usize) {
    (
        run.row("files from the index").parse().unwrap(),
        run.row("files parsed").parse().unwrap(),
    )
}

/// The lines of standard error that come before the statistics.
fn remarks(run: &Run) -> Vec<&str> {
    run.err
        .lines()
        .take_while(|line| !line.starts_with("files seen:"))
        .collect()
}

#[track_caller]
fn assert_fresh(project: &Project, files: usize) {
    let run = compared(project, SEARCH);
    assert_eq!((work(&run), remarks(&run)), ((files, 0), vec![]));
}

/// Every file and folder below `folder`, in order.
fn below(folder: &Path) -> Vec<PathBuf> {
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

fn stored(project: &Project, ending: &str) -> Vec<PathBuf> {
    below(&project.cache())
        .into_iter()
        .filter(|path| path.to_str().unwrap().ends_with(ending))
        .collect()
}

#[test]
fn a_fresh_index_answers_without_a_parse() {
    let project = indexed();
    assert_fresh(&project, 5);
    for arguments in [
        &["f($X)"][..],
        &["$F($$$A)", "--json"],
        &["f(f($X))", "-C", "1"],
        &["-e", "f(1)", "-e", "g($X)"],
    ] {
        let run = compared(&project, arguments);
        assert_eq!(work(&run), (5, 0), "{arguments:?}");
        assert!(run.row("engine").contains("index"));
    }
    let absent = project.run(&["absent($X)", "--stats"]);
    assert_eq!(
        (absent.code, work(&absent), absent.row("bytes read")),
        (1, (5, 0), "0")
    );
}

#[test]
fn added_deleted_and_changed_files_are_seen_as_they_are() {
    let project = indexed();
    project.write("added.py", "f(added)\n");
    assert_eq!(
        work(compared(&project, SEARCH).says(0, &["f(added)"])),
        (5, 1)
    );
    fs::remove_file(project.path("src/b.rs")).unwrap();
    let run = compared(&project, SEARCH);
    assert_eq!((work(&run), run.out.contains("b.rs")), ((4, 1), false));
    project.write("none.py", "f(changed)\n");
    assert_eq!(
        work(compared(&project, SEARCH).says(0, &["f(changed)"])),
        (3, 2)
    );
}

#[test]
fn a_change_that_keeps_size_and_modification_time_is_seen() {
    let project = indexed();
    // The stored tree has no match, so nothing but the stamp can cause the file to be read.
    let modified = fs::metadata(project.path("none.py"))
        .unwrap()
        .modified()
        .unwrap();
    project.write("none.py", "f(3)\n");
    File::options()
        .write(true)
        .open(project.path("none.py"))
        .unwrap()
        .set_modified(modified)
        .unwrap();
    assert_eq!(work(compared(&project, SEARCH).says(0, &["f(3)"])), (4, 1));
    index(&project, 5, 1);
    assert_fresh(&project, 5);
}

#[test]
fn files_that_swap_names_keep_their_own_matches() {
    let project = indexed();
    for (from, to) in [("a.py", "spare"), ("none.py", "a.py"), ("spare", "none.py")] {
        fs::rename(project.path(from), project.path(to)).unwrap();
    }
    compared(&project, &["f(1)"]).says(0, &["none.py"]);
    index(&project, 5, 0);
    assert_fresh(&project, 5);
}

#[test]
fn a_file_with_syntax_errors_is_read_from_source() {
    let project = project();
    project.write("broken.py", "f(8)\ndef (:\n");
    index(&project, 6, 6);
    assert_eq!(work(compared(&project, SEARCH).says(0, &["f(8)"])), (5, 1));
    assert_eq!(
        project.run(&["index", "--status"]).row("without a tree"),
        "1"
    );
    index(&project, 6, 0);
}

#[test]
fn one_line_says_when_much_is_stale() {
    let project = project();
    let add = |numbers: std::ops::Range<usize>| {
        for n in numbers {
            project.write(format!("{n}.py"), format!("f({n})\n"));
        }
    };
    index(&project, 5, 5);
    add(0..2);
    assert_eq!(
        remarks(&compared(&project, SEARCH)),
        [""; 0],
        "two files are too few"
    );
    add(2..15);
    let run = compared(&project, SEARCH);
    assert_eq!(
        remarks(run.says(0, &["15 of 20 files are not in the index", "`arbo index"])).len(),
        1
    );
    assert_eq!(project.run(&["f($X)", "--no-index"]).err, "");
    index(&project, 20, 15);
    add(15..18);
    assert_eq!(
        remarks(&compared(&project, SEARCH)),
        [""; 0],
        "three of 23 are too small a share"
    );
}

#[test]
fn an_index_serves_what_is_below_its_folder() {
    let project = indexed();
    assert_eq!(work(&compared(&project, &["f($X)", "src"])), (3, 0));
    assert_eq!(
        work(&compared(&project, &["f($X)", "a.py", "src/deep/../deep"])),
        (3, 0)
    );
    assert_eq!(
        work(&compared(&project, &["f($X)", "-g", "*.java"])),
        (1, 0)
    );
    let inside = |flag| {
        project
            .command(&["f($X)", flag])
            .current_dir(project.path("src/deep"))
            .output()
            .unwrap()
    };
    let with = inside("--stats");
    let without = inside("--no-index");
    assert_eq!(with.stdout, without.stdout);
    assert_eq!(
        work(&Run {
            code: 0,
            out: String::new(),
            err: String::from_utf8(with.stderr).unwrap()
        }),
        (2, 0)
    );
}

#[test]
fn indexes_of_subfolders_serve_together() {
    let project = project();
    project.write("other/e.py", "f(8)\n");
    project.run(&["index", "src"]).says(0, &["3 files"]);
    assert_eq!(
        work(&compared(&project, &["f($X)", "src", "other"])),
        (3, 1)
    );
    project.run(&["index", "other"]).says(0, &["1 files"]);
    assert_eq!(
        work(&compared(&project, &["f($X)", "src", "other"])),
        (4, 0)
    );
}

#[test]
fn a_scan_uses_the_index() {
    let rule =
        |body| format!("id: r\nlanguage: python\nseverity: error\nmessage: found $X\n{body}\n");
    let project = project();
    project.write("arbo.yml", "ruleDirs: [rules]\nbuiltinRules: false\n");
    project.write("rules/r.yml", rule("rule: {pattern: f($X)}"));
    index(&project, 5, 5);
    assert_eq!(
        work(compared(&project, &["scan"]).says(1, &["found 1", "found 7"])),
        (3, 0)
    );

    // A relation needs the concrete tree, which is stored too.
    project.write(
        "rules/r.yml",
        rule("rule: {pattern: f($X), inside: {kind: function_definition, stopBy: end}}"),
    );
    let run = compared(&project, &["scan"]);
    assert!(
        work(&run) == (3, 0) && run.out.contains("found 7") && !run.out.contains("found 1"),
        "{run:?}"
    );

    project.write("rules/r.yml", rule("rule: {pattern: f($X)}"));
    project.write("a.py", "f(1)  # ast-grep-ignore: r\nf(2)\n");
    project.write("none.py", "# ast-grep-ignore: r\nassert (a, 'why')\n");
    index(&project, 5, 2);
    assert!(
        !compared(&project, &["scan"])
            .says(1, &["found 2"])
            .out
            .contains("found 1")
    );
    project.write("arbo.yml", "ruleDirs: [rules]\nbuiltinRules: true\n");
    compared(&project, &["scan"]).says(1, &["assert-tuple", "found 2"]);
}

#[test]
fn what_needs_a_concrete_tree_is_not_parsed_either() {
    let project = project();
    project.write(
        "alias.py",
        "from subprocess import run as r\nr(f(a=1))  # arbo-ignore: kinds\n",
    );
    project.write(
        "kinds.yml",
        "id: kinds\nlanguage: python\nrule: {kind: integer, inside: {kind: argument_list}}\n",
    );
    index(&project, 6, 6);
    for (arguments, files) in [
        (&["f($X)", "-r", "h($X)"][..], 6),
        (&["subprocess.run($$$)", "-l", "python"], 4),
        (&["a=1", "--as", "keyword_argument"], 4),
        (&["scan", "--rule", "kinds.yml"], 4),
    ] {
        assert_eq!(
            work(&compared(&project, arguments)),
            (files, 0),
            "{arguments:?}"
        );
    }
}

#[test]
fn one_language_can_fill_several_segments() {
    let project = Project::with(&[]);
    for number in 0..12 {
        project.write(
            format!("{number}.py"),
            format!("f({number})\n# {}\ng({number})\n", "x".repeat(1 << 20)),
        );
    }
    index(&project, 12, 12);
    assert_eq!(stored(&project, ".segment").len(), 3);
    assert_fresh(&project, 12);
}

#[test]
fn an_update_parses_only_what_changed() {
    let project = indexed();
    index(&project, 5, 0);
    project.write("a.py", project.read("a.py"));
    index(&project, 5, 0);
    assert_fresh(&project, 5);
    project.write("none.py", "f(changed)\n");
    project.write("added.py", "f(added)\n");
    index(&project, 6, 2);
    assert_fresh(&project, 6);
    let before = stored(&project, ".segment").len();
    fs::remove_file(project.path("src/b.rs")).unwrap();
    index(&project, 5, 0);
    assert_fresh(&project, 5);
    assert_eq!(stored(&project, ".segment").len(), before - 1);
}

#[test]
fn many_small_updates_do_not_pile_up_segments() {
    let project = indexed();
    for number in 0..30 {
        project.write(format!("{number}.py"), format!("f({number})\n# new\n"));
        project.run(&["index"]).ok();
    }
    assert!(stored(&project, ".segment").len() < 24);
    assert_fresh(&project, 35);
}

#[test]
fn status_counts_what_has_changed() {
    let project = project();
    project
        .run(&["index", "--status"])
        .says(1, &["There is no index"]);
    assert!(!project.cache().exists());
    index(&project, 5, 5);
    let status = |folder| {
        let run = project.run(&["index", "--status", folder]);
        ["files", "new or changed", "changed or gone"]
            .map(|name| run.says(0, &[]).row(name).to_owned())
    };
    assert_eq!(status("."), ["5", "0", "0"]);
    project.write("a.py", "changed\n");
    project.write("one.py", "added\n");
    project.write("two.py", "added\n");
    fs::remove_file(project.path("none.py")).unwrap();
    assert_eq!(status("."), ["5", "3", "2"]);
    assert_eq!(status("src"), ["5", "3", "2"]);
}

#[test]
fn remove_takes_only_the_folders_own_index() {
    let project = indexed();
    project
        .run(&["index", "--remove", "src"])
        .says(0, &["no index of its own"]);
    project.run(&["index", "src"]).ok();
    project
        .run(&["index", "--remove", "src"])
        .says(0, &["Removed"]);
    assert_fresh(&project, 5);
    project.run(&["index", "--remove"]).says(0, &["Removed"]);
    assert_eq!(below(&project.cache()), Vec::<PathBuf>::new());
    let run = compared(&project, SEARCH);
    assert_eq!((work(&run).0, remarks(&run)), (0, vec![]));
    project
        .run(&["index", "--remove"])
        .says(0, &["There is no index"]);
}

#[test]
fn what_cannot_be_indexed_is_refused() {
    let project = project();
    project
        .run(&["index", "missing"])
        .says(2, &["missing", "Name a folder"]);
    project
        .run(&["index", "a.py"])
        .says(2, &["a.py", "Name a folder"]);
    fs::write(project.cache(), "a file is in the way").unwrap();
    project.run(&["index"]).says(2, &["ARBO_CACHE_DIR"]);
    assert_eq!(remarks(&compared(&project, SEARCH)), [""; 0]);
}

#[cfg(unix)]
#[test]
fn an_index_is_its_owners_alone() {
    use std::os::unix::fs::PermissionsExt;
    let project = indexed();
    let paths = below(&project.cache());
    assert_eq!(
        paths.len(),
        6,
        "a folder, a lock, a manifest and three segments"
    );
    for path in paths.into_iter().chain([project.cache()]) {
        let mode = fs::metadata(&path).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode, if path.is_dir() { 0o700 } else { 0o600 }, "{path:?}");
    }
}

/// The bytes and the modification time of a folder and of everything below it.
fn snapshot(folder: PathBuf) -> BTreeMap<PathBuf, (Option<Vec<u8>>, SystemTime)> {
    let mut states = BTreeMap::new();
    for path in below(&folder).into_iter().chain([folder]) {
        let bytes = fs::read(&path).ok();
        let modified = fs::metadata(&path).unwrap().modified().unwrap();
        states.insert(path, (bytes, modified));
    }
    states
}

#[test]
fn indexing_writes_nothing_in_the_project_and_searching_nothing_at_all() {
    let project = project();
    let sources = snapshot(project.path(""));
    index(&project, 5, 5);
    assert_fresh(&project, 5);
    assert_eq!(snapshot(project.path("")), sources);
    let cache = snapshot(project.cache());
    project.write("added.py", "f(8)\n");
    compared(&project, SEARCH);
    assert_eq!(snapshot(project.cache()), cache);
}

/// Checks that a search passes over the index with one warning, and that `--status` gives the reason.
#[track_caller]
fn assert_passed_over(project: &Project, reason: &str) {
    let run = compared(project, SEARCH);
    assert_eq!(
        remarks(run.says(0, &["warning", "is passed over", reason, "`arbo index`"])).len(),
        1
    );
    assert!(work(&run).1 > 0);
    project
        .run(&["index", "--status"])
        .says(1, &["cannot be used", reason]);
}

#[test]
fn damage_to_any_file_gives_a_warning_and_the_right_result() {
    let project = indexed();
    let files = [stored(&project, "manifest"), stored(&project, ".segment")].concat();
    assert_eq!(files.len(), 4);
    for file in files {
        let sound = fs::read(&file).unwrap();
        let last = sound.len() - 1;
        let flipped = [0, 8, 16, last / 3, last / 2, last].map(|at| {
            let mut bytes = sound.clone();
            bytes[at] ^= 1;
            bytes
        });
        let cut = [0, 7, 15, last / 2, last].map(|length| sound[..length].to_vec());
        let extended = [&sound[..], &[0; 4]].concat();
        for bytes in flipped.into_iter().chain(cut).chain([extended]) {
            fs::write(&file, bytes).unwrap();
            assert_passed_over(&project, "it is damaged");
        }
        project.run(&["index"]).ok();
        assert_fresh(&project, 5);
    }
}

#[test]
fn a_segment_that_is_missing_or_another_is_passed_over() {
    let project = indexed();
    let segments = stored(&project, ".segment");
    fs::copy(&segments[0], &segments[1]).unwrap();
    assert_passed_over(&project, "it is damaged");
    fs::remove_file(&segments[1]).unwrap();
    assert_passed_over(&project, "os error");
    project.run(&["index"]).ok();
    assert_fresh(&project, 5);
}

#[test]
fn an_index_from_another_version_is_passed_over() {
    let project = indexed();
    // The first eight bytes of a manifest are a checksum of the rest. The version comes next.
    let manifest = &stored(&project, "manifest")[0];
    let mut rest = fs::read(manifest).unwrap().split_off(8);
    rest[0] ^= 1;
    fs::write(
        manifest,
        [&xxh3_64(&rest).to_le_bytes()[..], &rest].concat(),
    )
    .unwrap();
    assert_passed_over(&project, "another version");
    index(&project, 5, 5);
    assert_fresh(&project, 5);
}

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

/// Kills a build that has written a segment and not yet its manifest. If the build finishes first,
/// the cache is restored and another build is started.
fn kill_a_build(project: &Project) {
    let manifest = || {
        stored(project, "manifest")
            .first()
            .map(|path| fs::read(path).unwrap())
    };
    let old_manifest = manifest();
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
        if manifest() == old_manifest {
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
        assert_eq!(
            (work(&run).0, run.err.contains("warning")),
            (served, false),
            "{}",
            run.err
        );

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
    assert!(
        said[0].contains("8 files, 0 of them") && said[1].contains("8 files, 8 of them"),
        "{said:?}"
    );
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
    assert!(
        matches!(work(&run), (8, 0) | (0, 7)) && remarks(&run).is_empty(),
        "{}",
        run.err
    );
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
            assert_eq!(
                (run.code, &run.out, run.err.contains("warning")),
                (0, &expected, false),
                "{}",
                run.err
            );
        }
        finish_build(build);
    }
    assert_fresh(&project, 8);
}
