//! What a run could not search is said, and changes no exit code.

use std::ops::ControlFlow;

use arbogrep::{Language, Query, QueryOptions, Replacement, Rules};

use crate::project::Project;

const BROKEN: &str = "send(1)\n\n\n\nsend(a ?? b)\n";
const BROKEN_ELSEWHERE: &str = "send(1)\n\n\n\nother(a ?? b)\n";
const RULE: &str = "{id: send, language: python, rule: {pattern: send($X)}, fix: post($X)}";

#[test]
fn a_syntax_error_near_the_words_of_a_pattern_is_named() {
    let files = [
        ("a.py", BROKEN),
        ("b.py", BROKEN_ELSEWHERE),
        ("r.yml", RULE),
    ];
    let project = Project::with(&files);
    let commands: [&[&str]; 5] = [
        &["send($X)"],
        &["send($X)", "--no-prefilter"],
        &["send($X)", "--fuzzy", "1"],
        &["send($X)", "-r", "post($X)"],
        &["scan", "-r", "r.yml"],
    ];
    for is_indexed in [false, true] {
        if is_indexed {
            project.run(&["index"]).ok();
        }
        for command in commands {
            let run = project.run(command);
            run.says(0, &["a.py:5: a syntax error"]);
            let is_near = command.contains(&"--fuzzy");
            assert!(is_near || !run.err.contains("b.py"), "{}", run.err);
        }
    }
}

#[test]
fn many_files_with_syntax_errors_get_a_count() {
    let project = Project::with(&[]);
    for number in 1..=8 {
        project.write(format!("{number}.py"), BROKEN);
    }
    let run = project.run(&["send($X)"]);
    run.says(0, &["5.py:5", "in 8 files", "--list-syntax-errors"]);
    assert!(!run.err.contains("6.py"));
    let run = project.run(&["send($X)", "--list-syntax-errors"]);
    assert_eq!(run.says(0, &["8.py:5"]).err.lines().count(), 8);
}

#[test]
fn a_run_without_a_source_file_says_so() {
    let project = Project::with(&[("main.cob", "DISPLAY 1.")]);
    let warning = ["no file of a known language"];
    project.run(&["f($X)"]).says(1, &warning);
    project.run(&["scan"]).says(0, &warning);
    project.write("a.py", "g(1)");
    assert_eq!(project.run(&["f($X)"]).err, "");
}

#[test]
fn a_rule_whose_files_match_nothing_is_named() {
    let project = Project::with(&[("src/a.py", "send(1)"), ("lib/b.py", "")]);
    let scan = |glob: &str, path: &str| {
        project.write(
            "r.yml",
            RULE.replace("fix:", &format!("files: ['{glob}'], fix:")),
        );
        project.run(&["scan", "-r", "r.yml", path])
    };
    scan("src", ".").says(0, &["the rule send match no file", "/**"]);
    scan("src", "src").says(0, &["the rule send match no file"]);
    scan("source/**", ".").says(0, &["the rule send match no file"]);
    assert_eq!(scan("src/**", ".").err, "");
    assert_eq!(scan("src/**", "lib").err, "");
}

#[test]
fn a_glob_may_begin_with_the_working_directory() {
    let files = ["src/a.bzl", "lib/src/b.py3", "BUILD.bazel"].map(|name| (name, "f(1)"));
    let project = Project::with(&files);
    let found = |glob| project.run(&["f($X)", "--files-with-matches", "-g", glob]);
    assert_eq!(found("./src/**").ok(), "src/a.bzl\n");
    assert_eq!(found("!./src/**").ok(), "BUILD.bazel\nlib/src/b.py3\n");
}

#[test]
fn the_library_passes_syntax_errors_on() {
    let project = Project::with(&[("a.py", BROKEN)]);
    let query = Query::new(["send($X)"], QueryOptions::default()).unwrap();
    let mut warnings = Vec::new();
    query.search_paths([project.path("a.py")], |file| {
        warnings.extend(file.err());
        ControlFlow::Continue(())
    });
    assert!(warnings[0].is_warning() && warnings[0].to_string().contains("a.py:5: "));

    let replacement = Replacement::new(&query, "post($X)").unwrap();
    let rewritten = replacement.apply(Language::Python, BROKEN).unwrap();
    assert_eq!(rewritten.syntax_error_lines(), [5]);
    let rules = Rules::from_yaml(RULE).unwrap();
    let lines = rules.syntax_error_lines(Language::Python, BROKEN, None);
    assert_eq!(lines.unwrap(), [5]);
}
