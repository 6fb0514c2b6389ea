//! `arbo test`, which checks rules against their examples.

use super::fixture::project;
use crate::project::{Project, repository};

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
