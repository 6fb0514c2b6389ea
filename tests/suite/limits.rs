//! Past a limit a file is named and the rest is searched. Below it, large input is no problem.

use crate::project::Project;

const RAISE: &str = "--raise-limits";

#[test]
fn garbage_that_would_hang_the_parser_is_refused() {
    let project = Project::with(&[("ok.py", "f(1)")]);
    project.write(
        "Angles.java",
        format!("class A {{ int x = f(1, {}", "a<".repeat(100_000)),
    );
    project.write(
        "Cubic.java",
        format!("class A {{ void m() {{ f(1); x = {}", "! , ".repeat(20_000)),
    );
    let run = project.run(&["f($X)"]);
    run.says(
        2,
        &[
            "ok.py:1:1",
            "Angles.java: not searched: it is too hard to parse",
            "Cubic.java: not searched",
            RAISE,
        ],
    );
}

#[test]
fn the_time_for_a_parse_may_run_out_inside_a_character() {
    let project = Project::with(&[]);
    project.write("A.java", "/* x ".repeat(9000) + &"語".repeat(100_000));
    project.run(&["$X"]).says(2, &["A.java: not searched"]);
}

/// A search that tried each pair of statements would pass the binder's limit.
#[test]
fn a_run_with_a_repeated_hole_is_found_in_a_long_block() {
    const STATEMENTS: usize = 15_000;
    let distinct: String = (0..STATEMENTS).map(|at| format!("a{at} = 1\n")).collect();
    let equal = "b = 1\nf(b)\n".repeat(STATEMENTS);
    let project = Project::with(&[]);
    project.write("distinct.py", distinct + "f(a7)\n");
    project.write("equal.py", equal + "g(c)\n");
    let count = |pattern, file| project.run(&[pattern, "--count", file]);
    assert_eq!(count("$A = $B\n$$$\nf($A)", "distinct.py").ok(), "1\n");
    count("$A = $B\n$$$\nf($A)\n$$$\ng($A)", "equal.py").says(1, &[]);
}

#[test]
fn a_regex_on_a_long_node_sees_only_that_node() {
    let body = "    f(1)\n".repeat(100);
    let code = format!("def a():\n{body}    mark\ndef b():\n{body}marker\n");
    let project = Project::with(&[("a.py", &code)]);
    for (regex, findings) in [
        ("mark", 100),
        (r"\bf\b", 200),
        (r"\)\nmark", 0),
        ("^def b", 100),
    ] {
        let inside = format!("{{kind: function_definition, regex: '{regex}', stopBy: end}}");
        let rule = format!("{{language: python, rule: {{pattern: f(1), inside: {inside}}}}}");
        project.write("r.yml", rule);
        let run = project.run(&["scan", "-r", "r.yml", "--json"]);
        assert_eq!(run.records().len(), findings, "{regex}");
    }
}

#[test]
fn the_flag_raises_each_limit() {
    let project = Project::with(&[("a.py", "f(1)")]);
    project.write(
        "deep.rs",
        format!(
            "fn m() {{ {}g(1){} }}",
            "m!(1 + ".repeat(200),
            ")".repeat(200)
        ),
    );
    project.write("long", format!("f({} 1)", " ".repeat(1 << 20)));
    project.write(
        "deep.yml",
        format!(
            "language: python\nrule: {}{{pattern: f(1)}}{}",
            "{any: [".repeat(110),
            "]}".repeat(110)
        ),
    );
    for (arguments, refusal) in [
        (
            &["g($X)", "deep.rs"][..],
            "deep.rs: not searched: its macro calls nest more than 128 deep",
        ),
        (&["-f", "long", "a.py"], "the limit is 1048576"),
        (
            &["scan", "--rule", "deep.yml", "a.py"],
            "nests more than 200 deep",
        ),
    ] {
        project.run(arguments).says(2, &[refusal, RAISE]);
        project
            .run(&[arguments, &[RAISE, "2"]].concat())
            .says(0, &[":1:"]);
    }
}

#[test]
fn aliases_that_expand_without_end_are_refused() {
    let levels: String = (1..30)
        .map(|level| format!("  a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
        .collect();
    let project = Project::with(&[("r.yml", &format!("metadata:\n  a0: &a0 x\n{levels}"))]);
    project
        .run(&["scan", "--rule", "r.yml"])
        .says(2, &["r.yml", "more than 1000000 values", RAISE]);
}

#[test]
fn six_runs_against_400_arguments() {
    let project = Project::with(&[("a.py", &format!("g({}b)", "a, ".repeat(400)))]);
    for (pattern, code) in [
        ("g($$$A, a, $$$B, a, $$$C, a, $$$D, a, $$$E, a, $$$F, b)", 0),
        ("g($$$A, b, $$$B, a, $$$C, a, $$$D, a, $$$E, a, $$$F)", 1),
        ("g($$$A, $$$B, $$$C, $$$A, $$$B, $$$C, b)", 0),
    ] {
        assert_eq!(project.run(&[pattern, "-q"]).code, code, "{pattern}");
    }
}

/// A rule that compared each key with each other would be refused.
#[test]
fn a_large_table_is_scanned() {
    let entries: String = (0..30_000)
        .map(|number| format!("'k{number}': 0,\n"))
        .collect();
    let project = Project::with(&[("a.py", &format!("t = {{\n{entries}\"k7\": 1}}"))]);
    project
        .run(&["scan", "--fail-on", "never"])
        .says(0, &["a.py:30002:1", "duplicate-key"]);
}

#[test]
fn a_file_that_vanishes_after_the_walk_is_named() {
    let project = Project::with(&[
        ("a.py", &"f(1)\n".repeat(100_000)),
        ("b.py", "f(2)"),
        ("c.py", "f(3)"),
    ]);
    let mut search = project.command(&["f($X)", "-j1"]);
    let mut search = search
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    // The output of the first file fills the pipe, so the search waits there.
    std::io::Read::read_exact(search.stdout.as_mut().unwrap(), &mut [0]).unwrap();
    std::fs::remove_file(project.path("b.py")).unwrap();
    let output = search.wait_with_output().unwrap();
    assert!(output.stdout.ends_with(b"c.py:1:1:f(3)\n"));
    assert!(output.stderr.starts_with(b"arbo: error: b.py: "));
    assert_eq!(output.status.code(), Some(2));
}
