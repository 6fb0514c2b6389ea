//! One folder's configuration and rules, kept as they are on disk.

use std::path::{Path, PathBuf};

use crate::engine::Engine;
use crate::index::Stamp;
use crate::rule::{Config, RuleError, RuleSet};
use crate::search::CompiledRules;

pub struct Rules {
    pub config: Config,
    pub linter: CompiledRules,
}

pub struct Project {
    pub folder: PathBuf,
    /// The last that loaded, if any did.
    pub rules: Option<Rules>,
    pub error: Option<RuleError>,
    /// The files of the last attempt as they were then, or why there was no configuration.
    state: Result<Vec<(PathBuf, Option<Stamp>)>, String>,
}

impl Project {
    pub fn new(folder: &Path) -> Self {
        let mut project = Self {
            folder: folder.to_owned(),
            rules: None,
            error: None,
            state: Err(String::new()),
        };
        project.refresh();
        project
    }

    /// Loads the rules again if a file has changed, and says whether one has. This asks the disk
    /// rather than the editor, since not every editor watches files.
    pub fn refresh(&mut self) -> bool {
        let config = Config::find(&self.folder);
        let stamped = |config: &Config| {
            config
                .files()
                .map(|path| (path.clone(), Stamp::of(&path).ok()))
                .collect()
        };
        let state = config
            .as_ref()
            .map(stamped)
            .map_err(|error| format!("{error:?}"));
        if std::mem::replace(&mut self.state, state) == self.state {
            return false;
        }
        let load = |config| {
            Ok(Rules {
                linter: CompiledRules::new(RuleSet::load(&config, &[])?, Engine::Auto)?,
                config,
            })
        };
        self.error = config
            .and_then(load)
            .map(|rules| self.rules = Some(rules))
            .err();
        true
    }

    /// Those of the present files, each with whether it is an error.
    pub fn faults(&self) -> impl Iterator<Item = (&RuleError, bool)> {
        let current = self.rules.iter().filter(|_| self.error.is_none());
        let warnings =
            current.flat_map(|rules| rules.config.warnings.iter().chain(rules.linter.warnings()));
        self.error
            .iter()
            .map(|error| (error, true))
            .chain(warnings.map(|warning| (warning, false)))
    }
}
