//! How findings and their fixes are shown and written.

use serde_json::{Value, json};

use super::fixture::project;

#[test]
fn fixes_are_shown_or_written() {
    let project = project("print(print(a))\nprint(b)  # arbo-ignore\n");
    project.run(&["scan", "--diff"]).says(1, &["+log(log(a))"]);
    project
        .run(&["scan", "--fix"])
        .says(0, &["2 matches rewritten"]);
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
    assert!(run("pretty").contains("error[no-print]"));
    assert!(!run("pretty").contains('\x1b'));
    let record: Value = serde_json::from_str(&run("json")).unwrap();
    assert_eq!(record["ruleId"], json!("no-print"));
    assert_eq!(record["severity"], json!("error"));
    assert_eq!(record["note"], Value::Null);
    let log: Value = serde_json::from_str(&run("sarif")).unwrap();
    let result = &log["runs"][0]["results"][0];
    let place = json!({"artifactLocation": {"uri": "src/a.py"}, "region": {"startLine": 1, "startColumn": 5, "endLine": 2, "endColumn": 37}});
    assert_eq!(log["version"], json!("2.1.0"));
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .contains("\\[a\\](b)")
    );
    assert!(result["fixes"].is_array());
    project
        .run(&["scan", "--stats"])
        .says(1, &["rule no-print (Python): ", "1 found"]);
}
