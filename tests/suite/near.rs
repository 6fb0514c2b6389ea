//! `--fuzzy` and `--block`, beyond what the table of cases shows.

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::cases::{Case, table};
use crate::project::Project;

fn project() -> Project {
    Project::with(&[(
        "a.py",
        "x = 'é'; send(host, other)\nsend(host)\nreceive(x, y, z)\n",
    )])
}

#[test]
fn json_has_the_distance_and_each_edit_with_its_place() {
    let records = project()
        .run(&["send(host, port)", "--fuzzy", "1", "--json"])
        .records();
    let range = json!({
        "byteOffset": { "start": 21, "end": 26 },
        "start": { "line": 0, "column": 20 },
        "end": { "line": 0, "column": 25 },
    });
    let message = "`other` where the pattern has `port`";
    let edit = json!({ "kind": "relabel", "cost": 1, "text": "other", "range": range, "pattern": "port", "message": message });
    assert_eq!(records.len(), 2);
    assert_eq!(records[0]["distance"], json!(1));
    assert_eq!(records[0]["edits"], json!([edit]));
    assert_eq!(records[1]["edits"][0]["kind"], json!("missing"));
    assert_eq!(records[1]["edits"][0]["text"], json!(""));
    assert_eq!(
        project().run(&["send(host)", "--json"]).records()[0].get("distance"),
        None
    );
}

#[test]
fn every_format_tells_the_differences() {
    for format in ["pretty", "sarif", "github"] {
        let run = project().run(&["send(host, port)", "--fuzzy", "1", "--format", format]);
        run.says(
            0,
            &[
                "1 edit away",
                "`other` where the pattern has `port`",
                "missing argument `port`",
            ],
        );
    }
}

#[test]
fn differences_at_one_place_are_all_labelled() {
    project()
        .run(&[
            "receive(x, y, z, a, b)",
            "--fuzzy",
            "2",
            "--format",
            "pretty",
        ])
        .says(0, &["missing argument `a`; missing argument `b`"]);
}

#[test]
fn what_makes_no_sense_is_refused_with_advice() {
    let project = project();
    project
        .run(&["send(host)", "--fuzzy", "4"])
        .says(2, &["would match anything", "--fuzzy 3 or less"]);
    project
        .run(&["-e", "send(a, b, c)", "-e", "host", "--fuzzy", "1"])
        .says(2, &["would match anything", "host"]);
    project
        .run(&["send($X)", "--fuzzy", "0", "-r", "post($X)", "-U"])
        .says(2, &["--fuzzy cannot be used with a rewrite"]);
    project
        .run(&["send($X)", "--block", "-r", "post($X)"])
        .says(2, &["--block cannot be used with a rewrite"]);
    project
        .run(&[
            &format!("{}x{}", "[".repeat(2000), "]".repeat(2000)),
            "--fuzzy",
            "1",
            "-l",
            "py",
        ])
        .says(2, &["too deeply"]);
}

#[test]
fn deep_code_and_the_deepest_pattern_are_searched() {
    let nested = |depth: usize, name| format!("{}{name}{}", "[".repeat(depth), "]".repeat(depth));
    let project = Project::with(&[("deep.py", &nested(10_000, "a"))]);
    assert_eq!(
        project
            .run(&[&nested(590, "b"), "--fuzzy", "1", "-l", "py", "-c"])
            .ok(),
        "deep.py:1\n"
    );
}

#[test]
fn explain_shows_the_nearest_miss() {
    let project = project();
    project
        .run(&["explain", "send(host, other, $T)", "a.py"])
        .says(0, &["nearest miss is on line 1", "missing argument `$T`"]);
    project
        .run(&["explain", "receive()", "a.py"])
        .says(0, &["nearest miss is on line 2, 2 edits"]);
    project.write("b.py", "log(x)\nsend(host, ports[0])\n");
    project
        .run(&["explain", "send(host, port)", "b.py"])
        .says(0, &["line 2", "`ports[0]` where the pattern has `port`"]);
    assert!(
        !project
            .run(&["explain", "send(host)", "a.py"])
            .ok()
            .contains("nearest")
    );
}

/// Checks that the matches at distance 0 are the exact ones, and that the prefilter loses no near
/// match. Returns false if `--fuzzy` refuses the pattern, so that nothing was compared.
fn compare_near_with_exact(case: &Case) -> bool {
    let project = Project::with(&[(&case.file(), &case.unmarked().0)]);
    let search = ["-e", &case.arguments[0], "-l", &case.language, "--json"];
    let run = |flags: &[&str]| project.run(&[&search, flags].concat());
    let exact = run(&[]).records();
    let near = run(&["--fuzzy", "1"]);
    let records = near.records();
    if near.code >= 2 {
        return false;
    }
    let place = |record: &Value| (record["range"].clone(), record["metaVariables"].clone());
    let at_zero: Vec<_> = records
        .iter()
        .filter(|record| record["distance"] == 0)
        .map(place)
        .collect();
    let exact: Vec<_> = exact.iter().map(place).collect();
    assert_eq!(at_zero, exact, "{:?}", case.arguments);
    let unfiltered = run(&["--fuzzy", "1", "--no-prefilter"]);
    assert_eq!(near, unfiltered, "{:?}", case.arguments);
    true
}

#[test]
fn near_matches_hold_the_exact_ones() {
    let cases: Vec<_> = table()
        .into_iter()
        .filter(|case| case.arguments.len() == 1)
        .collect();
    let compared = cases
        .par_iter()
        .filter(|case| compare_near_with_exact(case));
    assert!(compared.count() > 200);
}
