//! Formats, exit codes and messages.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::project::Project;

fn project() -> Project {
    Project::with(&[
        ("a.py", "one\né = f(1, g(2))\nthree\nfour\nfive\nf(\n  3)\n"),
        ("b.py", "f()\n"),
    ])
}

#[test]
fn lines() {
    let project = project();
    assert_eq!(
        project.run(&["f($$$)"]).ok(),
        "a.py:2:5:é = f(1, g(2))\na.py:6:1:f(\nb.py:1:1:f()\n"
    );
    assert_eq!(
        project.run(&["search", "-p", "f($$$)", "-m1", "a.py"]).ok(),
        "a.py:2:5:é = f(1, g(2))\n"
    );
    let context = "a.py-1-one\na.py:2:5:é = f(1, g(2))\n--\na.py-5-five\na.py:6:1:f(\na.py-7-  3)\n--\nb.py:1:1:f()\n";
    assert_eq!(project.run(&["f($$$)", "-B1"]).ok(), context);
    assert_eq!(
        project.run(&["f($$$)", "-C2", "a.py"]).ok().lines().count(),
        7
    );
    assert!(
        project
            .run(&["g($X)", "--color", "always"])
            .ok()
            .contains("\x1b[1;31mg(2)\x1b[0m")
    );
}

#[test]
fn counts_and_exit_codes() {
    let project = project();
    assert_eq!(project.run(&["f($$$)", "-c"]).ok(), "a.py:2\nb.py:1\n");
    assert_eq!(project.run(&["f($$$)", "-c", "a.py"]).ok(), "2\n");
    assert_eq!(project.run(&["f($$$)", "-q"]).ok(), "");
    let nothing = project.run(&["h()"]);
    assert_eq!(nothing.code, 1);
    assert_eq!(nothing.out, "");
    assert_eq!(nothing.err, "");
}

#[test]
fn json() {
    let project = project();
    let place = |offset: usize| json!({"line": 1, "column": offset - 5});
    let node = |text: &str, start: usize| json!({"text": text, "range": {"byteOffset": {"start": start, "end": start + text.len()}, "start": place(start), "end": place(start + text.len())}});
    let expected = json!({
        "text": "f(1, g(2))", "range": node("f(1, g(2))", 9)["range"], "file": "a.py", "lines": "é = f(1, g(2))",
        "charCount": {"leading": 4, "trailing": 0}, "language": "Python", "patternIndex": 1,
        "metaVariables": {"single": {"A": node("1", 11)}, "multi": {"B": [node("g(2)", 14)]}, "transformed": {}},
    });
    let stream = project
        .run(&["-e", "f()", "-e", "f($A, $$$B)", "--json"])
        .records();
    assert_eq!(stream[0], expected);
    for style in ["--json=compact", "--json=pretty"] {
        assert_eq!(
            serde_json::from_str::<Vec<Value>>(
                &project.run(&["-e", "f()", "-e", "f($A, $$$B)", style]).ok()
            )
            .unwrap(),
            stream
        );
        assert_eq!(project.run(&["h()", style]).out, "[]\n");
    }
}

#[test]
fn a_place_is_reported_once_for_each_pattern_outer_first() {
    let project = Project::with(&[
        ("a.py", "a.b.c\nx(); x(); x()"),
        ("patterns", "$X.b\r\n\r\n$X.$Y\r\nx(); x()\r\n"),
    ]);
    let records = project.run(&["-f", "patterns", "--json"]).records();
    let found: Vec<_> = records
        .iter()
        .map(|record| {
            format!(
                "{} {} {}",
                record["range"]["byteOffset"]["start"], record["text"], record["patternIndex"]
            )
        })
        .collect();
    assert_eq!(
        found,
        [
            r#"0 "a.b.c" 1"#,
            r#"0 "a.b" 0"#,
            r#"0 "a.b" 1"#,
            r#"6 "x(); x()" 2"#,
            r#"11 "x(); x()" 2"#
        ]
    );
}

#[test]
fn pretty_labels_the_captures() {
    let expected = "   ╭─[a.py:2:5]
 1 │ one
 2 │ é = f(1, g(2))
   ·     ──━──━━━━─
   ·       $A $$$B
1 match in 1 file
";
    let shown = project()
        .run(&["f($A, $$$B)", "--format", "pretty", "-B1", "-m1"])
        .ok();
    assert_eq!(shown, expected);
}

#[test]
fn source_cannot_command_the_terminal() {
    let project = Project::with(&[("a.py", "f('\x1b]0;x\x07\u{9b}2J')")]);
    for format in ["line", "pretty"] {
        let shown = project.run(&["f($X)", "--format", format]).ok();
        assert!(shown.contains("f('␛]0;x␇\u{fffd}2J')"), "{shown}");
    }
}

#[test]
fn many_matches_on_one_line_show_a_window_each() {
    let project = Project::with(&[("a.py", &format!("x = [{}]", "f('é'), ".repeat(3000)))]);
    for format in ["line", "json"] {
        let shown = project.run(&["f($X)", "--format", format]).ok();
        assert_eq!(shown.matches("a.py").count(), 3000, "{format}");
        assert!(shown.len() < 3000 * 3000, "{format}: {} bytes", shown.len());
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let project = Project::with(&[]);
    for number in 0..8 {
        project.write(format!("{number}.py"), "f(1)\n".repeat(10_000));
    }
    let mut child = project
        .command(&["f($X)", "--json"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(0));
    assert_eq!(ended.stderr, b"");
}

#[test]
fn large_outputs_keep_their_order() {
    let project = Project::with(&[]);
    for number in 0..6 {
        let lines = if number % 2 == 0 { 5000 } else { 1 };
        project.write(format!("{number}.py"), "f(1)\n".repeat(lines));
    }
    assert!(
        project.run(&["f($X)", "--json=compact", "-j4"])
            == project.run(&["f($X)", "--json=compact", "-j1"])
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let ended = project()
        .command(&["f()"])
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(ended.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("cannot write the output"));
}

#[test]
fn stats() {
    let project = Project::with(&[
        ("a.py", "a == a\na == b"),
        ("b.py", "a"),
        ("c.py", "a == ("),
    ]);
    let counts = [
        "files seen: 3",
        "files filtered: 1",
        "files parsed: 2",
        "files with syntax errors: 1",
        "accepted: 1",
        "reported: 1",
    ];
    let run = project.run(&["$X == $X", "--stats", "--no-hints"]);
    run.says(0, &counts).says(
        0,
        &[
            "automaton states:",
            "active states, mean: 1.",
            "active states, greatest: 2",
            "time parsing:",
        ],
    );
    assert_eq!(run.out, "a.py:1:1:a == a\n");
    project
        .run(&["$X == $X", "--stats", "--no-prefilter"])
        .says(0, &["files filtered: 0"]);
}

#[test]
fn a_bad_pattern_is_pointed_at() {
    let project = project();
    project.run(&["f(a b)", "-l", "python"]).says(
        2,
        &[
            "does not parse as Python",
            "[pattern:1:5]",
            "this does not fit here",
        ],
    );
    project
        .run(&["fn f() { let x = ; }"])
        .says(2, &["parses in no language", "Rust", "[pattern:1:18]"]);
    project
        .run(&["if (a) { f(", "-l", "java"])
        .says(2, &["ends too early"]);
    project
        .run(&["f($x)", "-l", "python"])
        .says(2, &["upper case"]);
    project
        .run(&["f($A, $$$A)"])
        .says(2, &["both `$A` and `$$$A`"]);
    project.run(&["$$$"]).says(2, &["says nothing"]);
    project.run(&[""]).says(2, &["empty", "single quotes"]);
    project
        .run(&["f()", "--as", "keyword_arg"])
        .says(2, &["Did you mean `keyword_argument`"]);
    project
        .run(&["f()", "--as", "keyword_argument", "-l", "python"])
        .says(2, &["is no `keyword_argument`", "reads as `call`"]);
    project
        .run(&["class A", "--exact", "-l", "java"])
        .says(2, &["breaks off before a body"]);
    project
        .run(&["f()", "-l", "cobol"])
        .says(2, &["rust, java, python"]);
}

#[test]
fn an_ellipsis_gets_a_hint() {
    let project = Project::with(&[
        ("a.py", "f(...)\ng(1)"),
        ("A.java", "class A { int a = h(1); }"),
    ]);
    for (language, pattern) in [
        ("java", "f(...)"),
        ("rust", "f(a, ...)"),
        ("rust", "fn f() { ... }"),
        ("java", "void f() { ... }"),
    ] {
        project
            .run(&[pattern, "-l", language])
            .says(2, &["Write `$$$`"]);
    }
    project.run(&["g(...)", "a.py"]).says(1, &["Write `$$$`"]);
    project.run(&["h(...)", "A.java"]).says(1, &["Write `$$$`"]);
    assert_eq!(project.run(&["f(...)", "a.py"]).ok(), "a.py:1:1:f(...)\n");
    project.run(&["h($x)", "A.java"]).says(1, &["upper case"]);
}
