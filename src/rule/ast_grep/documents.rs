//! Telling what a YAML document is, and reading a rule's header.

use std::collections::BTreeMap;

use strsim::damerau_levenshtein;

use crate::language::Language;
use crate::rule::error::{Result, RuleError, nearest};
use crate::rule::globs::read_globs;
use crate::rule::header::Header;
use crate::rule::severity::Severity;
use crate::rule::yaml::Yaml;

const KEYS: [&str; 19] = [
    "id",
    "language",
    "severity",
    "message",
    "note",
    "url",
    "metadata",
    "labels",
    "files",
    "ignores",
    "rule",
    "constraints",
    "utils",
    "transform",
    "rewriters",
    "fix",
    "imports",
    "valid",
    "invalid",
];

/// The most edits by which an unknown key is taken for a misspelling of a known one.
const KEY_TYPOS: usize = 2;

/// The same for a language. It is lower, since the names of real languages are close to each other.
const LANGUAGE_TYPOS: usize = 1;

/// All that rule files hold besides the rules that can run.
#[derive(Debug, Default)]
pub struct Companions {
    utilities: Vec<GlobalUtility>,
    /// The documents that hold only examples.
    pub(super) tests: Vec<Yaml>,
    /// The ids of the rules for languages that arbo lacks.
    pub(super) foreign_ids: Vec<String>,
    /// How many rules there are for each such language.
    foreign_counts: BTreeMap<String, usize>,
    /// The keys that mean nothing in a rule, each with its first place.
    unknown_keys: BTreeMap<String, Yaml>,
}

/// A utility that every rule of its languages can name in `matches`.
#[derive(Debug)]
struct GlobalUtility {
    languages: Vec<Language>,
    document: Yaml,
}

impl Companions {
    pub fn add_utility(&mut self, document: &Yaml) -> Result<()> {
        if let Some(languages) = languages_of(document)? {
            self.utilities.push(GlobalUtility {
                languages,
                document: document.clone(),
            });
        }
        Ok(())
    }

    pub(super) fn utilities_for(&self, language: Language) -> impl Iterator<Item = &Yaml> {
        self.utilities
            .iter()
            .filter(move |utility| utility.languages.contains(&language))
            .map(|utility| &utility.document)
    }

    /// Gives the header of a document that is a rule for arbo's languages, and takes note of any
    /// other document.
    pub fn read(&mut self, document: &Yaml) -> Result<Option<Header>> {
        if holds_only_examples(document) {
            self.tests.push(document.clone());
            return Ok(None);
        }
        let unknown_keys = document.keys_outside(&KEYS)?;
        if document.get("rule").is_none()
            && let Some(key) = unknown_keys.iter().find(|key| resembles(key, "rule"))
        {
            return Err(key.unknown("key", KEYS));
        }
        let Some(languages) = languages_of(document)? else {
            let name = document.require("language")?.as_str();
            *self.foreign_counts.entry(name.to_owned()).or_default() += 1;
            self.foreign_ids.push(id_of(document)?);
            return Ok(None);
        };
        document.require("rule")?;
        for key in unknown_keys {
            let name = key.as_str().to_owned();
            self.unknown_keys.entry(name).or_insert_with(|| key.clone());
        }
        read_header(document, languages).map(Some)
    }

    /// One warning for each unknown key, and one for all rules that are left out.
    pub fn warnings(&self) -> Vec<RuleError> {
        let mut warnings: Vec<_> = self.unknown_keys.values().map(ignored_key).collect();
        let mut counts = Vec::new();
        for (language, count) in &self.foreign_counts {
            counts.push(format!("{count} for {language}"));
        }
        if !counts.is_empty() {
            let counts = counts.join(", ");
            let message = format!("rules for other languages are left out: {counts}");
            warnings.push(RuleError::new(message, ""));
        }
        warnings
    }
}

fn holds_only_examples(document: &Yaml) -> bool {
    let has = |key| document.get(key).is_some();
    let has_examples = has("valid") || has("invalid") || has("snapshots");
    has_examples && !has("rule") && !has("language")
}

fn resembles(key: &Yaml, known: &str) -> bool {
    damerau_levenshtein(key.as_str(), known) <= KEY_TYPOS
}

fn ignored_key(key: &Yaml) -> RuleError {
    let name = key.as_str();
    let help = if KEYS.iter().any(|known| resembles(key, known)) {
        nearest(name, KEYS)
    } else {
        String::new()
    };
    key.error(
        format!("`{name}` is no key of a rule, and is ignored"),
        help,
    )
}

/// The grammars of the document's language, or none for a language that ast-grep has and arbo lacks.
fn languages_of(document: &Yaml) -> Result<Option<Vec<Language>>> {
    let name = document.require("language")?;
    if let Ok(language) = name.text()?.parse::<Language>() {
        return Ok(Some(language.grammars().collect()));
    }
    let written = name.as_str().to_lowercase();
    let known_names = Language::ALL.iter().map(|language| language.name());
    for known in known_names.clone() {
        if damerau_levenshtein(&known.to_lowercase(), &written) <= LANGUAGE_TYPOS {
            return Err(name.unknown("language", known_names));
        }
    }
    Ok(None)
}

/// A document without an id goes by the name of its file.
pub fn id_of(document: &Yaml) -> Result<String> {
    if let Some(id) = document.optional_string("id")? {
        return Ok(id);
    }
    let stem = document.path().file_stem().unwrap_or_default();
    Ok(stem.to_string_lossy().into_owned())
}

fn read_header(document: &Yaml, languages: Vec<Language>) -> Result<Header> {
    let mut header = Header::new(id_of(document)?, languages);
    if let Some(severity) = document.get("severity") {
        header.severity = Severity::read(severity)?;
    }
    header.message = trimmed_text(document, "message")?.unwrap_or_default();
    header.note = trimmed_text(document, "note")?;
    header.url = trimmed_text(document, "url")?;
    header.metadata = document.get("metadata").map(Yaml::to_json);
    header.files = document.get("files").map(read_globs).transpose()?;
    header.ignores = document.get("ignores").map(read_globs).transpose()?;
    Ok(header)
}

fn trimmed_text(document: &Yaml, key: &str) -> Result<Option<String>> {
    let text = document.optional_text(key)?;
    Ok(text.map(|text| text.trim_end().to_owned()))
}
