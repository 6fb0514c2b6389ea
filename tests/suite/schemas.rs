//! The schemas in `docs/schemas/`, against real output and real rules.

use std::fs;

use serde_json::{Value, json};

use crate::project::{Project, repository};

fn read_schema(name: &str) -> Value {
    let path = repository().join(format!("docs/schemas/{name}.json"));
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

/// Changes a schema so that no object may have a field that it does not list.
fn close(schema: &mut Value) {
    if schema.get("properties").is_some() {
        schema["additionalProperties"] = false.into();
    }
    let parts: Vec<_> = match schema {
        Value::Object(fields) => fields.values_mut().collect(),
        Value::Array(items) => items.iter_mut().collect(),
        _ => return,
    };
    for part in parts {
        close(part);
    }
}

struct Validator {
    schemas: boon::Schemas,
    index: boon::SchemaIndex,
}

impl Validator {
    fn new(schema: Value) -> Self {
        const URL: &str = "file:///schema.json";
        let mut schemas = boon::Schemas::new();
        let mut compiler = boon::Compiler::new();
        compiler.add_resource(URL, schema).unwrap();
        let index = compiler.compile(URL, &mut schemas).unwrap();
        Self { schemas, index }
    }

    #[track_caller]
    fn assert_fits(&self, value: &Value) {
        if let Err(error) = self.schemas.validate(value, self.index) {
            panic!("{value} does not fit: {error:#}");
        }
    }

    fn refuses(&self, value: &Value) -> bool {
        self.schemas.validate(value, self.index).is_err()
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
    let mut schema = read_schema("output");
    let open = Validator::new(schema.clone());
    close(&mut schema);
    let closed = Validator::new(schema);
    let commands: [&[&str]; 5] = [
        &["f($X, $$$REST)", "-C", "1"],
        &["f($X, $$$REST)", "-r", "g($X)"],
        &["f($X, $X)", "--fuzzy", "2"],
        &["scan", "--rule", "r.yml"],
        &["clones", "--min-nodes", "5"],
    ];
    for command in commands {
        let mut records = project.run(&[command, &["--json"]].concat()).records();
        for record in &records {
            closed.assert_fits(record);
        }
        let array = project.run(&[command, &["--json=pretty"]].concat()).out;
        closed.assert_fits(&serde_json::from_str(&array).unwrap());
        records[0]["unheardOf"] = 1.into();
        assert!(closed.refuses(&records[0]), "{command:?}");
        open.assert_fits(&records[0]);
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
    let project = Project::with(&[]);
    project.run(&["init"]).says(0, &[]);
    let mut rules = documents(RULE);
    for folder in [
        repository().join("queries/rust"),
        repository().join("queries/java"),
        repository().join("queries/python"),
        repository().join("tests/rules"),
        project.path("rules"),
    ] {
        for file in fs::read_dir(folder).unwrap() {
            let text = fs::read_to_string(file.unwrap().path()).unwrap();
            rules.extend(documents(&text));
        }
    }
    assert!(rules.len() > 100);
    let validator = Validator::new(read_schema("rule"));
    for rule in &rules {
        validator.assert_fits(rule);
    }
    for condition in [
        json!({ "kind": "block", "insde": { "kind": "block" } }),
        json!({ "kind": "block", "stopBy": "end" }),
    ] {
        assert!(validator.refuses(&json!({ "language": "java", "rule": condition })));
    }

    let validator = Validator::new(read_schema("config"));
    validator.assert_fits(&documents(&project.read("arbo.yml"))[0]);
    assert!(validator.refuses(&json!({ "ruleDir": ["rules"] })));
}
