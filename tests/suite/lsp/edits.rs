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

pub fn applied(text: &str, edits: &Value) -> String {
    let offset = |place: &Value| {
        let is_it = |&offset: &usize| range(position(text, offset), (0, 0))["start"] == *place;
        boundaries(text).into_iter().find(is_it).unwrap()
    };
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}

/// A file's name, its text with `§` for its lines, and lines of which some have findings.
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

#[test]
fn diagnostics_after_random_edits_equal_a_fresh_scan() {
    let (project, mut findings) = (Project::with(&[]), 0);
    let mut client = Client::new(&project);
    for seed in 0..18 {
        let ((name, frame, lines), mut rng) = (FILES[seed % 3], Rng::with_seed(seed as u64));
        let (file, mut text) = (uri(&project, name), frame.replace('§', &lines.concat()));
        client.open(&file, &text);
        for version in 2..42 {
            let mut changes = Vec::new();
            for _ in 0..rng.usize(1..4) {
                // Whole lines keep the code sound, so that it is parsed incrementally. Anything else soon breaks it.
                let is_careful = version < 25;
                let line_starts: Vec<_> =
                    text.match_indices('\n').map(|(end, _)| end + 1).collect();
                let places = if is_careful {
                    line_starts
                } else {
                    boundaries(&text)
                };
                let first = rng.usize(..places.len());
                let (start, end) = (
                    places[first],
                    places[(first + rng.usize(..2)).min(places.len() - 1)],
                );
                let new = if is_careful {
                    lines[rng.usize(..4)]
                } else {
                    ["", "😀", "\r\n", "\r", "(", "\"", " ", lines[0]][rng.usize(..8)]
                };
                changes.push(json!({ "range": range(position(&text, start), position(&text, end)), "text": new }));
                text.replace_range(start..end, new);
            }
            client.change(&file, version, changes.into());
            if version % 8 == 1 {
                project.write(name, &text);
                let place = |found: &Value, end: &str| {
                    position(
                        &text,
                        found["range"]["byteOffset"][end].as_u64().unwrap() as usize,
                    )
                };
                let scanned = project.run(&["scan", "--json", name]).records();
                let expected: Vec<_> = scanned
                    .iter()
                    .map(|found| {
                        json!([
                            found["ruleId"],
                            found["message"],
                            range(place(found, "start"), place(found, "end"))
                        ])
                    })
                    .collect();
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
    let (mut client, file) = (Client::new(&project), uri(&project, "a.py"));
    client.open(&file, "");
    client.change(
        &file,
        2,
        json!([{ "text": "assert (a, 'why')\n".repeat(50_000) }]),
    );
    client.change(&file, 3, json!([{ "text": "pass" }]));
    assert_eq!(
        (client.diagnostics(&file, Some(3)), client.unread.len()),
        (vec![], 0)
    );
}
