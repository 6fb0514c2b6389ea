//! What a rule says of itself, apart from what it matches.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use super::yaml::{Result, Yaml};
use crate::language::Language;

/// How serious a finding is. The more serious is the greater.
///
/// ```
/// use arbogrep::Severity;
///
/// assert_eq!(Severity::Warning.max(Severity::Error).name(), "error");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The rule does not run.
    Off,
    /// A suggestion.
    Hint,
    /// Worth knowing.
    Info,
    /// Probably a fault.
    Warning,
    /// A fault.
    Error,
}

impl Severity {
    pub(crate) const ALL: [Self; 5] = [
        Self::Off,
        Self::Hint,
        Self::Info,
        Self::Warning,
        Self::Error,
    ];

    /// The name as it is written in a rule.
    pub fn name(self) -> &'static str {
        ["off", "hint", "info", "warning", "error"][self as usize]
    }

    pub(super) fn read(value: &Yaml) -> Result<Self> {
        let known = Self::ALL
            .into_iter()
            .find(|severity| severity.name().eq_ignore_ascii_case(value.key()));
        known.ok_or_else(|| value.unknown("severity", Self::ALL.map(Self::name)))
    }
}

#[derive(Clone, Debug)]
pub struct Header {
    pub id: String,
    pub language: Language,
    pub severity: Severity,
    pub message: String,
    pub note: Option<String>,
    pub url: Option<String>,
    pub metadata: Option<serde_json::Value>,
    files: Option<GlobSet>,
    ignores: Option<GlobSet>,
}

impl Header {
    pub(super) fn read(document: &Yaml, language: Language) -> Result<Self> {
        let text = |key| {
            Ok(document
                .optional_text(key)?
                .map(|text| text.trim_end().to_owned()))
        };
        Ok(Self {
            id: id_of(document)?,
            language,
            severity: document
                .get("severity")
                .map_or(Ok(Severity::Hint), Severity::read)?,
            message: text("message")?.unwrap_or_default(),
            note: text("note")?,
            url: text("url")?,
            metadata: document.get("metadata").map(Yaml::to_json),
            files: document.get("files").map(globs).transpose()?,
            ignores: document.get("ignores").map(globs).transpose()?,
        })
    }

    pub(super) fn built_in(
        id: &str,
        language: Language,
        severity: Severity,
        message: &str,
    ) -> Self {
        Self {
            id: id.to_owned(),
            language,
            severity,
            message: message.to_owned(),
            note: None,
            url: None,
            metadata: None,
            files: None,
            ignores: None,
        }
    }

    /// Its `url`, if that is one.
    pub fn link(&self) -> Option<&str> {
        self.url
            .as_deref()
            .filter(|url| url.contains("://") && !url.contains(char::is_whitespace))
    }

    pub fn has_globs(&self) -> bool {
        self.files.is_some() || self.ignores.is_some()
    }

    /// `path` is relative to the project's folder.
    pub fn applies_to(&self, path: &Path) -> bool {
        self.files.as_ref().is_none_or(|files| files.is_match(path))
            && !self
                .ignores
                .as_ref()
                .is_some_and(|ignores| ignores.is_match(path))
    }
}

/// Without an id, a rule goes by the name of its file.
pub fn id_of(document: &Yaml) -> Result<String> {
    let stem = || {
        document
            .path()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    Ok(document
        .optional_text("id")?
        .map_or_else(stem, str::to_owned))
}

pub fn globs(list: &Yaml) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    let help = "Write a glob such as src/**/*.py.";
    for item in list.one_or_many() {
        let glob = if item.is_map() {
            item.require("glob")?
        } else {
            item
        };
        let ignores_case = item.get("caseInsensitive").map_or(Ok(false), Yaml::flag)?;
        let built = GlobBuilder::new(glob.text()?.trim_start_matches("./"))
            .case_insensitive(ignores_case)
            .build();
        set.add(built.map_err(|error| glob.error(error.to_string(), help))?);
    }
    set.build()
        .map_err(|error| list.error(error.to_string(), help))
}
