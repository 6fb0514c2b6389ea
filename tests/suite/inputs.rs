//! Which files are searched, and how they are read.

use crate::project::Project;

fn tree() -> Project {
    let names = [
        "b.py",
        "a/z.py",
        "a.py",
        "a/b/c.py",
        ".hidden/h.py",
        "built/i.py",
        "notes.txt",
    ];
    let project = Project::with(&names.map(|name| (name, "f(1)\n")));
    project.write(".ignore", "built\n");
    project.write("Main.JAVA", "class A { int a = f(1); }");
    project.write("tool", "#!/usr/bin/env -S python3.12 -u\nf(1)\n");
    project
}

fn paths(project: &Project, flags: &[&str]) -> String {
    project
        .run(&[&["f($X)", "--files-with-matches"], flags].concat())
        .ok()
        .replace('\n', " ")
        .replace('\\', "/")
}

#[test]
fn files_come_in_path_order_each_once() {
    let project = tree();
    for threads in ["-j1", "-j2", "-j7"] {
        assert_eq!(
            paths(&project, &[threads]),
            "Main.JAVA a/b/c.py a/z.py a.py b.py tool "
        );
    }
    assert_eq!(
        paths(&project, &["b.py", "a", "a/z.py", "b.py"]),
        "a/b/c.py a/z.py b.py "
    );
    assert_eq!(
        paths(&project, &["-l", "python", ".", "built/i.py"]),
        "./a/b/c.py ./a/z.py ./a.py ./b.py built/i.py ./tool "
    );
}

#[test]
fn flags_choose_files() {
    let project = tree();
    assert_eq!(paths(&project, &["-l", "java"]), "Main.JAVA ");
    assert_eq!(paths(&project, &["-g", "a/**", "-g", "!z.py"]), "a/b/c.py ");
    assert!(paths(&project, &["--hidden"]).starts_with(".hidden/h.py "));
    assert!(paths(&project, &["--no-ignore"]).contains("built/i.py"));
    assert_eq!(
        paths(&project, &["-l", "py", "notes.txt", "Main.JAVA"]),
        "notes.txt "
    );
    project
        .run(&["f($X)", "-g", "a{"])
        .says(2, &["error parsing glob"]);
}

#[test]
fn shards_add_up_to_the_whole_wherever_the_folder_is() {
    let project = Project::with(&[]);
    for number in 0..40 {
        project.write(format!("d{}/f{number}.py", number % 4), "f(1)");
    }
    let shards = ["1/3", "2/3", "3/3"].map(|shard| paths(&project, &["--shard", shard]));
    let mut together: Vec<_> = shards
        .iter()
        .flat_map(|shard| shard.split_whitespace())
        .collect();
    together.sort();
    assert_eq!(
        together,
        paths(&project, &[]).split_whitespace().collect::<Vec<_>>()
    );
    assert_eq!(
        paths(
            &project,
            &["--shard", "2/3", project.path("").to_str().unwrap()]
        )
        .matches(".py")
        .count(),
        shards[1].matches(".py").count()
    );
    project
        .run(&["f()", "--shard", "0/3"])
        .says(2, &["K from 1 to N"]);
}

#[test]
fn standard_input_and_lists_of_files() {
    let project = tree();
    assert_eq!(
        project.pipe("f(2)", &["f($X)", "-l", "python", "-"]).ok(),
        "<stdin>:1:1:f(2)\n"
    );
    assert_eq!(
        project
            .pipe("f(2)", &["f($X)", "--stdin-filename", "x.py"])
            .ok(),
        "x.py:1:1:f(2)\n"
    );
    project
        .pipe("f(2)", &["f($X)", "-"])
        .says(2, &["--lang", "--stdin-filename"]);
    for list in [
        "b.py\r\nnotes.txt\n\na.py",
        "b.py\0a.py\0",
        "\u{feff}a.py\nb.py\n",
    ] {
        assert_eq!(
            project
                .pipe(list, &["f($X)", "--files-from", "-", "-c"])
                .ok(),
            "a.py:1\nb.py:1\n"
        );
    }
    assert_eq!(project.run(&["f($X)", "--files-from", "-"]).code, 1);
}

#[test]
fn what_cannot_be_searched_is_named_and_the_rest_is() {
    let project = tree();
    project.write("big.py", "f(1)\n".repeat(1000));
    project.write(
        "blob.py",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0\xe0\x62",
    );
    project
        .run(&["f($X)", "missing.py", "a.py"])
        .says(2, &["a.py:1:1:f(1)", "error: missing.py:"]);
    project
        .run(&["f($X)", "big.py", "a.py", "--max-filesize", "1K"])
        .says(
            2,
            &[
                "a.py:1",
                "big.py: not searched",
                "1024 bytes",
                "--max-filesize",
            ],
        );
    project
        .run(&["f($X)", "blob.py", "a.py"])
        .says(0, &["a.py:1", "blob.py: not searched: it is a binary file"]);
    project
        .run(&["f($X)", "notes.txt", "a.py"])
        .says(0, &["notes.txt: not searched", "--lang"]);
    project.run(&["f($X)", "notes.txt"]).says(2, &["--lang"]);
    project
        .run(&["lambda x: 1"])
        .says(1, &["1 Java file was not searched"]);
}

#[cfg(unix)]
#[test]
fn links_pipes_and_odd_names() {
    use std::os::unix::ffi::OsStrExt;
    let project = Project::with(&[("a/x.py", "f(1)")]);
    std::os::unix::fs::symlink("a/x.py", project.path("link.py")).unwrap();
    std::os::unix::fs::symlink("..", project.path("a/loop")).unwrap();
    project.run(&["f($X)"]).says(
        0,
        &["a/x.py:1", "link.py: not searched: it is a symbolic link"],
    );
    project
        .run(&["f($X)", "-L"])
        .says(2, &["a/x.py:1", "link.py:1", "a/loop: not followed"]);
    assert!(
        std::process::Command::new("mkfifo")
            .arg(project.path("a/pipe.py"))
            .status()
            .unwrap()
            .success()
    );
    project
        .run(&["f($X)", "a"])
        .says(2, &["a/x.py:1", "a/pipe.py: not searched"]);
    project
        .run(&["f($X)", "a/pipe.py"])
        .says(2, &["no regular file"]);
    if std::fs::write(
        project.path(std::ffi::OsStr::from_bytes(b"caf\xe9 x.py")),
        "g(1)",
    )
    .is_ok()
    {
        assert_eq!(
            project
                .command(&["g($X)", "-g", "c*"])
                .output()
                .unwrap()
                .stdout,
            b"caf\xe9 x.py:1:1:g(1)\n"
        );
    }
}

#[test]
fn every_encoding_gives_the_same_match_and_offsets_into_the_stored_file() {
    let text = "# café\nx = ['é', f('€')]\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let windows = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let latin9 = |text: &str| encoding_rs::ISO_8859_15.encode(text).0.into_owned();
    let marked = format!("\u{feff}{text}");
    let files = [
        (marked.clone().into_bytes(), "f('€')".as_bytes().to_vec()),
        (text.replace('\n', "\r\n").into_bytes(), "f('€')".into()),
        (text.replace('\n', "\r").into_bytes(), "f('€')".into()),
        (
            utf16(&marked, u16::to_le_bytes),
            utf16("f('€')", u16::to_le_bytes),
        ),
        (
            utf16(&marked, u16::to_be_bytes),
            utf16("f('€')", u16::to_be_bytes),
        ),
        (
            utf16(text, u16::to_le_bytes),
            utf16("f('€')", u16::to_le_bytes),
        ),
        (windows(text), windows("f('€')")),
        (
            latin9(&text.replace("café", "-*- coding: iso-8859-15 -*-")),
            latin9("f('€')"),
        ),
    ];
    for (stored, wanted) in files {
        let project = Project::with(&[]);
        project.write("a.py", &stored);
        let record = &project.run(&["f(\"€\")", "--json"]).records()[0];
        let offset = |end: &str| record["range"]["byteOffset"][end].as_u64().unwrap() as usize;
        assert_eq!(record["lines"], "x = ['é', f('€')]");
        assert_eq!(
            record["range"]["start"],
            serde_json::json!({"line": 1, "column": 10})
        );
        assert_eq!(stored[offset("start")..offset("end")], wanted);
    }
}

#[test]
fn deep_trees_need_no_deep_stack() {
    let sum = vec!["a"; 50_000].join(" + ");
    let brackets = format!("{}f(1){}", "(".repeat(10_000), ")".repeat(10_000));
    for (name, before, after) in [
        ("a.py", "x = ", ""),
        ("a.rs", "const X: T = ", ";"),
        ("A.java", "class A { T x = ", "; }"),
    ] {
        let project = Project::with(&[(
            name,
            &format!("{before}({sum}) == ({sum}) + {brackets} == ({sum}){after}"),
        )]);
        project.write("deep", &brackets);
        assert_eq!(project.run(&["$X + a", "-c", name]).ok(), "149997\n");
        assert_eq!(
            project.run(&["($X) == ($X) + $Y", "-c", name]).code,
            i32::from(name == "a.py")
        );
        assert_eq!(project.run(&["-f", "deep", "-c", name]).ok(), "1\n");
    }
}
