//! What is wrong in a YAML file, and where.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::{FileError, Lines};
use crate::tree::Span;

/// A YAML file that was read.
#[derive(Debug)]
pub struct YamlFile {
    pub path: PathBuf,
    pub text: String,
}

/// A rule, configuration or baseline file that cannot be used.
///
/// ```
/// let error = arbogrep::Rules::from_yaml("language: java\nrule: {kind: blok}").unwrap_err();
/// assert_eq!(error.place().map(|(_, line)| line), Some(2));
/// assert!(error.help().contains("`block`"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct RuleError {
    pub(crate) message: String,
    pub(crate) help: String,
    pub(crate) place: Option<(Arc<YamlFile>, Span)>,
}

impl RuleError {
    /// The file and the line, from 1, if the fault has a place.
    pub fn place(&self) -> Option<(&Path, usize)> {
        self.place.as_ref().map(|(file, span)| {
            (
                file.path.as_path(),
                Lines::of(&file.text).line_at(span.start) + 1,
            )
        })
    }

    /// What to do about it. It may be empty.
    pub fn help(&self) -> &str {
        &self.help
    }

    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            place: None,
        }
    }

    pub(crate) fn with_help(&self) -> String {
        if self.help.is_empty() {
            self.message.clone()
        } else {
            format!("{}. {}", self.message, self.help)
        }
    }

    pub(super) fn unreadable(error: FileError) -> Self {
        Self::new(
            error.to_string(),
            "Check the path. Those in a configuration are relative to its folder.",
        )
    }
}

/// Advice for a name that is not among the known ones.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 14;
    let known: Vec<_> = known.into_iter().collect();
    let closeness = |other: &str| {
        strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase())
            + strsim::normalized_damerau_levenshtein(name, other)
    };
    let all = if (2..=LISTED).contains(&known.len()) {
        format!(" The choices are {}.", known.join(", "))
    } else {
        String::new()
    };
    match known
        .iter()
        .max_by(|one, other| closeness(one).total_cmp(&closeness(other)))
    {
        Some(best) => format!("Did you mean `{best}`?{all}"),
        None => "None is defined.".to_owned(),
    }
}
