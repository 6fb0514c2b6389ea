//! Relations between nodes in very long and very deep files.

use crate::project::Project;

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
