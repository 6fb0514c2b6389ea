//! Findings that are left out: by a comment, by a baseline, or because their file is unchanged.

use super::fixture::{found, project};
use crate::project::Project;

#[test]
fn comments_suppress_and_unused_ones_are_reported() {
    let source = "print(1)  # arbo-ignore\n# arbo-ignore: other, no-print because\n# more\nprint(2)\nprint(3)  # noqa # ast-grep-ignore: no-print\nprint('# arbo-ignore')\n# arbo-ignore\nx = 1\n# see arbo-ignore\nprint(4)\n";
    assert_eq!(
        found(&project(source), &[]),
        "2:unused-suppression 6:no-print 7:unused-suppression 10:no-print "
    );
    assert_eq!(
        found(&project(source), &["--filter", "print"]),
        "6:no-print 10:no-print "
    );
    assert_eq!(
        found(
            &project("# arbo-ignore: no-print\n\nx = 1\nprint(1)\n"),
            &[]
        ),
        ""
    );
    assert_eq!(
        found(&project("x = 1  # arbo-ignore\n"), &[]),
        "1:unused-suppression "
    );
    let project = Project::with(&[(
        "A.java",
        "class A { void f() {\n/* arbo-ignore: self-assignment */\na = a;\nb = b; } }",
    )]);
    assert_eq!(found(&project, &[]), "4:self-assignment ");
}

#[test]
fn a_baseline_survives_moves_and_formatting() {
    let project = project("def f():\n    print(g('a', b))\ndef h():\n    print(2)\n");
    project
        .run(&["scan", "--write-baseline", "base.json"])
        .says(0, &["recorded 2 findings"]);
    project.write("src/a.py", "\ndef new():\n    print(2)\ndef h():\n    print( 2 )\ndef f():\n    print(\n        g(\"a\", b,),  # why\n    )\nprint(3)\n");
    assert_eq!(
        found(&project, &["--baseline", "base.json"]),
        "3:no-print 10:no-print "
    );
    let from_below = project
        .command(&["scan", "--baseline", "../base.json", "-c"])
        .current_dir(project.path("src"))
        .output()
        .unwrap();
    assert_eq!(from_below.stdout, b"a.py:2\n");
    // Writing the baseline for one file keeps the entries of the other files.
    project.write("b.py", "print(5)");
    project
        .run(&[
            "scan",
            "--baseline",
            "base.json",
            "--write-baseline",
            "b.py",
        ])
        .says(0, &[]);
    assert_eq!(
        found(&project, &["--baseline", "base.json"]),
        "3:no-print 10:no-print "
    );
    project
        .run(&["scan", "--write-baseline", "b.py"])
        .says(2, &["is no baseline"]);
    project.write("base.json", r#"{"version": 2}"#);
    project
        .run(&["scan", "--baseline", "base.json"])
        .says(2, &["version 2"]);
}

/// Users keep baselines in their repositories, so this exact text must stay readable.
#[test]
fn a_baseline_of_version_1_is_read() {
    let project = project("print(g('a', b))\n");
    project.write(
        "base.json",
        r#"{"version": 1, "files": {"src/a.py": [{"rule":"no-print","fingerprint":"421779f2c752c07c","scope":""}]}}"#,
    );
    assert_eq!(found(&project, &["--baseline", "base.json"]), "");
}

#[test]
fn changed_since_asks_git() {
    let project = project("print(1)");
    project
        .run(&["scan", "--changed-since", "HEAD"])
        .says(2, &["git"]);
    project.write("src/edited.py", "x");
    project.write("src/committed.py", "x");
    project.git(&["init", "-q"]);
    project.git(&["add", "."]);
    project.git(&["commit", "-qm", "one"]);
    project.git(&["tag", "start"]);
    project.write("src/committed.py", "print(2)");
    project.git(&["commit", "-qam", "two"]);
    project.write("src/edited.py", "print(3)");
    project.write("new é.py", "print(3)");
    assert_eq!(
        project
            .run(&["scan", "--changed-since", "start", "--files-with-matches"])
            .out,
        "new é.py\nsrc/committed.py\nsrc/edited.py\n"
    );
    project
        .run(&["scan", "--changed-since", "nowhere"])
        .says(2, &["no such revision"]);
}
