//! The commands that the docs and `--help` show, and the help that the binary writes itself.

use std::fs;

use regex::Regex;

use crate::project::{Project, repository};

fn read(name: &str) -> String {
    fs::read_to_string(repository().join(name)).unwrap()
}

fn sample() -> Project {
    let python = "import subprocess\nsubprocess.run(a == a, shell=True)\nsq(a + 1); send(host); old(1); f(a)\n\
        def w():\n  while a: await os.stat(a)\n";
    let rust = "fn m() { a.iter().map(f).collect().unwrap(); todo!() }";
    let java = read("tests/samples/Ledger.java") + "class B { void m() { try {} catch (E e) {} } }";
    let python = &python.repeat(3);
    Project::with(&[
        ("app.py", python),
        ("a.py", python),
        ("src/a.rs", rust),
        ("A.java", &java),
        ("B.java", &java),
    ])
}

/// Runs a command from the docs. `scan`, `explain` and `lsp` may exit with 1; the rest must exit with 0.
fn runs(project: &Project, command: &str) {
    let words = shlex::split(command).unwrap();
    let words: Vec<_> = words
        .iter()
        .map(String::as_str)
        .take_while(|word| *word != ">")
        .skip(1)
        .collect();
    let run = project.run(&words);
    let may_fail = ["scan", "explain", "lsp"].contains(&words[0]);
    assert!(
        run.code == 0 || (run.code == 1 && may_fail),
        "{command}: {run:?}"
    );
}

#[test]
fn the_commands_in_shell_blocks_run() {
    let project = sample();
    let block = Regex::new("(?s)```sh\n(.*?)```").unwrap();
    let mut count = 0;
    let mut pages = Vec::new();
    for entry in fs::read_dir(repository().join("docs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|ending| ending == "md") {
            pages.push(path);
        }
    }
    pages.push("README.md".into());
    for page in pages {
        for block in block.captures_iter(&read(page.to_str().unwrap())) {
            for line in block[1].lines() {
                let command = line.replace("cargo run --release --", "arbo");
                if command.starts_with("arbo ") {
                    runs(&project, &command);
                    count += 1;
                }
            }
        }
    }
    assert!(count > 12, "{count}");
}

#[test]
fn help_opens_with_examples_that_run() {
    let project = sample();
    let help = project.run(&["--help"]).ok();
    let examples = help
        .split("Usage:")
        .next()
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("  arbo "));
    let mut count = 0;
    for line in examples {
        let command = line.trim().split("  ").next().unwrap();
        runs(&project, command);
        count += 1;
    }
    assert!(count > 5);
}

#[test]
fn the_picture_shows_what_is_printed() {
    let project = Project::with(&[("deploy.py", &read("tests/samples/deploy.py"))]);
    let text = Regex::new("<[^>]*>")
        .unwrap()
        .replace_all(&read("docs/picture.svg"), "")
        .into_owned();
    let shown: Vec<_> = text
        .split("\n$ ")
        .skip(1)
        .map(|part| part.split_once('\n').unwrap())
        .collect();
    assert_eq!(shown.len(), 3);
    let colours = Regex::new("\x1b[^m]*m").unwrap();
    for (command, output) in shown {
        let words = shlex::split(command).unwrap();
        let format = if command.contains(" -r ") {
            &[][..]
        } else {
            &["--format", "pretty", "--color", "always"]
        };
        let words: Vec<_> = words[1..]
            .iter()
            .map(String::as_str)
            .chain(format.iter().copied())
            .collect();
        assert_eq!(
            colours.replace_all(&project.run(&words).out, "").trim_end(),
            output.trim_end(),
            "run docs/picture.py"
        );
    }
}

#[test]
fn completions_and_the_manual_page_have_every_command_and_its_flags() {
    let project = Project::with(&[]);
    for shell in ["bash", "zsh", "fish"] {
        project.run(&["completions", shell]).says(
            0,
            &[
                "clones",
                "min-nodes",
                "write-baseline",
                "python",
                "backward",
            ],
        );
    }
    let page = project.run(&["man"]).ok().replace("\\-", "-");
    let flags = Regex::new(r"(?m)^ {2,6}(?:-\w, )?(--[a-z-]+)").unwrap();
    for command in ["search", "scan", "test", "index", "clones", "explain"] {
        let help = project.run(&[command, "--help"]).ok();
        assert!(page.contains(&format!("ARBO {}", command.to_uppercase())));
        for flag in flags.captures_iter(&help) {
            assert!(
                page.contains(&flag[1]) || &flag[1] == "--help",
                "{command} {}",
                &flag[1]
            );
        }
    }
}
