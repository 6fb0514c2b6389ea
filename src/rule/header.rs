//! What a rule says of itself, apart from what it matches.

use std::path::Path;

use globset::GlobSet;

use super::severity::{Severity, SeverityOverride};
use crate::language::Language;

#[derive(Clone, Debug)]
pub struct Header {
    pub id: String,
    /// The languages whose files the rule judges. There is at least one, and the main one is first.
    pub languages: Vec<Language>,
    pub severity: Severity,
    pub message: String,
    pub note: Option<String>,
    pub url: Option<String>,
    pub metadata: Option<serde_json::Value>,
    pub(super) files: Option<GlobSet>,
    pub(super) ignores: Option<GlobSet>,
}

impl Header {
    /// A hint that says nothing and applies to every file of its languages.
    pub(super) fn new(id: String, languages: Vec<Language>) -> Self {
        Self {
            id,
            languages,
            severity: Severity::Hint,
            message: String::new(),
            note: None,
            url: None,
            metadata: None,
            files: None,
            ignores: None,
        }
    }

    /// The language that the rule's examples are written in.
    pub fn main_language(&self) -> Language {
        self.languages[0]
    }

    pub fn is_for(&self, language: Language) -> bool {
        self.languages.contains(&language)
    }

    pub fn is_on(&self) -> bool {
        self.severity != Severity::Off
    }

    /// The rule's `url`, if it looks like one.
    pub fn link(&self) -> Option<&str> {
        let url = self.url.as_deref()?;
        let is_url = url.contains("://") && !url.contains(char::is_whitespace);
        is_url.then_some(url)
    }

    pub fn has_globs(&self) -> bool {
        self.files.is_some() || self.ignores.is_some()
    }

    pub fn has_files(&self) -> bool {
        self.files.is_some()
    }

    /// Whether the rule has `files` that match `path`.
    pub fn lists(&self, path: &Path) -> bool {
        self.files
            .as_ref()
            .is_some_and(|globs| globs.is_match(path))
    }

    /// Whether the rule's globs admit `path`, which is relative to the project's folder. They admit
    /// any text that has no path.
    pub fn applies_to(&self, path: Option<&Path>) -> bool {
        let Some(path) = path else {
            return true;
        };
        let matches = |globs: &GlobSet| globs.is_match(path);
        self.files.as_ref().is_none_or(matches) && !self.ignores.as_ref().is_some_and(matches)
    }

    pub(super) fn override_severity(&mut self, overrides: &[SeverityOverride]) {
        for entry in overrides {
            if entry.id.as_str() == self.id {
                self.severity = entry.severity;
            }
        }
    }
}
