//! `arbo.yml`, or else ast-grep's `sgconfig.yml`.

use std::path::{Path, PathBuf};

use globset::GlobSet;

use super::header::globs;
use super::load::yaml_files;
use super::yaml::{self, Result, Yaml};
use super::{RuleError, Severity};
use crate::language::Language;

const KEYS: [&str; 7] = [
    "version",
    "ruleDirs",
    "utilDirs",
    "testConfigs",
    "languageGlobs",
    "builtinRules",
    "severity",
];

#[derive(Clone, Debug, Default)]
pub struct Config {
    /// None if there is no configuration.
    pub file: Option<PathBuf>,
    /// The folder that globs and baselines are relative to, as an absolute path.
    pub root: PathBuf,
    pub rule_dirs: Vec<PathBuf>,
    pub util_dirs: Vec<PathBuf>,
    /// Each folder of tests, with its folder of snapshots.
    pub test_dirs: Vec<(PathBuf, PathBuf)>,
    pub has_builtin_rules: bool,
    language_globs: Vec<(Language, GlobSet)>,
    pub(super) severities: Vec<(Yaml, Severity)>,
    pub warnings: Vec<RuleError>,
}

impl Config {
    pub const OWN_NAMES: [&str; 2] = ["arbo.yml", "arbo.yaml"];
    pub const PEER_NAMES: [&str; 2] = ["sgconfig.yml", "sgconfig.yaml"];

    /// The configuration in `folder` or the nearest above it. `folder` is absolute.
    pub fn find(folder: &Path) -> Result<Self> {
        let nearest = |names: [&'static str; 2]| {
            folder
                .ancestors()
                .flat_map(|folder| names.map(|name| folder.join(name)))
                .find(|path| path.is_file())
        };
        match nearest(Self::OWN_NAMES).or_else(|| nearest(Self::PEER_NAMES)) {
            Some(path) => Self::read(shown(&path)),
            None => Ok(Self::none(
                folder
                    .ancestors()
                    .find(|folder| folder.join(".git").exists())
                    .unwrap_or(folder),
            )),
        }
    }

    pub fn none(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            has_builtin_rules: true,
            ..Self::default()
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let root = folder
            .join(".")
            .canonicalize()
            .unwrap_or_else(|_| folder.to_owned());
        let mut config = Self {
            file: Some(path.to_owned()),
            ..Self::none(&root)
        };
        let documents = yaml::read(path)?;
        let Some(document) = documents.first() else {
            return Ok(config);
        };
        if let Some(version) = document
            .get("version")
            .filter(|version| version.key() != "1")
        {
            return Err(version.error(
                "this configuration is of a later version",
                "Upgrade arbo. This release reads version 1.",
            ));
        }
        let is_peers = Self::PEER_NAMES.iter().any(|name| path.ends_with(name));
        for (key, _) in document
            .entries()?
            .iter()
            .filter(|(key, _)| !KEYS.contains(&key.key()))
        {
            if !is_peers {
                return Err(key.unknown("key", KEYS));
            }
            config
                .warnings
                .push(key.error(format!("`{}` has no effect in arbo", key.key()), ""));
        }
        let below = |value: &Yaml| Ok(folder.join(value.text()?));
        let existing = |value: &Yaml| {
            below(value).and_then(|path: PathBuf| {
                if path.exists() {
                    Ok(path)
                } else {
                    Err(value.error(
                        format!("{} does not exist", path.display()),
                        "Paths are relative to this file's folder.",
                    ))
                }
            })
        };
        config.rule_dirs = document
            .items_of("ruleDirs")
            .iter()
            .map(existing)
            .collect::<Result<_>>()?;
        // Git keeps no empty folders, so those of utilities and tests may well be missing.
        config.util_dirs = document
            .items_of("utilDirs")
            .iter()
            .map(below)
            .collect::<Result<_>>()?;
        for tests in document.items_of("testConfigs") {
            let folder = below(tests.require("testDir")?)?;
            config.test_dirs.push((
                folder.clone(),
                folder.join(
                    tests
                        .optional_text("snapshotDir")?
                        .unwrap_or("__snapshots__"),
                ),
            ));
        }
        for (name, list) in document.entries_of("languageGlobs")? {
            match name.key().parse() {
                Ok(language) => config.language_globs.push((language, globs(list)?)),
                Err(_) if is_peers => {}
                Err(_) => {
                    return Err(name.unknown(
                        "language",
                        Language::ALL.iter().map(|language| language.name()),
                    ));
                }
            }
        }
        config.has_builtin_rules = document
            .get("builtinRules")
            .map_or(Ok(config.rule_dirs.is_empty()), Yaml::flag)?;
        config.severities = document
            .entries_of("severity")?
            .iter()
            .map(|(id, level)| Ok((id.clone(), Severity::read(level)?)))
            .collect::<Result<_>>()?;
        Ok(config)
    }

    /// Itself, and the files of its rules and utilities.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let folders = self.rule_dirs.iter().chain(&self.util_dirs);
        self.file
            .clone()
            .into_iter()
            .chain(folders.flat_map(|folder| yaml_files(folder).unwrap_or_default()))
    }

    /// The path from the project's folder, if it is below that.
    pub fn relative(&self, path: &Path) -> PathBuf {
        let mut absolute = PathBuf::new();
        for part in std::path::absolute(path)
            .unwrap_or_else(|_| path.to_owned())
            .components()
        {
            if part != std::path::Component::ParentDir || !absolute.pop() {
                absolute.push(part);
            }
        }
        let below_root = |path: &Path| path.strip_prefix(&self.root).ok().map(Path::to_owned);
        below_root(&absolute)
            .or_else(|| below_root(&absolute.canonicalize().ok()?))
            .unwrap_or_else(|| path.strip_prefix(".").unwrap_or(path).to_owned())
    }

    pub fn language_of(&self, path: &Path) -> Option<Language> {
        let fits = |globs: &GlobSet| {
            globs.is_match(path.file_name().unwrap_or_default())
                || globs.is_match(self.relative(path))
        };
        self.language_globs
            .iter()
            .find(|(_, globs)| fits(globs))
            .map(|&(language, _)| language)
    }
}

/// From the working directory, if it is below that.
fn shown(path: &Path) -> &Path {
    std::env::current_dir()
        .ok()
        .and_then(|here| path.strip_prefix(here).ok())
        .unwrap_or(path)
}
