//! A project's configuration: `arbo.yml`, or else ast-grep's `sgconfig.yml`.

use std::path::{Component, Path, PathBuf};

use globset::GlobSet;

use super::error::{Result, RuleError};
use super::globs::read_globs;
use super::severity::{Severity, SeverityOverride};
use super::yaml::{self, Yaml};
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
    /// The file that it was read from, unless the project has none.
    pub file: Option<PathBuf>,
    /// The folder that globs and baselines are relative to, as an absolute path.
    pub root: PathBuf,
    pub rule_dirs: Vec<PathBuf>,
    pub util_dirs: Vec<PathBuf>,
    pub test_dirs: Vec<TestFolders>,
    pub has_builtin_rules: bool,
    language_globs: Vec<(Language, GlobSet)>,
    pub(super) severities: Vec<SeverityOverride>,
    pub warnings: Vec<RuleError>,
}

/// One entry of `testConfigs`.
#[derive(Clone, Debug)]
pub struct TestFolders {
    pub tests: PathBuf,
    pub snapshots: PathBuf,
}

/// Finding and reading a configuration.
impl Config {
    pub const OWN_NAMES: [&str; 2] = yaml::OWN_CONFIG_NAMES;
    pub const PEER_NAMES: [&str; 2] = yaml::PEER_CONFIG_NAMES;

    /// The configuration in `folder` or the nearest above it. `folder` is absolute.
    pub fn find(folder: &Path) -> Result<Self> {
        let file = nearest_file(folder, &Self::OWN_NAMES)
            .or_else(|| nearest_file(folder, &Self::PEER_NAMES));
        if let Some(path) = file {
            return Self::read(from_working_directory(&path));
        }
        let repository = folder.ancestors().find(|above| above.join(".git").exists());
        Ok(Self::none(repository.unwrap_or(folder)))
    }

    /// What holds in a project that has no configuration.
    pub fn none(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            has_builtin_rules: true,
            ..Self::default()
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        // The dot makes an empty path name the working directory.
        let root = folder.join(".").canonicalize();
        let mut config = Self::none(root.as_deref().unwrap_or(folder));
        config.file = Some(path.to_owned());

        let documents = yaml::read(path)?;
        let Some(document) = documents.first() else {
            return Ok(config);
        };
        check_version(document)?;
        config.check_keys(document)?;
        config.read_folders(document, folder)?;
        config.read_language_globs(document)?;
        let asks_for_built_in = document.optional_flag("builtinRules")?;
        config.has_builtin_rules = asks_for_built_in.unwrap_or(config.rule_dirs.is_empty());
        for (id, level) in document.entries_of("severity")? {
            config.severities.push(SeverityOverride {
                id: id.clone(),
                severity: Severity::read(level)?,
            });
        }
        Ok(config)
    }

    /// Whether the file is ast-grep's, which may rightly name keys and languages that arbo lacks.
    fn belongs_to_peer(&self) -> bool {
        let Some(file) = &self.file else {
            return false;
        };
        Self::PEER_NAMES.iter().any(|name| file.ends_with(name))
    }

    fn check_keys(&mut self, document: &Yaml) -> Result<()> {
        if !self.belongs_to_peer() {
            return document.allow_only(&KEYS);
        }
        for key in document.keys_outside(&KEYS)? {
            let message = format!("`{}` has no effect in arbo", key.as_str());
            self.warnings.push(key.error(message, ""));
        }
        Ok(())
    }

    fn read_folders(&mut self, document: &Yaml, base: &Path) -> Result<()> {
        for item in document.items_of("ruleDirs") {
            let folder = base.join(item.text()?);
            if !folder.exists() {
                return Err(item.error(
                    format!("{} does not exist", folder.display()),
                    "Paths are relative to this file's folder.",
                ));
            }
            self.rule_dirs.push(folder);
        }
        // Git keeps no empty folders, so those of utilities and tests may well be missing.
        for item in document.items_of("utilDirs") {
            self.util_dirs.push(base.join(item.text()?));
        }
        for item in document.items_of("testConfigs") {
            let tests = base.join(item.require("testDir")?.text()?);
            let snapshot_dir = item.optional_text("snapshotDir")?;
            let snapshots = tests.join(snapshot_dir.unwrap_or("__snapshots__"));
            self.test_dirs.push(TestFolders { tests, snapshots });
        }
        Ok(())
    }

    fn read_language_globs(&mut self, document: &Yaml) -> Result<()> {
        for (name, list) in document.entries_of("languageGlobs")? {
            if let Ok(language) = name.as_str().parse() {
                self.language_globs.push((language, read_globs(list)?));
            } else if !self.belongs_to_peer() {
                let known = Language::ALL.iter().map(|language| language.name());
                return Err(name.unknown("language", known));
            }
        }
        Ok(())
    }
}

/// What a configuration says of files.
impl Config {
    /// The configuration's own file, and those of its rules and utilities.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files = Vec::from_iter(self.file.clone());
        for folder in self.rule_dirs.iter().chain(&self.util_dirs) {
            files.extend(yaml::files_below(folder).unwrap_or_default());
        }
        files
    }

    /// The path from the project's folder, if it is below that.
    pub fn relative(&self, path: &Path) -> PathBuf {
        let absolute = absolute_without_dots(path);
        if let Ok(relative) = absolute.strip_prefix(&self.root) {
            return relative.to_owned();
        }
        // The path may reach the project through a link.
        if let Ok(resolved) = absolute.canonicalize()
            && let Ok(relative) = resolved.strip_prefix(&self.root)
        {
            return relative.to_owned();
        }
        path.strip_prefix(".").unwrap_or(path).to_owned()
    }

    /// The language that `languageGlobs` assigns to a file.
    pub fn language_of(&self, path: &Path) -> Option<Language> {
        for (language, globs) in &self.language_globs {
            let name = path.file_name().unwrap_or_default();
            if globs.is_match(name) || globs.is_match(self.relative(path)) {
                return Some(*language);
            }
        }
        None
    }
}

fn check_version(document: &Yaml) -> Result<()> {
    if let Some(version) = document.get("version")
        && version.as_str() != "1"
    {
        return Err(version.error(
            "this configuration is of a later version",
            "Upgrade arbo. This release reads version 1.",
        ));
    }
    Ok(())
}

/// The first file with one of the names in `folder` or above it.
fn nearest_file(folder: &Path, names: &[&str]) -> Option<PathBuf> {
    for above in folder.ancestors() {
        for name in names {
            let path = above.join(name);
            if path.is_file() {
                return Some(path);
            }
        }
    }
    None
}

/// The path as messages show it: from the working directory, if it is below that.
fn from_working_directory(path: &Path) -> &Path {
    match std::env::current_dir() {
        Ok(here) => path.strip_prefix(here).unwrap_or(path),
        Err(_) => path,
    }
}

/// The absolute path with each `..` resolved by its text, without asking the disk.
fn absolute_without_dots(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut resolved = PathBuf::new();
    for part in absolute.components() {
        let went_up = part == Component::ParentDir && resolved.pop();
        if !went_up {
            resolved.push(part);
        }
    }
    resolved
}
