//! What a search says about its own answer, and the lines of the user's own making.

use arbogrep::{Language, Query, QueryOptions, Rules, Searcher};

use crate::project::Project;

const CLASSES: &str = "class A implements Serializable {}
class B implements Cloneable, Serializable {}
class C implements java.io.Serializable {}
";
const SERIALIZABLE: &str = "class $C implements Serializable";

#[test]
fn one_note_counts_what_loose_would_add() {
    let project = Project::with(&[("A.java", CLASSES), ("B.java", CLASSES)]);
    let note = "arbo: note: 4 more places match with --loose, such as A.java:2 (also implements Cloneable)\n";
    let unhinted = project.run(&[SERIALIZABLE, "--no-hints"]).ok();
    for is_indexed in [false, true] {
        if is_indexed {
            project.run(&["index"]).says(0, &[]);
        }
        let run = project.run(&[SERIALIZABLE]);
        assert_eq!(
            (run.code, run.out, run.err.as_str()),
            (0, unhinted.clone(), note)
        );
    }
    for flag in [
        "-q",
        "--json",
        "--format=sarif",
        "--format=github",
        "--loose",
    ] {
        assert_eq!(project.run(&[SERIALIZABLE, flag]).err, "", "{flag}");
    }
    project
        .run(&["class $C implements Serializable {}", "--exact"])
        .ok();
}

#[test]
fn the_note_leaves_out_a_place_that_another_pattern_finds() {
    let project = Project::with(&[("a.py", "a.wait()")]);
    project.run(&["-e", "$O.wait()", "-e", "wait()"]).ok();
}

#[test]
fn the_note_says_how_its_example_differs() {
    for (code, pattern, reason) in [
        ("f(b=2, a=1)", "f(a=1, b=2)", "(in another order)"),
        ("os.open(a)", "open($X)", "(qualified by os)"),
        ("import a as b", "import a", "(also has `as b`)"),
        (
            "while a: b(); c()",
            "while a: c()",
            "(among other code in its body)",
        ),
        ("x = (a)", "x = a", "(written as `x = (a)`)"),
        ("# a TODO", "# TODO", "(written as `# a TODO`)"),
    ] {
        let project = Project::with(&[("a.py", code)]);
        project
            .run(&[pattern])
            .says(1, &["1 more place matches with --loose: a.py:1", reason]);
    }
}

#[test]
fn the_note_also_counts_what_a_loose_condition_would_rule_out() {
    let project = Project::with(&[("a.py", "get(a)\nget(b, timeout=1, x=2)\n")]);
    let run = project.run(&["get($$$)", "--not", "get($$$, timeout=$_)"]);
    run.says(
        0,
        &[
            "a.py:1:1",
            "a.py:2:1",
            "1 of the matches fails a condition with --loose: a.py:2",
        ],
    );
}

#[test]
fn a_file_that_only_hints_would_read_causes_no_error_or_warning() {
    let deep = format!(
        "fn m() {{ loop {{ {}f(1){} }} }}",
        "m!(1 + ".repeat(200),
        ")".repeat(200)
    );
    let project = Project::with(&[("a.rs", &deep), ("b.py", "f(a, k=1)\nf(a,, =)\n")]);
    for pattern in ["loop { f($X); }", "f(a)"] {
        let run = project.run(&[pattern]);
        let unhinted = project.run(&[pattern, "--no-hints"]);
        let warnings: String = run
            .err
            .split_inclusive('\n')
            .filter(|line| !line.contains("--loose"))
            .collect();
        assert_eq!(
            (run.code, run.out, warnings),
            (unhinted.code, unhinted.out, unhinted.err)
        );
    }
}

#[test]
fn what_is_passed_over_gets_a_note() {
    let project = Project::with(&[("a.rs", "fn m() { f(1); }"), ("a.py", "f(2)")]);
    project
        .run(&["f($X) /* why */", "a.rs"])
        .says(0, &["a comment in a pattern is ignored"]);
    let run = project.run(&["f($X)", "--not-inside", "fn $_()"]);
    run.says(
        0,
        &[
            "a.py:1:1",
            "the pattern of --not-inside does not parse as Python",
        ],
    );
    let run = project.run(&["f($X)", "--inside", "fn other()"]);
    run.says(
        1,
        &["1 Python file was not searched: the pattern of --inside does not parse"],
    );
    project
        .run(&["scna"])
        .says(1, &["Did you mean `arbo scan`?"]);
    project
        .run(&["scna", "--fix"])
        .says(2, &["Did you mean `arbo scan`?"]);
    project.run(&[":lopp"]).says(1, &["Did you mean `:loop`?"]);
}

#[test]
fn a_faulty_condition_or_template_is_refused() {
    let project = Project::with(&[("a.py", "f(1)")]);
    for (flags, reason) in [
        (["--where", "Y=a"], "`$Y`, which no pattern has"),
        (["--where", "X"], "such as F=^get_"),
        (["--where", "X=("], "unclosed group"),
        (["--typed", "X="], "such as X=String"),
        (["--not-inside", ":lopp"], "Did you mean `:loop`?"),
        (["--has", "g("], "parses in no language"),
        (["-o", "$Y"], "`$Y`, which not every match captures"),
        (["--loose", "--fuzzy=1"], "cannot be used with"),
        (["--text=a", "--block"], "cannot be used with"),
    ] {
        project
            .run(&["f($X)", flags[0], flags[1]])
            .says(2, &[reason]);
    }
    project
        .run(&["f($X)", "--not-has", "g($Y)", "-o", "$Y"])
        .says(2, &["not every match captures"]);
    project
        .run(&["class $NAMEMixin: $$$"])
        .says(2, &["--where NAME=REGEX"]);
    project
        .run(&["class $C { int f() }", "-l", "java"])
        .says(2, &["Write `{ $$$ }` or `;` here"]);
    project
        .run(&[":loop", "--fuzzy=1"])
        .says(2, &["has no near matches"]);
}

#[test]
fn a_template_gives_one_line_for_each_match() {
    let project = Project::with(&[
        ("a.py", "def a():\n    f(1,\n      2)\n    g('\x1b')\n"),
        ("b.py", "def b():\n    f(); h(); g(3); g(4)\n"),
    ]);
    let lines = project.run(&[
        "$F($$$A)",
        "--inside",
        "def $D()",
        "-o",
        "$D\t$F: $$$A$",
        "a.py",
    ]);
    assert_eq!(lines.ok(), "a\tf: 1, 2$\na\tg: '␛'$\n");
    assert_eq!(project.run(&["h()", "-o", "<$_>"]).ok(), "<h()>\n");
    assert_eq!(
        project.run(&["$F($$$)", "--count-by", "$F"]).ok(),
        "3\tg\n2\tf\n1\th\n"
    );
}

#[test]
fn explain_leads_with_the_answer() {
    let code =
        "run(cmd, shell=True, cwd=x)\ndef f():\n    a = source()\n    sink(b)\n    send(a, b, c)\n";
    let project = Project::with(&[("a.py", code)]);
    let explain = |arguments: &[&str]| {
        project
            .run(&[&["explain"], arguments, &["a.py"]].concat())
            .ok()
    };
    let starts = |arguments: &[&str], start: &str| {
        let text = explain(arguments);
        assert!(text.starts_with(start), "{text}");
    };
    starts(
        &["run($$$, shell=True)"],
        "a.py: no match\nWith --loose, line 1 matches (also has cwd=x).\nThis pattern would match line 1:\n    run($$$, shell=True, $$$)\n",
    );
    starts(
        &["send($X, b)"],
        "a.py: no match\nThis pattern would match line 5:\n    send($X, b, $$$)\n",
    );
    starts(
        &["sink($X)", "--inside", ":loop"],
        "a.py: no match\nLine 4 has the pattern, but fails --inside ':loop'.\n",
    );
    starts(
        &["def $F()", "--has", "sink($V)", "--has", "$V = source()"],
        "a.py: no match\nLine 2 has the pattern, but fails --has 'sink($V)' together with the other conditions.\n",
    );
}

#[test]
fn rules_and_the_library_can_be_loose() {
    let mut options = QueryOptions::default();
    options.loose = true;
    let query = Query::new([SERIALIZABLE], options).unwrap();
    assert_eq!(
        Searcher::new(&query)
            .search(Language::Java, CLASSES)
            .unwrap()
            .len(),
        3
    );
    for (strictness, count) in [("smart", 1), ("loose", 3)] {
        let yaml = format!(
            "{{language: java, rule: {{pattern: {{context: {SERIALIZABLE}, strictness: {strictness}}}}}}}"
        );
        let rules = Rules::from_yaml(&yaml).unwrap();
        assert_eq!(
            rules.scan(Language::Java, CLASSES, None).unwrap().len(),
            count
        );
    }
}

/// Each would pass its limit on work if it tried every pair of statements.
#[test]
fn long_bodies_take_work_in_step_with_their_length() {
    let body: String = (0..12_000)
        .map(|number| format!("    a{number} = source()\n    sink(b{number})\n"))
        .collect();
    let project = Project::with(&[("a.py", &format!("def f():\n{body}    sink(a11999)\n"))]);
    let loose = ["def $F():\n  $V = source()\n  sink($V)", "--loose"];
    let joined = ["def $F()", "--has", "$V = source()", "--has", "sink($V)"];
    for question in [&loose[..], &joined] {
        assert_eq!(
            project.run(&[question, &["-o", "$V"]].concat()).ok(),
            "a11999\n"
        );
    }
}

#[test]
fn a_kind_is_suggested_from_the_chosen_language() {
    let project = Project::with(&[("A.java", "class A {}\n")]);
    let run = project.run(&["-l", "java", ":with_statemen"]);
    run.says(2, &["is no role and no kind"]);
    assert!(!run.err.contains(":with_statement"), "{}", run.err);
}
