//! YAML files on disk.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::parser::parse;
use super::value::Yaml;
use crate::rule::error::{Result, RuleError};
use crate::source::read_text;

pub const OWN_CONFIG_NAMES: [&str; 2] = ["arbo.yml", "arbo.yaml"];

/// The names of ast-grep's configuration.
pub const PEER_CONFIG_NAMES: [&str; 2] = ["sgconfig.yml", "sgconfig.yaml"];

/// The documents of a file that are not empty.
pub fn read(path: &Path) -> Result<Vec<Yaml>> {
    let text = read_text(path).map_err(RuleError::unreadable)?;
    parse(path, text)
}

/// The YAML files below a folder, in order and without configurations. Any other path stands for
/// itself.
pub fn files_below(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let walk = WalkBuilder::new(path)
        .standard_filters(false)
        .hidden(true)
        .follow_links(true)
        .sort_by_file_path(Path::cmp)
        .build();
    let help = "Every file below a folder of rules must be readable.";
    let mut files = Vec::new();
    for entry in walk {
        let entry = entry.map_err(|error| RuleError::new(error.to_string(), help))?;
        let file = entry.into_path();
        if is_yaml_file(&file) && !is_config(&file) {
            files.push(file);
        }
    }
    Ok(files)
}

fn is_yaml_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_yaml = extension.eq_ignore_ascii_case("yml") || extension.eq_ignore_ascii_case("yaml");
    is_yaml && path.is_file()
}

fn is_config(path: &Path) -> bool {
    let mut names = OWN_CONFIG_NAMES.iter().chain(&PEER_CONFIG_NAMES);
    names.any(|name| path.ends_with(name))
}
