//! Which files a walk finds, and what it may spend on finding them.

use std::path::Path;

use ignore::overrides::Override;

use super::shard::Shard;
use crate::language::Language;

#[derive(Clone, Debug)]
pub struct WalkOptions {
    pub globs: Override,
    pub hidden: bool,
    pub no_ignore: bool,
    pub follow: bool,
    pub shard: Option<Shard>,
    /// The only language whose links and special files are worth a warning.
    pub language: Option<Language>,
}

impl Default for WalkOptions {
    fn default() -> Self {
        Self {
            globs: Override::empty(),
            hidden: false,
            no_ignore: false,
            follow: false,
            shard: None,
            language: None,
        }
    }
}

impl WalkOptions {
    /// Whether a path is named like that of a file which the run would read.
    pub(super) fn looks_like_source(&self, path: &Path) -> bool {
        let Some(shown) = Language::from_path(path) else {
            return false;
        };
        self.language.is_none_or(|only| only.includes(shown))
    }
}

/// The threads and the memory that a walk may use. Several threads find files in no order, so all
/// their files must be held and sorted before the first can be given out.
#[derive(Clone, Copy, Debug)]
pub struct WalkBudget {
    pub(super) threads: usize,
    /// A folder with more files than this is walked again, on one thread and only as far as needed.
    pub(super) most_held: usize,
}

impl WalkBudget {
    const MOST_HELD_WHEN_STREAMING: usize = 40_000;

    /// For work that begins with the first file, in memory that does not grow with the folder.
    pub fn streaming(threads: usize) -> Self {
        Self {
            threads,
            most_held: Self::MOST_HELD_WHEN_STREAMING,
        }
    }

    /// For work that needs the whole list anyway.
    pub fn whole(threads: usize) -> Self {
        Self {
            threads,
            most_held: usize::MAX,
        }
    }
}
