//! Lists of globs, as rules and configurations write them.

use globset::{Glob, GlobBuilder, GlobSet, GlobSetBuilder};

use super::error::Result;
use super::yaml::Yaml;

const HELP: &str = "Write a glob such as src/**/*.py.";

pub fn read_globs(list: &Yaml) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for item in list.one_or_many() {
        set.add(read_glob(item)?);
    }
    set.build()
        .map_err(|error| list.error(error.to_string(), HELP))
}

fn read_glob(item: &Yaml) -> Result<Glob> {
    let glob = if item.is_map() {
        item.require("glob")?
    } else {
        item
    };
    let ignores_case = item.optional_flag("caseInsensitive")?.unwrap_or(false);
    GlobBuilder::new(glob.text()?.trim_start_matches("./"))
        .case_insensitive(ignores_case)
        .build()
        .map_err(|error| glob.error(error.to_string(), HELP))
}
