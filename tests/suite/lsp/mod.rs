//! `arbo lsp`, over the protocol.

mod client;
mod edits;

use serde_json::{Value, json};

use self::client::{Client, range, uri};
use self::edits::applied;
use crate::project::Project;

const RULE: &str = "id: no-old
language: python
severity: error
message: Replace old($X).
url: https://example.com/no-old
labels: {X: {message: the argument}}
rule: {pattern: old($X)}
fix: new($X)
";

fn project() -> Project {
    Project::with(&[("arbo.yml", "ruleDirs: [rules]\n"), ("rules/old.yml", RULE)])
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic["code"].as_str().unwrap())
        .collect()
}

#[test]
fn a_diagnostic_has_its_rule_link_and_related_places() {
    let project = project();
    let mut client = Client::new(&project);
    let file = uri(&project, "né w/a #1.py");
    let expected = json!({
        "range": range((1, 10), (1, 16)),
        "severity": 1,
        "code": "no-old",
        "codeDescription": { "href": "https://example.com/no-old" },
        "source": "arbo",
        "message": "Replace old(a).",
        "relatedInformation": [{ "location": { "uri": file, "range": range((1, 14), (1, 15)) }, "message": "the argument" }],
    });
    assert_eq!(
        client.open(&file, "# é\r\nx = '😀'; old(a)\r\n"),
        [expected]
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": file } }),
    );
    assert!(client.diagnostics(&file, None).is_empty());
    assert_eq!(codes(&client.open("untitled:One", "old(1)")), ["no-old"]);
}

#[test]
fn positions_are_in_the_encoding_that_the_client_prefers() {
    let project = project();
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 7),
        (json!(["latin", "utf-8", "utf-16"]), "utf-8", 10),
        (json!(["utf-32"]), "utf-32", 6),
    ] {
        let mut client = Client::with(
            &project,
            &[""],
            json!({ "general": { "positionEncodings": offered } }),
        );
        let file = uri(&project, "a.py");
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        assert_eq!(
            client.open(&file, "'é😀'; old(a)")[0]["range"],
            range((0, column), (0, column + 6))
        );
        let beyond = json!({ "range": range((0, 99), (7, 0)), "text": "; old(c)" });
        client.change(
            &file,
            2,
            json!([{ "range": range((0, column + 4), (0, column + 5)), "text": "b" }, beyond]),
        );
        let messages: Vec<_> = client
            .diagnostics(&file, Some(2))
            .iter()
            .map(|found| found["message"].clone())
            .collect();
        assert_eq!(messages, ["Replace old(b).", "Replace old(c)."]);
    }
}

/// The title of each code action at this place, with the text that results from it.
fn actions(
    project: &Project,
    text: &str,
    at: (usize, usize),
    only: Value,
) -> Vec<(String, String)> {
    let mut client = Client::new(project);
    let file = uri(project, "a.py");
    client.open(&file, text);
    let context = json!({ "diagnostics": [], "only": only });
    let answer = client.request(
        "textDocument/codeAction",
        json!({ "textDocument": { "uri": file }, "range": range(at, at), "context": context }),
    );
    let result = |action: &Value| {
        (
            action["title"].as_str().unwrap().to_owned(),
            applied(text, &action["edit"]["changes"][&file]),
        )
    };
    answer["result"]
        .as_array()
        .unwrap()
        .iter()
        .map(result)
        .collect()
}

#[test]
fn a_finding_can_be_fixed_alone_or_with_all_or_ignored() {
    let project = project();
    let text = "if '😀':\r\n    x = '😀' + old(old(a))\r\nold(b)\r\n";
    let [fix, ignore, all] = &actions(&project, text, (1, 16), Value::Null)[..] else {
        panic!("not three actions")
    };
    assert_eq!(
        *fix,
        ("Fix no-old".to_owned(), text.replacen("old", "new", 1))
    );
    assert_eq!(
        *ignore,
        (
            "Ignore no-old here".to_owned(),
            text.replace("    x", "    # arbo-ignore: no-old\r\n    x")
        )
    );
    project.write("a.py", text);
    project
        .run(&["scan", "--fix"])
        .says(0, &["3 matches rewritten"]);
    assert_eq!(all.1, project.read("a.py"));
    assert_eq!(
        actions(&project, text, (1, 16), json!(["source.fixAll"])),
        std::slice::from_ref(all)
    );
    assert_eq!(actions(&project, text, (0, 0), json!(["quickfix"])), []);
}

#[test]
fn an_ignoring_comment_goes_only_where_it_changes_no_code() {
    let project = project();
    for (text, at, expected) in [
        (
            "x = '''\n''' + old(a)\n",
            (1, 7),
            Some("x = '''\n''' + old(a)  # arbo-ignore: no-old\n"),
        ),
        (
            "x = 1 + \\\n  old(a)\n",
            (1, 3),
            Some("x = 1 + \\\n  old(a)  # arbo-ignore: no-old\n"),
        ),
        (
            "old(a)\n\n",
            (0, 0),
            Some("# arbo-ignore: no-old\nold(a)\n\n"),
        ),
        ("x = f'''\n{old(a)}\n'''\n", (1, 2), None),
    ] {
        let ignored = actions(&project, text, at, json!(["quickfix"]))
            .into_iter()
            .nth(1)
            .map(|action| action.1);
        assert_eq!(ignored.as_deref(), expected);
        project.write("a.py", expected.unwrap_or_default());
        assert_eq!(project.run(&["scan"]).ok(), "");
    }
}

#[test]
fn an_edit_names_its_version_if_the_client_takes_that() {
    let project = project();
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut client = Client::with(&project, &[""], capabilities);
    let file = uri(&project, "a.py");
    client.open(&file, "pass");
    client.change(&file, 7, json!([{ "text": "old(a)" }]));
    let parameters = json!({ "textDocument": { "uri": file }, "range": range((0, 0), (0, 0)), "context": { "diagnostics": [] } });
    let change =
        client.request("textDocument/codeAction", parameters)["result"][0]["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({ "uri": file, "version": 7 }));
    assert_eq!(applied("old(a)", &change["edits"]), "new(a)");
}

#[test]
fn each_folder_has_its_own_rules_or_the_built_in_ones() {
    let own = RULE.to_owned() + "ignores: ['vendor/**']\n";
    let project = Project::with(&[
        (
            "é 1/arbo.yml",
            "ruleDirs: [r]\nlanguageGlobs: {python: ['*.rs']}",
        ),
        ("é 1/r/a.yml", &own),
        ("two/a.py", ""),
    ]);
    let mut client = Client::with(&project, &["é 1", "two"], json!({}));
    let text = "old(a)\nassert (a, 'why')\n";
    for (name, expected) in [
        ("é 1/a.py", &["no-old"][..]),
        ("é 1/a.rs", &["no-old"]),
        ("é 1/vendor/a.py", &[]),
        ("two/a.py", &["assert-tuple"]),
    ] {
        assert_eq!(
            codes(&client.open(&uri(&project, name), text)),
            expected,
            "{name}"
        );
    }
    project.write("é 1/inner/arbo.yml", "builtinRules: true\n");
    let file = uri(&project, "é 1/inner/a.py");
    let folder = json!([{ "uri": uri(&project, "é 1/inner"), "name": "inner" }]);
    assert_eq!(codes(&client.open(&file, text)), ["no-old"]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": folder, "removed": [] } }),
    );
    assert_eq!(codes(&client.diagnostics(&file, Some(1))), ["assert-tuple"]);
}

#[test]
fn rules_reload_and_a_broken_one_leaves_the_last_good_set() {
    let project = project();
    let mut client = Client::new(&project);
    let file = uri(&project, "a.py");
    let rule = uri(&project, "rules/old.yml");
    assert_eq!(codes(&client.open(&file, "old(a)")), ["no-old"]);
    project.replace("rules/old.yml", &RULE.replace("{pattern:", "{patern:"));
    let faults = client.diagnostics(&rule, None);
    assert_eq!(faults[0]["range"], range((6, 7), (6, 13)));
    assert_eq!(faults[0]["severity"], json!(1));
    assert!(
        faults[0]["message"]
            .as_str()
            .unwrap()
            .contains("Did you mean `pattern`?")
    );
    client.change(&file, 2, json!([{ "text": "old(b); old(c)" }]));
    assert_eq!(codes(&client.diagnostics(&file, Some(2))), ["no-old"; 2]);

    project.replace("rules/old.yml", &RULE.replace("id: no-old", "id: renamed"));
    client.take(|message| {
        message["params"]["uri"] == rule && message["params"]["diagnostics"] == json!([])
    });
    client.take(|message| message["params"]["diagnostics"][1]["code"] == "renamed");
    project.write("arbo.yml", "ruleDirs: [rules]\nseverity: {renamed: hint}\n");
    client.take(|message| message["params"]["diagnostics"][1]["severity"] == 4);
}

#[test]
fn nothing_malformed_ends_the_server() {
    let project = project();
    let mut client = Client::new(&project);
    for (body, code) in [
        ("{not json", -32700),
        ("[1]", -32600),
        (r#"{"id": 9}"#, -32600),
        (&"[".repeat(9999), -32700),
    ] {
        client.send(body);
        client.take(|message| message["error"]["code"] == code);
    }
    client.write(
        b"\xff\xfe\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n{}",
    );
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    client.take(|message| message["method"] == "window/showMessage");
    client.change("file:///not/open.py", 2, json!([]));
    assert_eq!(
        client.request("textDocument/codeAction", json!({}))["error"]["code"],
        -32602
    );
    assert_eq!(
        client.request("textDocument/hover", json!({}))["error"]["code"],
        -32601
    );

    let deep = format!(
        "fn f() {{ {}1{} }}",
        "dbg!(1 + ".repeat(200),
        ")".repeat(200)
    );
    project.write("rules/dbg.yml", "language: rust\nrule: {pattern: dbg!($X)}");
    assert!(
        client.open(&uri(&project, "deep.rs"), &deep)[0]["message"]
            .as_str()
            .unwrap()
            .contains("nest more than")
    );
    let file = uri(&project, "a.py");
    client.send(&format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{"uri":"{file}","languageId":"","version":1,"text":"'\ud83d \ud83d\ude00 \\ud83d'; old(a)"}}}}}}"#));
    assert_eq!(
        client.diagnostics(&file, Some(1))[0]["range"],
        range((0, 15), (0, 21))
    );
}

#[test]
fn the_life_cycle_is_the_specifications() {
    let project = project();
    let mut client = Client::start(&project);
    assert_eq!(
        client.request("shutdown", Value::Null)["error"]["code"],
        -32002
    );
    assert_eq!(client.exit_code(), 1);

    let mut client = Client::new(&project);
    assert_eq!(
        client.request("initialize", json!({}))["error"]["code"],
        -32600
    );
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        client.request("shutdown", Value::Null)["error"]["code"],
        -32600
    );
    assert_eq!(client.exit_code(), 0);
}

#[test]
fn a_search_sees_unsaved_buffers_and_uses_the_index() {
    let project = Project::with(&[
        ("a.py", "f(saved)\n"),
        ("b é.py", "'😀'; f(1)\n"),
        ("c.rs", "fn m() { g(2) }"),
    ]);
    project.run(&["index"]).says(0, &["3 files"]);
    let mut client = Client::new(&project);
    let [open, closed, new] = ["a.py", "b é.py", "new.py"].map(|name| uri(&project, name));
    client.open(&open, "\nf(unsaved)\n");
    client.open(&new, "f(3)");
    let mut search = |argument| {
        client.request(
            "workspace/executeCommand",
            json!({ "command": "arbo.search", "arguments": [argument] }),
        )
    };
    let expected = [
        (open, range((1, 0), (1, 10))),
        (closed, range((0, 6), (0, 10))),
        (new, range((0, 0), (0, 4))),
    ];
    assert_eq!(
        search(json!("f($X)"))["result"],
        json!(expected.map(|(uri, range)| json!({ "uri": uri, "range": range })))
    );
    let near = search(json!({ "pattern": "f(2)", "language": "rust", "fuzzy": 1 }));
    assert_eq!(
        near["result"],
        json!([{ "uri": uri(&project, "c.rs"), "range": range((0, 9), (0, 13)) }])
    );
    for wrong in [
        json!("f(("),
        json!({ "patern": "f" }),
        json!({ "pattern": "f", "language": "cobol" }),
    ] {
        assert_eq!(search(wrong)["error"]["code"], -32602);
    }
    client.take(|message| {
        message["params"]["message"] == "searched 2 closed files, 2 of them through an index"
    });
}

#[test]
fn the_editor_hears_of_syntax_errors_and_of_a_damaged_index() {
    let project = Project::with(&[("a.py", "f(a ?? b)\n"), ("b.py", "f(1)\n")]);
    project.run(&["index"]).says(0, &[]);
    for index in std::fs::read_dir(project.cache()).unwrap() {
        std::fs::write(index.unwrap().path().join("manifest"), "").unwrap();
    }
    let mut client = Client::new(&project);
    client.open(&uri(&project, "open.py"), "assert (a ?? b, 'why')\n");
    let search = json!({ "command": "arbo.search", "arguments": ["f($X)"] });
    client.request("workspace/executeCommand", search);
    for warning in ["open.py:1: a syntax", "a.py:1: a syntax", "it is damaged"] {
        client.take(|message| message["params"]["message"].to_string().contains(warning));
    }
}
