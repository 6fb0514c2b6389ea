//! `arbo scan`, `arbo test` and `arbo init`. What rules match is in `tests/rules`.

use serde_json::{Value, json};

use crate::project::{Project, repository};

const NO_PRINT: &str = "id: no-print\nlanguage: python\nseverity: error\nmessage: printing $X\nrule: {pattern: print($X)}\nfix: log($X)\n";

fn project(source: &str) -> Project {
    Project::with(&[
        ("arbo.yml", "ruleDirs: [rules]\n"),
        ("rules/a.yml", NO_PRINT),
        ("src/a.py", source),
    ])
}

/// Scans the project, and lists the line and the rule of each finding: `2:no-print 5:no-print `.
fn found(project: &Project, flags: &[&str]) -> String {
    let records = project
        .run(&[&["scan", "--json"], flags].concat())
        .records();
    let mut listed = String::new();
    for record in records {
        let line = record["range"]["start"]["line"].as_u64().unwrap() + 1;
        let rule = record["ruleId"].as_str().unwrap();
        listed += &format!("{line}:{rule} ");
    }
    listed
}

#[test]
fn every_rule_passes_its_examples() {
    for folder in ["queries", "tests/rules"] {
        Project::with(&[])
            .run(&["test", repository().join(folder).to_str().unwrap()])
            .says(0, &["passed, 0 failed"]);
    }
    let built_in = Project::with(&[]).run(&["test"]).ok();
    for language in ["Rust", "Java", "Python"] {
        assert!(built_in.matches(&format!("({language}, ")).count() >= 25);
    }
    assert!(!built_in.contains("skipped"));
}

#[test]
fn built_in_rules_run_with_no_set_up() {
    let project = Project::with(&[("a.py", "assert (a, 'why')\nif b: c()\nelse: c()\n")]);
    project.run(&["scan"]).says(
        1,
        &[
            "a.py:1:1: error[assert-tuple]: This asserts a tuple",
            "a.py:2:1: warning[equal-branches]",
        ],
    );
    project
        .run(&["scan", "--filter", "^equal"])
        .says(0, &["equal-branches"]);
    project
        .run(&["scan", "--filter", "^equal", "--fail-on", "warning"])
        .says(1, &[]);
    project
        .run(&["scan", "--filter", "equal-brunches"])
        .says(2, &["Did you mean `equal-branches`"]);
    project.write(
        "arbo.yml",
        "severity: {assert-tuple: off, equal-branches: error, gone: hint}",
    );
    project
        .run(&["scan"])
        .says(1, &["error[equal-branches]", "unknown rule `gone`"]);
    assert_eq!(found(&project, &[]), "2:equal-branches ");
    project.write("arbo.yml", "builtinRules: false");
    project.run(&["scan"]).says(0, &["no rule to run"]);
}

#[test]
fn init_writes_a_project_that_works() {
    let project = Project::with(&[("a.py", "breakpoint()\n")]);
    project.run(&["init"]).says(0, &["arbo.yml"]);
    project.run(&["test"]).says(0, &["ok no-breakpoint"]);
    project.run(&["scan"]).says(1, &["no-breakpoint"]);
    project.run(&["init"]).says(2, &["arbo.yml exists"]);
}

#[test]
fn the_configuration_is_found_above_and_ast_greps_will_do() {
    let rule = "id: r\nlanguage: Python\nfiles: [src/**]\nignores: ['**/old_*']\nrule: {matches: 'is:call!'}\nauthor: x\n---\nid: js\nlanguage: TypeScript\nrule: {kind: a}\n---\nid: s\nlanguage: py\nauthor: y\nseverity: off\nrule: {kind: call}";
    let config =
        "ruleDirs: [rules]\nutilDirs: [utils]\nlanguageGlobs: {python: ['*.bzl'], html: ['*.vue']}";
    let util =
        "id: 'is:call!'\nlanguage: python\nrule: {pattern: $F()}\nconstraints: {F: {regex: ^f}}";
    let code = "f(); g(); assert (1, 2)";
    let project = Project::with(&[
        ("sgconfig.yml", config),
        ("rules/deep/r.yaml", rule),
        ("utils/u.yml", util),
        ("src/a.bzl", code),
        ("src/old_b.py", code),
        ("c.py", code),
    ]);
    let run = project.run(&["scan"]);
    run.says(
        0,
        &["r.yaml:6: `author` is no key of a rule", "1 for TypeScript"],
    );
    assert_eq!(
        (run.out.as_str(), run.err.matches("author").count()),
        ("src/a.bzl:1:1: hint[r]: \n", 1)
    );
    assert_eq!(
        project
            .command(&["scan"])
            .current_dir(project.path("src"))
            .output()
            .unwrap()
            .stdout,
        b"a.bzl:1:1: hint[r]: \n"
    );
}

#[test]
fn faults_in_rules_are_pointed_at() {
    let laughs: String = (1..30)
        .map(|level| format!("k{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
        .collect();
    let cases = [
        (
            "rule: {patern: a}",
            &[
                "[r.yml:3:8]",
                "unknown key `patern`",
                "Did you mean `pattern`",
            ][..],
        ),
        (
            "rule: {kind: cal}",
            &["[r.yml:3:14]", "Did you mean `call`"],
        ),
        (
            "rule: {kind: call, has: {field: funktion, kind: call}}",
            &["Did you mean `function`"],
        ),
        (
            "rule: {kind: call, has: {kind: call, stopBy: ende}}",
            &["Did you mean `end`"],
        ),
        (
            "rule: {kind: call, follows: {kind: call, field: name}}",
            &["unknown key `field`"],
        ),
        (
            "rule: {kind: call, regex: 'é(b'}",
            &["[r.yml:3:29]", "bad regex: unclosed group"],
        ),
        (
            "rule:\n  pattern: f(a b)",
            &["[r.yml:4:16]", "does not parse as Python"],
        ),
        (
            "rule: {matches: lop}\nutils: {loop: {kind: call}}",
            &["Did you mean `loop`"],
        ),
        (
            "rule: {matches: a}\nutils: {a: {not: {matches: b}}, b: {any: [{matches: a}]}}",
            &["[r.yml:4:9]", "cycle"],
        ),
        (
            "rule: {pattern: f($X)}\nfix: g($Y)",
            &["[r.yml:4:8]", "`$Y`, which is not captured"],
        ),
        (
            "rule: {pattern: f($X)}\ntransform: {A: 'substring($B)', B: 'substring($A)'}",
            &["cycle"],
        ),
        (
            "rule: {pattern: f($X)}\ntransform: {A: 'convert($X, toCase=snake)'}",
            &["Did you mean `snakeCase`"],
        ),
        (
            "rule: {pattern: {context: f(a), selector: pair}}",
            &["has no `pair`"],
        ),
        ("rule: {kind: call}\nseverity: fatal", &["unknown severity"]),
        ("rule: {kind: call, kind: pair}", &["given twice"]),
        ("rule: {}", &["empty"]),
        ("rules: {kind: call}", &["Did you mean `rule`"]),
        ("rule: [a", &["not YAML"]),
        (
            &format!("rule: {}{}", "{not: ".repeat(220), "}".repeat(220)),
            &["200 deep"],
        ),
        (&format!("k0: &a0 x\n{laughs}"), &["aliases are expanded"]),
    ];
    for (rule, parts) in cases {
        Project::with(&[("r.yml", &format!("id: r\nlanguage: python\n{rule}\n"))])
            .run(&["scan", "--rule", "r.yml"])
            .says(2, parts);
    }
    Project::with(&[("arbo.yml", "ruleDir: [a]")])
        .run(&["scan"])
        .says(2, &["Did you mean `ruleDirs`"]);
    Project::with(&[("arbo.yml", "version: 2")])
        .run(&["scan"])
        .says(2, &["later version"]);
    Project::with(&[("a.yml", NO_PRINT), ("b.yml", NO_PRINT)])
        .run(&["scan", "-r", "."])
        .says(2, &["`no-print` too"]);
}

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

#[test]
fn fixes_are_shown_or_written() {
    let project = project("print(print(a))\nprint(b)  # arbo-ignore\n");
    project.run(&["scan", "--diff"]).says(1, &["+log(log(a))"]);
    project.run(&["scan", "--fix"]).says(0, &["made 2 changes"]);
    assert_eq!(
        project.read("src/a.py"),
        "log(log(a))\nprint(b)  # arbo-ignore\n"
    );
}

#[test]
fn every_format_keeps_text_as_text() {
    let project = project("x = print('''\n::error::forged \x1b[2J 100% [a](b)''')\n");
    let run = |format| project.run(&["scan", "--format", format]).out;
    assert_eq!(
        run("github"),
        "::error file=src/a.py,line=1,endLine=2,title=no-print::printing '''%0A::error::forged ␛[2J 100%25 [a](b)'''\n"
    );
    assert_eq!(
        run("line"),
        "src/a.py:1:5: error[no-print]: printing ''' ::error::forged ␛[2J 100% [a](b)'''\n"
    );
    assert!(run("pretty").contains("error[no-print]") && !run("pretty").contains('\x1b'));
    let record: Value = serde_json::from_str(&run("json")).unwrap();
    assert_eq!(
        (&record["ruleId"], &record["severity"], &record["note"]),
        (&json!("no-print"), &json!("error"), &Value::Null)
    );
    let log: Value = serde_json::from_str(&run("sarif")).unwrap();
    let result = &log["runs"][0]["results"][0];
    let place = json!({"artifactLocation": {"uri": "src/a.py"}, "region": {"startLine": 1, "startColumn": 5, "endLine": 2, "endColumn": 37}});
    assert_eq!(
        (&log["version"], &result["locations"][0]["physicalLocation"]),
        (&json!("2.1.0"), &place)
    );
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .contains("\\[a\\](b)")
            && result["fixes"].is_array()
    );
    project
        .run(&["scan", "--stats"])
        .says(1, &["rule no-print (Python): ", "1 found"]);
}

#[test]
fn tests_fail_with_reasons_and_read_ast_greps_files() {
    let project = project("");
    project.write(
        "arbo.yml",
        "ruleDirs: [rules]\ntestConfigs: [{testDir: tests}]",
    );
    project.write(
        "tests/t.yml",
        "id: no-print\nvalid: [log(1)]\ninvalid: [print(1); print(2)]",
    );
    let snapshot = |fixed| {
        format!(
            "id: no-print\nsnapshots:\n  print(1); print(2):\n    fixed: {fixed}\n    labels: []"
        )
    };
    project.write(
        "tests/__snapshots__/no-print-snapshot.yml",
        snapshot("log(1); print(2)"),
    );
    project
        .run(&["test"])
        .says(0, &["2 examples", "1 passed, 0 failed"]);
    project.write(
        "tests/__snapshots__/no-print-snapshot.yml",
        snapshot("other"),
    );
    project.write(
        "tests/u.yml",
        "id: no-print\nvalid: [print(3)]\ninvalid: [log(4)]",
    );
    project.run(&["test"]).says(
        1,
        &[
            "fixes this example differently",
            "objects to this valid example",
            "[tests/u.yml:3:11]",
            "misses",
        ],
    );
    project.write("tests/u.yml", "id: no-prints\nvalid: [a]");
    project.run(&["test"]).says(2, &["Did you mean `no-print`"]);
}

/// Each of these rules would take hours if its relation took quadratic time.
#[test]
fn relations_stay_linear_on_long_and_deep_files() {
    let long: String = (0..40_000)
        .map(|number| format!("v{number} = f(w)\n"))
        .collect();
    let project = Project::with(&[(
        "a.py",
        &format!(
            "import a\n{long}v7 = 1\nx = {}\n",
            vec!["a"; 20_000].join(" + ")
        ),
    )]);
    let rules = [
        (
            "{kind: expression_statement, follows: {kind: import_statement, stopBy: end}}",
            "40002\n",
        ),
        (
            "{kind: expression_statement, precedes: {kind: import_statement, stopBy: end}}",
            "",
        ),
        (
            "{kind: call, inside: {kind: module, stopBy: end, has: {pattern: g(), stopBy: end}}}",
            "",
        ),
        (
            "{kind: binary_operator, not: {has: {kind: call, stopBy: end}}, inside: {kind: assignment, stopBy: end}}",
            "19999\n",
        ),
        (
            "{pattern: $V = $_, inside: {follows: {has: {pattern: $V = $_}, stopBy: end}}}",
            "1\n",
        ),
        (
            "{pattern: f($W), inside: {kind: module, stopBy: end, not: {has: {pattern: $W = $_, stopBy: end}}}}",
            "40000\n",
        ),
        ("{kind: expression_statement, nthChild: 9}", "1\n"),
    ];
    for (rule, count) in rules {
        project.write("r.yml", format!("language: python\nrule: {rule}"));
        assert_eq!(
            project.run(&["scan", "-r", "r.yml", "-c", "a.py"]).ok(),
            count,
            "{rule}"
        );
    }
    project
        .write("r.yml", "language: python\nutils: {u: {kind: binary_operator, has: {matches: u}}}\nrule: {matches: u}");
    project
        .run(&["scan", "-r", "r.yml"])
        .says(2, &["more than 1000 levels"]);
}

/// The heading and the table of one language's built-in rules.
fn catalogue_section(language: &str) -> String {
    let folder = repository().join("queries").join(language.to_lowercase());
    let sarif = Project::with(&[])
        .run(&["scan", "--format", "sarif", "-r", folder.to_str().unwrap()])
        .ok();
    let log: Value = serde_json::from_str(&sarif).unwrap();
    let rules = log["runs"][0]["tool"]["driver"]["rules"]
        .as_array()
        .unwrap();
    let sources: String = ["repeats.yml", "pitfalls.yml"]
        .map(|name| std::fs::read_to_string(folder.join(name)).unwrap() + "---\n")
        .concat();
    let cell = |value: &Value| value.as_str().unwrap().replace('|', "\\|");
    let mut section = format!(
        "\n## {language}\n\n| id | severity | finding | why it matters | fix |\n|---|---|---|---|---|\n"
    );
    for rule in rules {
        let id_line = format!("id: {}\n", cell(&rule["id"]));
        let Some(source) = sources
            .split("---\n")
            .find(|source| source.contains(&id_line))
        else {
            continue;
        };
        let texts = [
            &rule["id"],
            &rule["defaultConfiguration"]["level"],
            &rule["shortDescription"]["text"],
            &rule["help"]["text"],
        ]
        .map(cell);
        let fix = if source.contains("\nfix:") { "yes" } else { "" };
        section += &format!("| {} | {fix} |\n", texts.join(" | "));
    }
    section
}

/// `UPDATE_DOCS=1 cargo test` regenerates `docs/built-in-rules.md`.
#[test]
fn the_catalogue_is_that_of_the_built_in_rules() {
    let mut page =
        "# Built-in rules\n\nThis page is generated from `queries/`, which has each rule's examples.\n".to_owned();
    for language in ["Rust", "Java", "Python"] {
        page += &catalogue_section(language);
    }
    let path = repository().join("docs/built-in-rules.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page,
        "run the tests with UPDATE_DOCS=1"
    );
}
