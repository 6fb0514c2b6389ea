//! Why a snippet is no pattern.

use std::ops::Range;

use crate::language::Language;

/// A pattern or a template that cannot be used.
///
/// ```
/// let error = arbogrep::Query::new(["f($X, $$$X)"], Default::default()).unwrap_err();
/// assert_eq!(&error.pattern()[error.range()], "$$$X");
/// assert!(error.help().contains("Rename"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct PatternError {
    pub(crate) message: String,
    pub(crate) pattern: String,
    pub(crate) range: Range<usize>,
    pub(crate) label: String,
    pub(crate) help: String,
    /// Whether another language might read it.
    pub(crate) is_syntax: bool,
}

impl PatternError {
    /// The pattern at fault.
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// The bytes of the pattern that are at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }

    pub(crate) fn new(
        pattern: &str,
        range: Range<usize>,
        message: impl Into<String>,
        label: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            message: message.into(),
            pattern: pattern.to_owned(),
            range,
            label: label.into(),
            help: help.into(),
            is_syntax: false,
        }
    }

    /// A snippet that stops making sense at `offset`.
    pub(super) fn syntax(pattern: &str, language: Language, offset: usize) -> Self {
        let rest = pattern.get(offset..).unwrap_or_default();
        let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
        let (range, label) = match rest.chars().next() {
            None => (last_character(pattern), "the pattern ends too early"),
            Some(_) if rest.starts_with("...") => (offset..offset + 3, "this is not a hole"),
            Some(c) if is_word(c) => (
                offset..pattern.len() - rest.trim_start_matches(is_word).len(),
                "this does not fit here",
            ),
            Some(c) => (offset..offset + c.len_utf8(), "this does not fit here"),
        };
        let help = advice(pattern, &range).unwrap_or("A pattern is a piece of code, with `$X` for one node and `$$$` for any number. Check its brackets and quotes, and put it in single quotes so that the shell leaves `$` alone.");
        Self {
            is_syntax: true,
            ..Self::new(
                pattern,
                range,
                format!("the pattern does not parse as {language}"),
                label,
                help,
            )
        }
    }

    pub(crate) const HOLE_HINT: &str = "A hole is `$NAME` or `$$$NAME`, in upper case, digits and `_`, and stands for a whole name or node.";
    pub(crate) const ELLIPSIS_HINT: &str = "`...` is not a hole here. Write `$$$` for any number of arguments, statements or other siblings.";
}

fn last_character(pattern: &str) -> Range<usize> {
    pattern
        .trim_end()
        .char_indices()
        .next_back()
        .map_or(0..0, |(start, c)| start..start + c.len_utf8())
}

fn advice(pattern: &str, fault: &Range<usize>) -> Option<&'static str> {
    let dollars = pattern
        .match_indices('$')
        .map(|(offset, _)| offset)
        .filter(|&offset| offset + 1 >= fault.start && offset < fault.end);
    let at_dollar = dollars.into_iter().next().is_some();
    let is_bare = |(offset, _): (usize, &str)| {
        !pattern[..offset].ends_with(|c: char| c.is_alphanumeric() || c == '>' || c == '"')
    };
    if pattern.match_indices("...").any(is_bare) {
        Some(PatternError::ELLIPSIS_HINT)
    } else if at_dollar && !super::holes::all_dollars_are_holes(pattern) {
        Some(PatternError::HOLE_HINT)
    } else {
        None
    }
}
