//! Lint rules in ast-grep's YAML format: loading them, and judging nodes by them. This module knows
//! nothing of flags or output formats.

mod analysis;
mod baseline;
mod compile;
mod config;
mod error;
mod evaluate;
mod examples;
mod header;
mod kinds;
mod load;
mod program;
mod relations;
mod suppress;
mod transform;
mod yaml;

pub use analysis::RuleFacts;
pub use baseline::{Baseline, Fingerprint};
pub use config::Config;
pub use error::{RuleError, nearest};
pub use evaluate::{Evaluator, Failure};
pub use examples::Example;
pub use header::{Header, Severity};
pub use load::RuleSet;
pub use program::Program;
pub use suppress::{Suppressions, comment_to_ignore};

use crate::pattern::Match;
use crate::rewrite::{Request, Template};
use crate::tree::Span;

/// A place that a rule objects to.
#[derive(Clone, Debug)]
pub struct Violation<'r> {
    pub rule: &'r Header,
    pub found: Match<'r>,
    pub message: String,
    /// The results of the rule's transformations, by name.
    pub texts: Vec<(String, String)>,
    pub labels: Vec<Label>,
    /// The template, and the match if the fix replaces more than `found`.
    pub fix: Option<(&'r Template, Option<Match<'r>>)>,
}

impl Violation<'_> {
    /// Its message, or if that is empty, its rule's id.
    pub fn text(&self) -> &str {
        if self.message.is_empty() {
            &self.rule.id
        } else {
            &self.message
        }
    }

    /// Its fix, for the rewriter.
    pub fn request(&self) -> Option<Request<'_>> {
        let (template, wider) = self.fix.as_ref()?;
        Some(Request {
            found: wider.as_ref().unwrap_or(&self.found),
            template,
            texts: &self.texts,
        })
    }
}

/// Code that bears on a violation.
#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: Option<String>,
    pub is_primary: bool,
}
