//! The schemas in `docs/schemas/`, against real output and real rules.

use std::fs;

use serde_json::{Value, json};

use crate::project::{Project, repository};

/// A function that checks a value against the named schema. With `is_closed`, no object may have a
/// field that the schema lacks.
fn validator(name: &str, is_closed: bool) -> impl Fn(&Value) -> Result<(), String> {
    fn close(schema: &mut Value) {
        if schema.get("properties").is_some() {
            schema["additionalProperties"] = false.into();
        }
        match schema {
            Value::Object(fields) => fields.values_mut().for_each(close),
            Value::Array(items) => items.iter_mut().for_each(close),
            _ => {}
        }
    }
    let text = fs::read_to_string(repository().join(format!("docs/schemas/{name}.json"))).unwrap();
    let mut schema = serde_json::from_str(&text).unwrap();
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    if is_closed {
        close(&mut schema);
    }
    compiler
        .add_resource("file:///schema.json", schema)
        .unwrap();
    let index = compiler
        .compile("file:///schema.json", &mut schemas)
        .unwrap();
    move |value| {
        schemas
            .validate(value, index)
            .map_err(|error| format!("{error:#}"))
    }
}

const RULE: &str = "
id: r
language: python
severity: warning
message: found $UP
note: a note
url: https://example.com/r
metadata: {tags: [a]}
labels: {X: {style: primary, message: this}}
rule: {pattern: 'f($X, $$$REST)'}
transform: {UP: {convert: {source: $X, toCase: upperCase}}}
fix: g($UP, $$$REST)
---
id: s
language: python
rule: {kind: integer, inside: {kind: argument_list}}
";

#[test]
fn every_kind_of_output_fits_the_schema() {
    let project = Project::with(&[("a.py", "f(a, 1, 2)\nh = f(a, 1, 2)\n"), ("r.yml", RULE)]);
    let fits = validator("output", true);
    let commands: [&[&str]; 5] = [
        &["f($X, $$$REST)", "-C", "1"],
        &["f($X, $$$REST)", "-r", "g($X)"],
        &["f($X, $X)", "--fuzzy", "2"],
        &["scan", "--rule", "r.yml"],
        &["clones", "--min-nodes", "5"],
    ];
    for command in commands {
        let mut records = project.run(&[command, &["--json"]].concat()).records();
        let array = serde_json::from_str(&project.run(&[command, &["--json=pretty"]].concat()).out)
            .unwrap();
        assert_eq!(
            records.iter().chain([&array]).try_for_each(&fits),
            Ok(()),
            "{command:?}"
        );
        records[0]["unheardOf"] = 1.into();
        assert!(fits(&records[0]).is_err() && validator("output", false)(&records[0]).is_ok());
    }
}

fn documents(yaml: &str) -> Vec<Value> {
    fn converted(yaml: &saphyr::Yaml<'_>) -> Value {
        if let Some(mapping) = yaml.as_mapping() {
            let mut fields = serde_json::Map::new();
            for (key, value) in mapping {
                fields.insert(key.as_str().unwrap().to_owned(), converted(value));
            }
            Value::Object(fields)
        } else if let Some(items) = yaml.as_sequence() {
            items.iter().map(converted).collect()
        } else if let Some(number) = yaml.as_integer() {
            number.into()
        } else if let Some(flag) = yaml.as_bool() {
            flag.into()
        } else if let Some(text) = yaml.as_str() {
            text.into()
        } else {
            Value::Null
        }
    }
    <saphyr::Yaml<'_> as saphyr::LoadableYamlNode>::load_from_str(yaml)
        .unwrap()
        .iter()
        .map(converted)
        .collect()
}

#[test]
fn real_rules_and_configurations_fit_their_schemas() {
    let fits = validator("rule", false);
    let project = Project::with(&[]);
    project.run(&["init"]).says(0, &[]);
    let folders = [
        "queries/rust",
        "queries/java",
        "queries/python",
        "tests/rules",
    ]
    .map(|folder| repository().join(folder));
    let files = folders
        .into_iter()
        .chain([project.path("rules")])
        .flat_map(|folder| fs::read_dir(folder).unwrap());
    let texts = files
        .map(|file| fs::read_to_string(file.unwrap().path()).unwrap())
        .chain([RULE.to_owned()]);
    let rules: Vec<_> = texts.flat_map(|text| documents(&text)).collect();
    assert_eq!(
        (rules.iter().try_for_each(&fits), rules.len() > 100),
        (Ok(()), true)
    );
    assert!(fits(&json!({ "language": "java", "rule": { "kind": "block", "insde": { "kind": "block" } } })).is_err());
    assert!(
        fits(&json!({ "language": "java", "rule": { "kind": "block", "stopBy": "end" } })).is_err()
    );

    let fits = validator("config", false);
    assert_eq!(fits(&documents(&project.read("arbo.yml"))[0]), Ok(()));
    assert!(fits(&json!({ "ruleDir": ["rules"] })).is_err());
}
