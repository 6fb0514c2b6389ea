//! From files and folders to a set of rules. A language's rules are compiled when they are needed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::header::id_of;
use super::suppress::UNUSED_SUPPRESSION;
use super::yaml::{self, Result, Yaml};
use super::{Config, Header, Program, RuleError, Severity, compile, error};
use crate::language::Language;

macro_rules! built_in {
    ($($path:literal)*) => { &[$((concat!("queries/", $path), include_str!(concat!("../../queries/", $path)))),*] };
}

const BUILT_IN: &[(&str, &str)] = built_in!(
    "rust/repeats.yml" "rust/pitfalls.yml" "java/repeats.yml" "java/pitfalls.yml" "python/repeats.yml" "python/pitfalls.yml"
);

const KEYS: [&str; 18] = [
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
    "valid",
    "invalid",
];

#[derive(Debug)]
pub(super) struct Loaded {
    pub header: Header,
    pub document: Yaml,
    pub is_built_in: bool,
}

#[derive(Debug, Default)]
pub struct RuleSet {
    pub(super) rules: Vec<Loaded>,
    /// The global utilities, each with its language.
    pub(super) utils: Vec<(Language, Yaml)>,
    /// Documents that hold only examples.
    pub(super) tests: Vec<Yaml>,
    /// The ids of rules for other languages.
    pub(super) foreign_ids: Vec<String>,
    /// For each language, the rule that reports unused suppressions.
    unused: Vec<Header>,
    /// Whether the user chose some of the project's rules, so that others may exist.
    pub is_partial: bool,
    pub warnings: Vec<RuleError>,
}

/// The YAML files at or below `path`, in order.
pub(super) fn yaml_files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let is_yaml = |path: &PathBuf| {
        path.is_file()
            && path.extension().is_some_and(|extension| {
                ["yml", "yaml"]
                    .iter()
                    .any(|known| extension.eq_ignore_ascii_case(known))
            })
    };
    let is_config = |path: &PathBuf| {
        Config::OWN_NAMES
            .iter()
            .chain(&Config::PEER_NAMES)
            .any(|name| path.ends_with(name))
    };
    let entries = WalkBuilder::new(path)
        .standard_filters(false)
        .hidden(true)
        .follow_links(true)
        .sort_by_file_path(Path::cmp)
        .build();
    let paths = entries.map(|entry| {
        entry.map(ignore::DirEntry::into_path).map_err(|error| {
            RuleError::new(
                error.to_string(),
                "Every file below a folder of rules must be readable.",
            )
        })
    });
    paths
        .filter(|path| {
            path.as_ref()
                .map_or(true, |path| is_yaml(path) && !is_config(path))
        })
        .collect()
}

impl RuleSet {
    /// The rules at `paths`, or if there are none, those of the configuration.
    pub fn load(config: &Config, paths: &[PathBuf]) -> Result<Self> {
        let read = |paths: &mut dyn Iterator<Item = &PathBuf>| -> Result<Vec<Yaml>> {
            let files = paths
                .map(|path| yaml_files(path))
                .collect::<Result<Vec<_>>>()?
                .concat();
            Ok(files
                .iter()
                .map(|file| yaml::read(file))
                .collect::<Result<Vec<_>>>()?
                .concat())
        };
        let utils = read(&mut config.util_dirs.iter().filter(|folder| folder.exists()))?;
        let mut own = read(
            &mut if paths.is_empty() {
                &config.rule_dirs[..]
            } else {
                paths
            }
            .iter(),
        )?;
        own.retain(|document| !utils.iter().any(|util| util.path() == document.path()));
        Self::from_documents(config, &own, &utils, paths.is_empty())
    }

    pub fn from_text(config: &Config, text: &str) -> Result<Self> {
        Self::from_documents(
            config,
            &yaml::parse(Path::new("rule"), text.to_owned())?,
            &[],
            false,
        )
    }

    fn from_documents(
        config: &Config,
        own: &[Yaml],
        utils: &[Yaml],
        is_whole: bool,
    ) -> Result<Self> {
        let mut loader = Loader {
            set: Self {
                is_partial: !is_whole && config.file.is_some(),
                ..Self::default()
            },
            ..Loader::default()
        };
        for document in utils {
            loader
                .set
                .utils
                .extend(language_of(document)?.map(|language| (language, document.clone())));
        }
        own.iter()
            .try_for_each(|document| loader.add(document, false))?;
        for &(path, text) in BUILT_IN
            .iter()
            .filter(|_| is_whole && config.has_builtin_rules)
        {
            yaml::parse(Path::new(path), text.to_owned())?
                .iter()
                .try_for_each(|document| loader.add(document, true))?;
        }
        Ok(loader.finish(config, is_whole))
    }

    /// Keeps the rules whose id `keeps` accepts.
    pub fn retain(&mut self, keeps: impl Fn(&str) -> bool) {
        self.rules.retain(|rule| keeps(&rule.header.id));
        self.unused
            .iter_mut()
            .filter(|rule| !keeps(&rule.id))
            .for_each(|rule| rule.severity = Severity::Off);
        self.is_partial = true;
    }

    /// The rules that are not off.
    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.rules
            .iter()
            .map(|rule| &rule.header)
            .filter(|header| header.severity != Severity::Off)
    }

    pub fn unused_suppression(&self, language: Language) -> Option<&Header> {
        self.unused
            .iter()
            .find(|rule| rule.language == language && rule.severity != Severity::Off)
    }

    /// Whether a language has rules that could be wrong. Those that are built in are tested.
    pub fn has_own_rules(&self, language: Language) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.header.language == language && !rule.is_built_in)
    }

    pub fn compile(&self, language: Language) -> Result<Program> {
        let rules = self.rules.iter().filter(|rule| {
            rule.header.language == language && rule.header.severity != Severity::Off
        });
        compile::compile(
            language,
            rules,
            self.utils
                .iter()
                .filter(|util| util.0 == language)
                .map(|util| &util.1),
        )
    }
}

#[derive(Default)]
struct Loader {
    set: RuleSet,
    ids: BTreeMap<(String, Language), PathBuf>,
    extra_keys: BTreeMap<String, Yaml>,
    foreign: BTreeMap<String, usize>,
}

/// None for a language that ast-grep has and arbo lacks.
fn language_of(document: &Yaml) -> Result<Option<Language>> {
    let name = document.require("language")?;
    let is_misspelt = |known: &Language| {
        strsim::damerau_levenshtein(&known.name().to_lowercase(), &name.key().to_lowercase()) <= 1
    };
    match name.text()?.parse() {
        Ok(language) => Ok(Some(language)),
        Err(_) if Language::ALL.iter().any(is_misspelt) => Err(name.unknown(
            "language",
            Language::ALL.iter().map(|language| language.name()),
        )),
        Err(_) => Ok(None),
    }
}

impl Loader {
    fn add(&mut self, document: &Yaml, is_built_in: bool) -> Result<()> {
        let has = |key| document.get(key).is_some();
        if !has("rule") && (has("valid") || has("invalid") || has("snapshots")) && !has("language")
        {
            self.set.tests.push(document.clone());
            return Ok(());
        }
        let extra = document
            .entries()?
            .iter()
            .map(|(key, _)| key)
            .filter(|key| !KEYS.contains(&key.key()));
        if let Some(key) = extra
            .clone()
            .find(|key| !has("rule") && strsim::damerau_levenshtein(key.key(), "rule") <= 2)
        {
            return Err(key.unknown("key", KEYS));
        }
        let Some(language) = language_of(document)? else {
            *self
                .foreign
                .entry(document.require("language")?.key().to_owned())
                .or_default() += 1;
            self.set.foreign_ids.push(id_of(document)?);
            return Ok(());
        };
        document.require("rule")?;
        for key in extra {
            self.extra_keys
                .entry(key.key().to_owned())
                .or_insert_with(|| key.clone());
        }
        let header = Header::read(document, language)?;
        match self
            .ids
            .insert((header.id.clone(), language), document.path().to_owned())
        {
            // A rule of the user's replaces the built-in one of the same id.
            Some(_) if is_built_in => {}
            Some(other) => {
                return Err(document.get("id").unwrap_or(document).error(
                    format!(
                        "{} has a {language} rule `{}` too",
                        other.display(),
                        header.id
                    ),
                    "Give each rule an id of its own.",
                ));
            }
            None => self.set.rules.push(Loaded {
                header,
                document: document.clone(),
                is_built_in,
            }),
        }
        Ok(())
    }

    fn finish(self, config: &Config, is_whole: bool) -> RuleSet {
        let Self {
            mut set,
            extra_keys,
            foreign,
            ..
        } = self;
        set.unused = Language::ALL
            .iter()
            .map(|&language| {
                Header::built_in(
                    UNUSED_SUPPRESSION,
                    language,
                    Severity::Hint,
                    "This comment suppresses nothing.",
                )
            })
            .collect();
        for (key, place) in extra_keys {
            let is_close = KEYS
                .iter()
                .any(|known| strsim::damerau_levenshtein(known, &key) <= 2);
            set.warnings.push(place.error(
                format!("`{key}` is no key of a rule, and is ignored"),
                if is_close {
                    error::nearest(&key, KEYS)
                } else {
                    String::new()
                },
            ));
        }
        if !foreign.is_empty() {
            let counts: Vec<_> = foreign
                .iter()
                .map(|(language, count)| format!("{count} for {language}"))
                .collect();
            set.warnings.push(RuleError::new(
                format!(
                    "rules for other languages are left out: {}",
                    counts.join(", ")
                ),
                "",
            ));
        }
        for (id, severity) in &config.severities {
            let headers = set
                .rules
                .iter_mut()
                .map(|rule| &mut rule.header)
                .chain(&mut set.unused);
            let changed = headers
                .filter(|header| header.id == id.key())
                .map(|header| header.severity = *severity)
                .count();
            if changed == 0 && is_whole {
                set.warnings
                    .push(id.unknown("rule", set.rules.iter().map(|rule| rule.header.id.as_str())));
            }
        }
        set
    }
}
