//! A rule's examples: in its own file, or in ast-grep's files of tests and snapshots.

use super::header::id_of;
use super::load::yaml_files;
use super::yaml::{self, Result, Yaml};
use super::{Config, Header, RuleError, RuleSet};

#[derive(Clone, Debug)]
pub struct Example {
    pub code: String,
    pub is_valid: bool,
    pub fixed: Option<String>,
    /// A snapshot of ast-grep's shows only the first fix.
    pub is_snapshot: bool,
    place: Yaml,
}

impl Example {
    pub fn failure(&self, message: String, help: String) -> RuleError {
        self.place.error(message, help)
    }
}

#[derive(Debug)]
pub struct Examples<'r> {
    pub rule: &'r Header,
    pub examples: Vec<Example>,
}

impl RuleSet {
    /// For each rule, its examples.
    pub fn examples(&self, config: &Config) -> Result<Vec<Examples<'_>>> {
        let mut documents = self.tests.clone();
        for folder in config
            .test_dirs
            .iter()
            .flat_map(|(tests, snapshots)| {
                [
                    Some(tests),
                    Some(snapshots).filter(|snapshots| !snapshots.starts_with(tests)),
                ]
            })
            .flatten()
            .filter(|folder| folder.exists())
        {
            for file in yaml_files(folder)?
                .iter()
                .filter(|file| !self.tests.iter().any(|known| known.path() == *file))
            {
                documents.extend(
                    yaml::read(file)?
                        .into_iter()
                        .filter(|document| document.get("rule").is_none()),
                );
            }
        }
        let ids = documents.iter().map(id_of).collect::<Result<Vec<_>>>()?;
        let is_known = |id: &String| {
            self.is_partial
                || self.foreign_ids.contains(id)
                || self.rules.iter().any(|rule| rule.header.id == *id)
        };
        if let Some((document, _)) = documents
            .iter()
            .zip(&ids)
            .find(|(document, id)| document.get("snapshots").is_none() && !is_known(id))
        {
            return Err(document.require("id")?.unknown(
                "rule",
                self.rules.iter().map(|rule| rule.header.id.as_str()),
            ));
        }
        let all = self.rules.iter().map(|rule| {
            let own: Vec<_> = [&rule.document]
                .into_iter()
                .chain(
                    documents
                        .iter()
                        .zip(&ids)
                        .filter(|(_, id)| **id == rule.header.id)
                        .map(|(document, _)| document),
                )
                .collect();
            let snapshot = |code: &str| {
                own.iter()
                    .find_map(|document| document.get("snapshots")?.get(code)?.get("fixed"))
                    .map(|fixed| fixed.key().to_owned())
            };
            let items = own.iter().flat_map(|document| {
                [("valid", true), ("invalid", false)]
                    .into_iter()
                    .flat_map(|(key, is_valid)| {
                        document
                            .items_of(key)
                            .iter()
                            .map(move |item| (item, is_valid))
                    })
            });
            let examples = items.map(|(item, is_valid)| {
                let place = if item.is_map() {
                    item.allow_only(&["code", "fixed"])
                        .and_then(|()| item.require("code"))?
                } else {
                    item
                };
                let (code, fixed) = (
                    place.text()?.to_owned(),
                    item.optional_text("fixed")?.map(str::to_owned),
                );
                Ok(Example {
                    is_valid,
                    is_snapshot: fixed.is_none(),
                    fixed: fixed.or_else(|| snapshot(&code)),
                    code,
                    place: place.clone(),
                })
            });
            Ok(Examples {
                rule: &rule.header,
                examples: examples.collect::<Result<_>>()?,
            })
        });
        all.collect()
    }
}
