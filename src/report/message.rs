//! A message for people, in the form that miette draws.

use std::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::context::ContextLines;
use super::excerpt::{Excerpt, Mark};
use super::text::{on_first_line, printable_lines};
use crate::rule::RuleError;
use crate::source::Lines;

/// The lines that are shown around a fault in a YAML file.
const YAML_CONTEXT: ContextLines = ContextLines {
    before: 2,
    after: 1,
};

/// What happened, where, and what to do.
#[derive(Debug, Default)]
pub struct Message {
    pub severity: Severity,
    pub title: String,
    pub excerpt: Option<Box<Excerpt>>,
    pub help: Option<String>,
}

impl Message {
    pub fn error(title: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            help: Some(help.into()),
            ..Self::default()
        }
    }

    /// A remark on code that is not at fault.
    pub(super) fn advice(title: String, excerpt: Box<Excerpt>) -> Self {
        Self {
            severity: Severity::Advice,
            title,
            excerpt: Some(excerpt),
            help: None,
        }
    }
}

impl From<RuleError> for Message {
    fn from(error: RuleError) -> Self {
        let mut message = Self {
            title: error.message,
            ..Self::default()
        };
        if !error.help.is_empty() {
            message.help = Some(error.help);
        }
        if let Some((file, span)) = error.place {
            let name = file.path.to_string_lossy();
            let lines = Lines::of(&file.text);
            let mut shown = on_first_line(&lines, span);
            // A span that begins inside a line end would otherwise end before its start.
            shown.end = shown.end.max(shown.start);
            let marks = vec![Mark::plain(shown)];
            message.excerpt = Some(Excerpt::new(&name, &lines, marks, YAML_CONTEXT));
        }
        message
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable_lines(&self.title))
    }
}

impl std::error::Error for Message {}

impl Diagnostic for Message {
    fn severity(&self) -> Option<Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let help = self.help.as_ref()?;
        Some(Box::new(printable_lines(help)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        let excerpt = self.excerpt.as_deref()?;
        Some(excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let excerpt = self.excerpt.as_ref()?;
        Some(Box::new(excerpt.labels.iter().cloned()))
    }
}
