//! Creating and finding a configuration, and the messages about faults in it or in a rule.

use super::fixture::NO_PRINT;
use crate::project::Project;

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
    assert_eq!(run.out, "src/a.bzl:1:1: hint[r]: \n");
    assert_eq!(run.err.matches("author").count(), 1);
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

#[track_caller]
fn assert_refused(rule: &str, parts: &[&str]) {
    Project::with(&[("r.yml", &format!("id: r\nlanguage: python\n{rule}\n"))])
        .run(&["scan", "--rule", "r.yml"])
        .says(2, parts);
}

#[test]
fn faults_in_conditions_are_pointed_at() {
    assert_refused(
        "rule: {patern: a}",
        &[
            "[r.yml:3:8]",
            "unknown key `patern`",
            "Did you mean `pattern`",
        ],
    );
    assert_refused(
        "rule: {kind: cal}",
        &["[r.yml:3:14]", "Did you mean `call`"],
    );
    assert_refused(
        "rule: {kind: call, has: {field: funktion, kind: call}}",
        &["Did you mean `function`"],
    );
    assert_refused(
        "rule: {kind: call, has: {kind: call, stopBy: ende}}",
        &["Did you mean `end`"],
    );
    assert_refused(
        "rule: {kind: call, follows: {kind: call, field: name}}",
        &["unknown key `field`"],
    );
    assert_refused(
        "rule: {kind: call, regex: 'é(b'}",
        &["[r.yml:3:29]", "bad regex: unclosed group"],
    );
    assert_refused(
        "rule:\n  pattern: f(a b)",
        &["[r.yml:4:16]", "does not parse as Python"],
    );
    assert_refused(
        "rule: {matches: lop}\nutils: {loop: {kind: call}}",
        &["Did you mean `loop`"],
    );
    assert_refused(
        "rule: {matches: a}\nutils: {a: {not: {matches: b}}, b: {any: [{matches: a}]}}",
        &["[r.yml:4:9]", "cycle"],
    );
    assert_refused(
        "rule: {pattern: {context: f(a), selector: pair}}",
        &["has no `pair`"],
    );
    assert_refused("rule: {}", &["empty"]);
}

#[test]
fn faults_in_other_keys_of_a_rule_are_pointed_at() {
    assert_refused(
        "rule: {pattern: f($X)}\nfix: g($Y)",
        &["[r.yml:4:8]", "`$Y`, which is not captured"],
    );
    assert_refused(
        "rule: {pattern: f($X)}\ntransform: {A: 'substring($B)', B: 'substring($A)'}",
        &["cycle"],
    );
    assert_refused(
        "rule: {pattern: f($X)}\ntransform: {A: 'convert($X, toCase=snake)'}",
        &["Did you mean `snakeCase`"],
    );
    assert_refused("rule: {kind: call}\nseverity: fatal", &["unknown severity"]);
    assert_refused("rules: {kind: call}", &["Did you mean `rule`"]);
}

#[test]
fn faults_in_yaml_are_pointed_at() {
    assert_refused("rule: {kind: call, kind: pair}", &["given twice"]);
    assert_refused("rule: [a", &["not YAML"]);
    assert_refused(
        &format!("rule: {}{}", "{not: ".repeat(220), "}".repeat(220)),
        &["200 deep"],
    );
    let laughs: String = (1..30)
        .map(|level| format!("k{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
        .collect();
    assert_refused(&format!("k0: &a0 x\n{laughs}"), &["aliases are expanded"]);
}

#[test]
fn faults_in_a_project_are_pointed_at() {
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
