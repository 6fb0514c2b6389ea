//! The built-in rules, and their catalogue in the docs.

use serde_json::Value;

use super::fixture::found;
use crate::project::{Project, repository};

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

/// The heading and the table of one language's built-in rules.
fn catalogue_section(language: &str) -> String {
    let folder = repository().join("queries").join(language.to_lowercase());
    let sarif = Project::with(&[("empty.py", "")])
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
