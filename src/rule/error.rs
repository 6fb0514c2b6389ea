//! What is wrong in a YAML file, and where.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::{FileError, Lines};
use crate::tree::Span;

pub type Result<T> = std::result::Result<T, RuleError>;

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
        let (file, span) = self.place.as_ref()?;
        let line = Lines::of(&file.text).line_at(span.start);
        Some((&file.path, line + 1))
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

    pub(super) fn unreadable(error: FileError) -> Self {
        Self::new(
            error.to_string(),
            "Check the path. Those in a configuration are relative to its folder.",
        )
    }

    pub(super) fn at(mut self, file: &Arc<YamlFile>, span: Span) -> Self {
        self.place = Some((Arc::clone(file), span));
        self
    }

    /// The message and the help as one text.
    pub(crate) fn with_help(&self) -> String {
        if self.help.is_empty() {
            self.message.clone()
        } else {
            format!("{}. {}", self.message, self.help)
        }
    }

    /// Whether both errors say the same of the same place.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        let (Some((file, span)), Some((other_file, other_span))) = (&self.place, &other.place)
        else {
            return false;
        };
        Arc::ptr_eq(file, other_file) && span == other_span && self.message == other.message
    }
}

/// The most choices that advice lists in full.
const CHOICES_LISTED: usize = 14;

/// Advice for a name that is not among the known ones.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let best = known
        .iter()
        .max_by(|one, other| closeness(name, one).total_cmp(&closeness(name, other)));
    let Some(best) = best else {
        return "None is defined.".to_owned();
    };
    let mut advice = format!("Did you mean `{best}`?");
    if (2..=CHOICES_LISTED).contains(&known.len()) {
        advice += &format!(" The choices are {}.", known.join(", "));
    }
    advice
}

fn closeness(name: &str, other: &str) -> f64 {
    let ignoring_case = strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase());
    ignoring_case + strsim::normalized_damerau_levenshtein(name, other)
}
