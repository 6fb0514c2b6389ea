//! Random edits, against a fresh scan.

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::{Client, range, uri};
use crate::project::Project;

/// The line and the UTF-16 column of a byte.
fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    (
        before.matches('\n').count(),
        before.rsplit('\n').next().unwrap().encode_utf16().count(),
    )
}

/// Where an edit may begin or end.
fn boundaries(text: &str) -> Vec<usize> {
    let splits_line_end =
        |offset: usize| text[..offset].ends_with('\r') && text[offset..].starts_with('\n');
    (0..=text.len())
        .filter(|&offset| text.is_char_boundary(offset) && !splits_line_end(offset))
        .collect()
}

/// The byte at a position of the protocol.
fn offset(text: &str, place: &Value) -> usize {
    let is_it = |&offset: &usize| range(position(text, offset), (0, 0))["start"] == *place;
    boundaries(text).into_iter().find(is_it).unwrap()
}

pub fn applied(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(
            offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}

/// Each file has a name, a frame, and the lines that take the place of `§` in the frame. Some of
/// the lines have findings.
const FILES: [(&str, &str, [&str; 4]); 3] = [
    (
        "a.py",
        "def f(a, s='😀'):\r\n§",
        [
            "    assert (a, '😀')\r\n",
            "    x = '😀é' if a is 'b' else a | 1 & 2\n",
            "    y = {1: 2, 1: 3}\r\n",
            "    g(a)\n",
        ],
    ),
    (
        "A.java",
        "class A { void m() {\r\n§}}",
        [
            "s = \"😀\"; b = s == \"é\";\r\n",
            "new IllegalStateException();\n",
            "x = x; // 😀\n",
            "g(a);\n",
        ],
    ),
    (
        "a.rs",
        "fn m() {\n§}\n",
        [
            "g(\"😀\", a == a);\r\n",
            "assert!(a && a);\n",
            "x = x; // arbo-ignore\n",
            "g(a);\n",
        ],
    ),
];

/// Edits before this version insert and replace whole lines. That keeps the code valid, so that it is
/// parsed incrementally. Later edits go anywhere, and soon break the code.
const FIRST_CARELESS_VERSION: i32 = 25;

/// Makes one random edit to `text`, and returns it as a change of the protocol.
fn edit_randomly(text: &mut String, lines: [&str; 4], version: i32, rng: &mut Rng) -> Value {
    let is_careful = version < FIRST_CARELESS_VERSION;
    let places = if is_careful {
        text.match_indices('\n').map(|(end, _)| end + 1).collect()
    } else {
        boundaries(text)
    };
    let first = rng.usize(..places.len());
    let last = (first + rng.usize(..2)).min(places.len() - 1);
    let start = places[first];
    let end = places[last];
    let new = if is_careful {
        lines[rng.usize(..4)]
    } else {
        ["", "😀", "\r\n", "\r", "(", "\"", " ", lines[0]][rng.usize(..8)]
    };
    let replaced = range(position(text, start), position(text, end));
    text.replace_range(start..end, new);
    json!({ "range": replaced, "text": new })
}

/// The rule, the message and the range of each finding of `arbo scan` in this text.
fn scanned(project: &Project, name: &str, text: &str) -> Vec<Value> {
    project.write(name, text);
    let mut findings = Vec::new();
    for found in project.run(&["scan", "--json", name]).records() {
        let offsets = &found["range"]["byteOffset"];
        let start = position(text, offsets["start"].as_u64().unwrap() as usize);
        let end = position(text, offsets["end"].as_u64().unwrap() as usize);
        findings.push(json!([
            found["ruleId"],
            found["message"],
            range(start, end)
        ]));
    }
    findings
}

#[test]
fn diagnostics_after_random_edits_equal_a_fresh_scan() {
    let project = Project::with(&[]);
    let mut findings = 0;
    let mut client = Client::new(&project);
    for seed in 0..18 {
        let (name, frame, lines) = FILES[seed % 3];
        let mut rng = Rng::with_seed(seed as u64);
        let file = uri(&project, name);
        let mut text = frame.replace('§', &lines.concat());
        client.open(&file, &text);
        for version in 2..42 {
            let mut changes = Vec::new();
            for _ in 0..rng.usize(1..4) {
                changes.push(edit_randomly(&mut text, lines, version, &mut rng));
            }
            client.change(&file, version, changes.into());
            if version % 8 == 1 {
                let expected = scanned(&project, name, &text);
                let shown: Vec<_> = client
                    .diagnostics(&file, Some(version))
                    .iter()
                    .map(|found| json!([found["code"], found["message"], found["range"]]))
                    .collect();
                assert_eq!(shown, expected, "seed {seed}: {text:?}");
                findings += shown.len();
            }
        }
        client.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": file } }),
        );
        client.diagnostics(&file, None);
        let versions: Vec<_> = client
            .unread
            .drain(..)
            .filter_map(|message| message["params"]["version"].as_i64())
            .collect();
        assert!(versions.is_sorted(), "{versions:?}");
    }
    assert!(findings > 500, "the input is too tame: {findings}");
}

/// The large file takes far longer to scan than the next change takes to arrive.
#[test]
fn results_for_an_outdated_version_are_dropped() {
    let project = Project::with(&[]);
    let mut client = Client::new(&project);
    let file = uri(&project, "a.py");
    client.open(&file, "");
    client.change(
        &file,
        2,
        json!([{ "text": "assert (a, 'why')\n".repeat(50_000) }]),
    );
    client.change(&file, 3, json!([{ "text": "pass" }]));
    assert!(client.diagnostics(&file, Some(3)).is_empty());
    assert_eq!(client.unread.len(), 0);
}
