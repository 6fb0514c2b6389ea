//! Files that change after they were indexed, and updates of the index.

use std::fs::{self, File};

use super::fixture::{
    SEARCH, assert_fresh, compared, index, indexed, project, remarks, stored, work,
};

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
    assert_eq!(work(&run), (4, 1));
    assert!(!run.out.contains("b.rs"));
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
