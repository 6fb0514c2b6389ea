//! One folder's configuration and rules, kept as they are on disk.

use std::path::{Path, PathBuf};

use crate::index::Stamp;
use crate::rule::{Config, RuleError};
use crate::search::CompiledRules;

pub struct Project {
    pub folder: PathBuf,
    /// The last rules that loaded, if any did. They stay in force while a rule file is broken.
    pub rules: Option<CompiledRules>,
    /// Why the last attempt to load the rules failed, if it did.
    error: Option<RuleError>,
    /// What the last attempt found on disk.
    seen: Option<DiskState>,
}

/// Something wrong in a configuration or a rule file.
#[derive(Clone, Copy)]
pub enum RuleFault<'a> {
    /// It keeps the rules from loading.
    Error(&'a RuleError),
    Warning(&'a RuleError),
}

impl<'a> RuleFault<'a> {
    pub fn error(self) -> &'a RuleError {
        match self {
            Self::Error(error) | Self::Warning(error) => error,
        }
    }
}

impl Project {
    pub fn new(folder: &Path) -> Self {
        let mut project = Self {
            folder: folder.to_owned(),
            rules: None,
            error: None,
            seen: None,
        };
        project.refresh();
        project
    }

    /// Loads the rules again if a file has changed, and says whether one has. This asks the disk
    /// rather than the editor, since not every editor watches files.
    pub fn refresh(&mut self) -> bool {
        let state = Some(DiskState::of(&Config::find(&self.folder)));
        if state == self.seen {
            return false;
        }
        self.seen = state;
        // The configuration is read again, since a write before its stamp would never be noticed.
        match Config::find(&self.folder).and_then(CompiledRules::of_project) {
            Ok(rules) => {
                self.rules = Some(rules);
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
        true
    }

    /// The faults of the files as they are now. After an error, the warnings of the rules that stay
    /// in force are left out, since they are about older files.
    pub fn faults(&self) -> Vec<RuleFault<'_>> {
        if let Some(error) = &self.error {
            return vec![RuleFault::Error(error)];
        }
        let Some(rules) = &self.rules else {
            return Vec::new();
        };
        rules.warnings().map(RuleFault::Warning).collect()
    }
}

/// A value that changes whenever a project's files do.
#[derive(PartialEq)]
enum DiskState {
    /// The configuration and the rule files, each with its stamp if it can be read.
    Files(Vec<(PathBuf, Option<Stamp>)>),
    /// A configuration that does not load names no files. A dump of its error stands in for their
    /// stamps, since that holds the text of the file at fault.
    BrokenConfig { dump: String },
}

impl DiskState {
    fn of(config: &Result<Config, RuleError>) -> Self {
        let config = match config {
            Ok(config) => config,
            Err(error) => {
                let dump = format!("{error:?}");
                return Self::BrokenConfig { dump };
            }
        };
        let mut files = Vec::new();
        for path in config.files() {
            let stamp = Stamp::of(&path).ok();
            files.push((path, stamp));
        }
        Self::Files(files)
    }
}
