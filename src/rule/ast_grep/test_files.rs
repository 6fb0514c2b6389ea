//! A rule's examples: in its own document, or in files of tests and snapshots.

use std::path::Path;

use super::documents::{Companions, id_of};
use crate::rule::config::TestFolders;
use crate::rule::definition::RuleDefinition;
use crate::rule::error::Result;
use crate::rule::example::Example;
use crate::rule::yaml::{self, Yaml};

/// The documents that hold examples or snapshots for rules that are defined elsewhere.
pub struct TestDocuments {
    documents: Vec<TestDocument>,
}

struct TestDocument {
    rule_id: String,
    yaml: Yaml,
}

impl TestDocuments {
    /// Gathers the tests that lie among the rules, and those in `folders`.
    pub fn read(companions: &Companions, folders: &[TestFolders]) -> Result<Self> {
        let mut all = companions.tests.clone();
        for TestFolders { tests, snapshots } in folders {
            all.extend(tests_below(tests, &companions.tests)?);
            if !snapshots.starts_with(tests) {
                all.extend(tests_below(snapshots, &companions.tests)?);
            }
        }
        let mut documents = Vec::new();
        for yaml in all {
            let rule_id = id_of(&yaml)?;
            documents.push(TestDocument { rule_id, yaml });
        }
        Ok(Self { documents })
    }

    /// Fails if a test names a rule that does not exist. A snapshot may outlive its rule.
    pub fn check_ids(&self, rules: &[&RuleDefinition], companions: &Companions) -> Result<()> {
        let known_ids = || rules.iter().map(|rule| rule.header.id.as_str());
        for TestDocument { rule_id, yaml } in &self.documents {
            let is_known =
                companions.foreign_ids.contains(rule_id) || known_ids().any(|id| id == rule_id);
            if !is_known && yaml.get("snapshots").is_none() {
                return Err(yaml.require("id")?.unknown("rule", known_ids()));
            }
        }
        Ok(())
    }

    pub fn examples_of(&self, rule: &RuleDefinition) -> Result<Vec<Example>> {
        let mut documents = vec![&rule.document];
        for test in &self.documents {
            if test.rule_id == rule.header.id {
                documents.push(&test.yaml);
            }
        }
        let mut examples = Vec::new();
        for document in &documents {
            for list in ["valid", "invalid"] {
                for item in document.items_of(list) {
                    examples.push(read_example(item, list, &documents)?);
                }
            }
        }
        Ok(examples)
    }
}

/// The documents below a folder that are no rules. The files of the `known` tests are passed over.
fn tests_below(folder: &Path, known: &[Yaml]) -> Result<Vec<Yaml>> {
    let mut tests = Vec::new();
    if !folder.exists() {
        return Ok(tests);
    }
    for file in yaml::files_below(folder)? {
        if known.iter().any(|test| test.path() == file) {
            continue;
        }
        for document in yaml::read(&file)? {
            if document.get("rule").is_none() {
                tests.push(document);
            }
        }
    }
    Ok(tests)
}

/// Reads an item under the key `list`. If it does not say how it is fixed, a snapshot in one of the
/// rule's `documents` may.
fn read_example(item: &Yaml, list: &str, documents: &[&Yaml]) -> Result<Example> {
    let place = item.short_form("code", &["fixed"])?;
    let code = place.text()?;
    let own_fix = item.optional_text("fixed")?;
    let fixed = own_fix.or_else(|| fixed_in_snapshot(code, documents));
    Ok(Example {
        code: code.to_owned(),
        is_valid: list == "valid",
        fixed: fixed.map(str::to_owned),
        is_snapshot: own_fix.is_none(),
        place: place.clone(),
    })
}

fn fixed_in_snapshot<'d>(code: &str, documents: &[&'d Yaml]) -> Option<&'d str> {
    let fixed_in = |document: &&'d Yaml| document.get("snapshots")?.get(code)?.get("fixed");
    documents.iter().find_map(fixed_in).map(Yaml::as_str)
}
