//! A project with one rule, and a short form of its findings.

use crate::project::Project;

pub const NO_PRINT: &str = "id: no-print\nlanguage: python\nseverity: error\nmessage: printing $X\nrule: {pattern: print($X)}\nfix: log($X)\n";

pub fn project(source: &str) -> Project {
    Project::with(&[
        ("arbo.yml", "ruleDirs: [rules]\n"),
        ("rules/a.yml", NO_PRINT),
        ("src/a.py", source),
    ])
}

/// Scans the project, and lists the line and the rule of each finding: `2:no-print 5:no-print `.
pub fn found(project: &Project, flags: &[&str]) -> String {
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
