//! From YAML documents to rules with distinct ids.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::ast_grep;
use super::definition::RuleDefinition;
use super::error::Result;
use super::yaml::{self, Yaml};
use crate::language::Language;

#[derive(Debug, Default)]
pub struct RuleLoader {
    pub rules: Vec<RuleDefinition>,
    /// All that the documents hold besides rules.
    pub companions: ast_grep::Companions,
    /// By id and language, the file that has such a rule.
    files_by_id: BTreeMap<(String, Language), PathBuf>,
}

impl RuleLoader {
    /// Loads the rules at `paths`, and the global utilities in `util_dirs`.
    pub fn read(paths: &[PathBuf], util_dirs: &[PathBuf]) -> Result<Self> {
        let utilities = documents_at(util_dirs.iter().filter(|folder| folder.exists()))?;
        let documents = documents_at(paths.iter())?;
        let mut loader = Self::default();
        for utility in &utilities {
            loader.companions.add_utility(utility)?;
        }
        for document in &documents {
            // A folder of utilities may lie within a folder of rules.
            let is_utility = utilities.iter().any(|util| util.path() == document.path());
            if !is_utility {
                loader.add_document(document)?;
            }
        }
        Ok(loader)
    }

    /// Loads the rules of one text. Errors name `path` as its file.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let mut loader = Self::default();
        for document in &yaml::parse(path, text.to_owned())? {
            loader.add_document(document)?;
        }
        Ok(loader)
    }

    fn add_document(&mut self, document: &Yaml) -> Result<()> {
        let Some(header) = self.companions.read(document)? else {
            return Ok(());
        };
        let document = document.clone();
        self.add_rule(RuleDefinition { header, document })
    }

    /// Two rules may have one id only if they share no language.
    pub fn add_rule(&mut self, rule: RuleDefinition) -> Result<()> {
        let id = &rule.header.id;
        let document = &rule.document;
        for &language in &rule.header.languages {
            let file = document.path().to_owned();
            if let Some(other) = self.files_by_id.insert((id.clone(), language), file) {
                let place = document.get("id").unwrap_or(document);
                return Err(place.error(
                    format!("{} has a {language} rule `{id}` too", other.display()),
                    "Give each rule an id of its own.",
                ));
            }
        }
        self.rules.push(rule);
        Ok(())
    }
}

/// The documents of the YAML files at or below `paths`.
fn documents_at<'p>(paths: impl Iterator<Item = &'p PathBuf>) -> Result<Vec<Yaml>> {
    let mut files = Vec::new();
    for path in paths {
        files.extend(yaml::files_below(path)?);
    }
    let mut documents = Vec::new();
    for file in &files {
        documents.extend(yaml::read(file)?);
    }
    Ok(documents)
}
