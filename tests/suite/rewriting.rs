//! Diffs, JSON, writing and asking. What a rewrite makes of code is in the table of cases.

use std::fs;

use serde_json::{Value, json};

use crate::project::Project;

const RENAME: [&str; 3] = ["old($X)", "-r", "new($X)"];

fn with(flags: &[&'static str]) -> Vec<&'static str> {
    [&RENAME, flags].concat()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Files in many encodings and with odd names, each of which calls the function `call`.
fn odd_files(call: &str) -> Vec<(&'static str, Vec<u8>)> {
    let long = format!("{call}(1)\n{}{call}(2)\n", "x\n".repeat(20));
    vec![
        ("plain.py", long.into()),
        ("sub dir/no end.py", format!("a\n{call}(1)").into()),
        ("crlf é.py", format!("\u{feff}{call}(1)\r\nb\r\n").into()),
        ("cr.py", format!("a\r{call}(1)\rb\r").into()),
        (
            "latin.py",
            [b"# caf\xe9\n", call.as_bytes(), b"('\xe9')\n"].concat(),
        ),
        ("wide.py", utf16(&format!("\u{feff}a\n{call}('é')\nb\n"))),
    ]
}

fn odd_project() -> Project {
    let project = Project::with(&[]);
    for (name, bytes) in odd_files("old") {
        project.write(name, bytes);
    }
    project
}

fn assert_holds(project: &Project, call: &str) {
    for (name, bytes) in odd_files(call) {
        assert_eq!(fs::read(project.path(name)).unwrap(), bytes, "{name}");
    }
}

#[test]
fn git_applies_the_diff() {
    let project = odd_project();
    let diff = project.command(&RENAME).output().unwrap().stdout;
    assert_holds(&project, "old");
    project.write("change.diff", diff);
    project.git(&["apply", "change.diff"]);
    assert_holds(&project, "new");
    let project = Project::with(&[("a.py", "a\nold(1)\nb\n")]);
    assert_eq!(
        project.run(&with(&["./a.py"])).out,
        "--- a/a.py\n+++ b/a.py\n@@ -1,3 +1,3 @@\n a\n-old(1)\n+new(1)\n b\n"
    );
    project.write("change.diff", project.run(&["$S; old(1); b", "-r", ""]).out);
    project.git(&["apply", "change.diff"]);
    assert_eq!(project.read("a.py"), "");
}

#[test]
fn writing_keeps_every_other_byte() {
    let project = odd_project();
    project
        .run(&with(&["-U"]))
        .says(0, &["6 files changed, 7 matches rewritten, 0 left alone"]);
    assert_holds(&project, "new");
    project
        .run(&["new($X)", "-r", "東($X)", "-U", "latin.py"])
        .says(0, &["windows-1252, cannot hold"]);
    assert_holds(&project, "new");
    assert_eq!(
        project.pipe("old(1)", &with(&["-U", "-l", "py", "-"])).out,
        "new(1)"
    );
    assert_eq!(
        project
            .pipe("other(1)", &with(&["-U", "-l", "py", "-"]))
            .out,
        "other(1)"
    );
}

#[test]
fn json_carries_each_replacement() {
    let project = Project::with(&[("a.py", "é = old(old(1))\nold(2)\n")]);
    let edits = |arguments: &[&str]| {
        let mut edits = Vec::new();
        for record in project.run(arguments).records() {
            edits.push(json!([record["replacement"], record["replacementOffsets"]]));
        }
        Value::Array(edits)
    };
    assert_eq!(
        edits(&with(&["--json", "-m2"])),
        json!([["new(new(1))", {"start": 5, "end": 16}], ["new(1)", {"start": 9, "end": 15}]])
    );
    assert_eq!(
        edits(&["old(2)", "-r", "", "--json"]),
        json!([["", {"start": 17, "end": 24}]])
    );
    assert_eq!(
        edits(&["old(2)", "-r", "(", "--json"]),
        json!([[null, null]])
    );
    assert!(project.read("a.py").contains("old(old"));
}

#[test]
fn an_unknown_hole_is_an_error_before_any_file_is_read() {
    let run = Project::with(&[]).run(&["old($X)", "-r", "new($X, $Y)", "-U", "missing.py"]);
    run.says(2, &["`$Y`, which is not captured", "[template:1:9]", "`X`"]);
    assert!(!run.err.contains("missing.py"));
    Project::with(&[])
        .run(&["-e", "f($X)", "-e", "g($Y)", "-r", "$X"])
        .says(2, &["not captured"]);
    Project::with(&[])
        .run(&["f($$$)", "-r", "g($$$)"])
        .says(2, &["Give a hole a name"]);
}

#[test]
fn the_last_line_counts_and_a_match_left_alone_can_fail_the_run() {
    let project = Project::with(&[("a.py", "old(1)\nold(*a)\n"), ("b.py", "old(2)\n")]);
    let negate = |flags: &[&str]| project.run(&[&["old($X)", "-r", "-$X"], flags].concat());
    let counts = "arbo: 2 files changed, 2 matches rewritten, 1 left alone";
    let diff = negate(&[]);
    assert_eq!(diff.code, 0);
    assert!(
        diff.err
            .ends_with(&format!("{counts}; only -U writes them\n"))
    );
    assert_eq!(negate(&["--fail-if-left", "b.py"]).code, 0);
    assert_eq!(negate(&["--fail-if-left", "-q"]).code, 1);
    let written = negate(&["--fail-if-left", "-U"]);
    assert_eq!(written.code, 1);
    assert!(written.err.ends_with(&format!("{counts}\n")));
    assert_eq!(project.read("a.py"), "-1\nold(*a)\n");
}

#[test]
fn each_language_takes_its_own_imports() {
    let java = "class A { int a = old(1); }";
    let project = Project::with(&[
        ("a.py", "old(1)\n"),
        ("a.rs", "fn f() { old(1) }\n"),
        ("A.java", java),
    ]);
    project
        .run(&with(&["--import", "new", "-U"]))
        .says(2, &["no import statement"]);
    let imports = [
        "--import",
        "from b import new",
        "--import",
        "use b::new;",
        "-U",
    ];
    project
        .run(&with(&imports))
        .says(0, &["A.java:1:19: left alone: no --import"]);
    assert_eq!(project.read("a.py"), "from b import new\nnew(1)\n");
    assert_eq!(project.read("a.rs"), "use b::new;\nfn f() { new(1) }\n");
    assert_eq!(project.read("A.java"), java);
}

#[test]
fn a_rule_names_the_imports_of_its_fix() {
    let rule =
        "{language: python, rule: {pattern: old($X)}, fix: -new($X), imports: [from b import new]}";
    let project = Project::with(&[("a.py", "old(1)\nold(2)\n"), ("old.yml", rule)]);
    let scan = |flags: &[&str]| project.run(&[&["scan", "-r", "old.yml", "a.py"], flags].concat());
    let records = scan(&["--json"]).records();
    let import =
        json!({"replacement": "from b import new\n", "replacementOffsets": {"start": 0, "end": 0}});
    assert_eq!(records[0]["otherReplacements"], json!([import]));
    assert_eq!(records[1]["otherReplacements"], Value::Null);
    assert!(
        scan(&["--format", "sarif"])
            .out
            .contains("from b import new")
    );
    assert_eq!(scan(&["--fix", "--fail-if-left"]).code, 0);
    assert_eq!(
        project.read("a.py"),
        "from b import new\n-new(1)\n-new(2)\n"
    );

    project.write("a.py", "def new(): pass\nold(1)\n");
    scan(&["--fix", "--fail-if-left"]).says(1, &["`new` cannot be imported"]);
    project.write("old.yml", rule.replace("from b import new", "b.new"));
    scan(&[]).says(2, &["no import statement of Python"]);
}

#[test]
fn deep_code_does_not_overflow_a_strict_parser() {
    for depth in [3000, 50_000] {
        let nested = format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        let negated = format!("{}1", "-".repeat(4 * depth));
        let project = Project::with(&[
            ("a.py", &format!("old(1)\nx = {nested}\ny = {negated}\n")),
            ("a.rs", &format!("fn f() {{ old(1); {nested}; {negated} }}")),
        ]);
        project.run(&with(&["-U"])).says(0, &["2 files changed"]);
    }
}

#[test]
fn a_long_file_is_rewritten_in_linear_work() {
    let statements = "old(a + 1)\n".repeat(5000);
    let elements = "old(1), ".repeat(5000);
    let project = Project::with(&[
        ("a.py", &format!("{statements}x = [{elements}]\n")),
        ("a.rs", &format!("const A: T = vec![{elements}];")),
    ]);
    project
        .run(&["old($X)", "-r", "-$X", "-U"])
        .says(0, &["2 files changed, 15000 matches rewritten"]);
    assert_eq!(project.read("a.py").matches("-(a + 1)").count(), 5000);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use rexpect::session::{PtySession, spawn_command};

    use super::*;

    #[test]
    fn permissions_and_links_stay() {
        let project = Project::with(&[("real/a.py", "old(1)"), ("locked.py", "old(1)")]);
        let mode = |name, bits| {
            fs::set_permissions(project.path(name), fs::Permissions::from_mode(bits)).unwrap()
        };
        mode("real/a.py", 0o751);
        mode("locked.py", 0o444);
        symlink("real/a.py", project.path("link.py")).unwrap();
        project
            .run(&["old($X)", "-r", "old($X + 1)", "-U", "-L"])
            .says(
                2,
                &[
                    "locked.py: not rewritten: it is read-only",
                    "1 file changed, 1 match rewritten",
                ],
            );
        assert_eq!(project.read("real/a.py"), "old(1 + 1)");
        assert_eq!(project.read("locked.py"), "old(1)");
        assert_eq!(
            fs::metadata(project.path("real/a.py"))
                .unwrap()
                .permissions()
                .mode()
                & 0o777,
            0o751
        );
        assert!(project.path("link.py").is_symlink());
    }

    /// An access control list, as Linux stores it, that lets one more user write.
    #[cfg(target_os = "linux")]
    fn access_list(user: u32) -> Vec<u8> {
        const NOBODY: u32 = u32::MAX;
        let mut bytes = 2u32.to_le_bytes().to_vec();
        let entries = [
            (1u16, 6u16, NOBODY),
            (2, 6, user),
            (4, 4, NOBODY),
            (16, 6, NOBODY),
            (32, 4, NOBODY),
        ];
        for (class, rights, id) in entries {
            bytes.extend(class.to_le_bytes());
            bytes.extend(rights.to_le_bytes());
            bytes.extend(id.to_le_bytes());
        }
        bytes
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn access_lists_and_other_attributes_stay() {
        const ACCESS: &str = "system.posix_acl_access";
        let project = Project::with(&[("listed.py", "old(1)"), ("plain.py", "old(1)")]);
        let listed = project.path("listed.py");
        xattr::set(&listed, ACCESS, &access_list(4711)).unwrap();
        xattr::set(&listed, "user.origin", b"here").unwrap();
        // New files in the folder would get this list.
        xattr::set(
            project.path(""),
            "system.posix_acl_default",
            &access_list(4712),
        )
        .unwrap();
        project.run(&with(&["-U"])).says(0, &["2 files changed"]);
        assert_eq!(
            xattr::get(&listed, ACCESS).unwrap(),
            Some(access_list(4711))
        );
        assert_eq!(
            xattr::get(&listed, "user.origin").unwrap().unwrap(),
            b"here"
        );
        assert_eq!(xattr::get(project.path("plain.py"), ACCESS).unwrap(), None);
    }

    /// A limit on file size stops a write half way. The write fails if `SIGXFSZ` is ignored, and
    /// otherwise the process is killed.
    #[test]
    fn a_failed_or_killed_write_leaves_the_old_file() {
        let text = "old(1)\n".repeat(2000);
        for (trap, code) in [("trap '' XFSZ;", Some(2)), ("", None)] {
            let project = Project::with(&[("a.py", &text)]);
            let script =
                format!("{trap} ulimit -c 0; ulimit -f 1; exec \"$0\" 'old($X)' -r 'new($X)' -U");
            let ended = Command::new("sh")
                .args(["-c", &script, env!("CARGO_BIN_EXE_arbo")])
                .current_dir(project.path(""))
                .output()
                .unwrap();
            assert_eq!(ended.status.code(), code);
            assert!(project.read("a.py") == text);
            assert!(code.is_none() || fs::read_dir(project.path("")).unwrap().count() == 1);
        }
    }

    fn on_terminal(project: &Project) -> PtySession {
        let mut command = project.command(&with(&["-i", "--color", "never"]));
        command.env("VISUAL", "sh editor.sh");
        spawn_command(command, Some(60_000)).unwrap()
    }

    fn answer(session: &mut PtySession, shown: &str, reply: &str) {
        assert!(session.exp_string("[q]uit: ").unwrap().contains(shown));
        session.send(reply).unwrap();
        session.flush().unwrap();
    }

    #[test]
    fn interactive_asks_for_each_change() {
        let project = Project::with(&[
            ("a.py", "old(old(1))\nold(2)\n"),
            ("b.py", "old(3)\nold(4)\n"),
            ("c.py", "old(5)\n"),
        ]);
        let mut session = on_terminal(&project);
        for (shown, reply) in [
            ("+new(old(1))", "n"),
            ("+old(new(1))", "w\n\x1b[Ay"),
            ("+new(2)", "y"),
            ("+new(3)", "y"),
            ("+new(4)", "q"),
        ] {
            answer(&mut session, shown, reply);
        }
        assert!(
            session
                .exp_eof()
                .unwrap()
                .contains("2 files changed, 3 matches rewritten, 0 left alone, 1 declined")
        );
        assert_eq!(
            ["a.py", "b.py", "c.py"].map(|name| project.read(name)),
            ["old(new(1))\nnew(2)\n", "new(3)\nold(4)\n", "old(5)\n"]
        );
        let mut session = on_terminal(&project);
        answer(&mut session, "a.py", "a");
        session.exp_eof().unwrap();
        assert_eq!(project.run(&["old($X)"]).code, 1);
        project.run(&with(&["-i"])).says(2, &["needs a terminal"]);
    }

    #[test]
    fn an_edited_change_is_checked_and_shown_again() {
        let project =
            Project::with(&[("a.py", "x = old(1)\n"), ("editor.sh", "echo 'mine(' > $1")]);
        let mut session = on_terminal(&project);
        answer(&mut session, "1 of 1", "e");
        session.exp_string("the edit is not taken").unwrap();
        project.write("editor.sh", "echo \"$(cat $1)2)\" > $1");
        answer(&mut session, "+x = new(1)", "e");
        answer(&mut session, "+x = mine(2)", "y");
        session.exp_eof().unwrap();
        assert_eq!(project.read("a.py"), "x = mine(2)\n");
    }

    #[test]
    fn an_interrupt_says_what_is_written() {
        let project = Project::with(&[("a.py", "old(1)\n"), ("b.py", "old(2)\nold(3)\n")]);
        let mut session = on_terminal(&project);
        answer(&mut session, "1 of 3", "y");
        answer(&mut session, "2 of 3", "y");
        answer(&mut session, "3 of 3", "\x03");
        let last_words = session.exp_eof().unwrap();
        assert!(last_words.contains("b.py: not written: 1 accepted change"));
        assert!(last_words.contains("are written: 1 file changed, 1 match rewritten"));
        assert_eq!(project.read("a.py"), "new(1)\n");
        assert_eq!(project.read("b.py"), "old(2)\nold(3)\n");
    }

    #[test]
    fn a_file_that_changed_meanwhile_is_not_overwritten() {
        let project = Project::with(&[("a.py", "old(1)\n")]);
        let mut session = on_terminal(&project);
        session.exp_string("[q]uit: ").unwrap();
        project.write("a.py", "old(2)\n");
        session.send_line("y").unwrap();
        assert!(
            session
                .exp_eof()
                .unwrap()
                .contains("it changed after it was read")
        );
        assert_eq!(project.read("a.py"), "old(2)\n");
    }
}
