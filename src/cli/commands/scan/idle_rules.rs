//! Warning of a rule whose `files` keep it from every file.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::cli::console::Console;
use crate::rule::Header;
use crate::search::CompiledRules;

/// What the files so far say of one rule that has `files`.
struct Watched<'a> {
    header: &'a Header,
    matches_file: AtomicBool,
    matches_folder: AtomicBool,
}

pub struct IdleRules<'a> {
    linter: &'a CompiledRules,
    watched: Vec<Watched<'a>>,
}

impl<'a> IdleRules<'a> {
    pub fn new(linter: &'a CompiledRules) -> Self {
        let headers = linter.rules.headers();
        let watched = headers.filter(|header| header.is_on() && header.has_files());
        let watched = watched.map(|header| Watched {
            header,
            matches_file: AtomicBool::new(false),
            matches_folder: AtomicBool::new(false),
        });
        Self {
            linter,
            watched: watched.collect(),
        }
    }

    fn idle(&self) -> impl Iterator<Item = &Watched<'a>> {
        let all = self.watched.iter();
        all.filter(|rule| !rule.matches_file.load(Ordering::Relaxed))
    }

    pub fn note(&self, file: &Path) {
        if self.idle().next().is_none() {
            return;
        }
        let path = self.linter.config.relative(file);
        for rule in self.idle() {
            let is_listed = |path: &Path| rule.header.lists(path);
            if is_listed(&path) {
                rule.matches_file.store(true, Ordering::Relaxed);
            } else if path.ancestors().skip(1).any(is_listed) {
                rule.matches_folder.store(true, Ordering::Relaxed);
            }
        }
    }

    /// In a scan of a part of the project, a rule may well be meant for another part. Then only a
    /// glob that names a folder is surely a mistake.
    pub fn warn(&self, is_whole_project: bool, console: &Console) {
        for rule in self.idle() {
            let advice = if rule.matches_folder.load(Ordering::Relaxed) {
                "For the files in a folder, end the glob with `/**`."
            } else if is_whole_project {
                "Globs start from the project's folder, as in `src/**/*.py`."
            } else {
                continue;
            };
            let id = &rule.header.id;
            let text = format!("the `files` of the rule {id} match no file. {advice}");
            console.say("warning", text);
        }
    }
}
