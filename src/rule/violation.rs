//! What a rule finds.

use super::header::Header;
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
    pub labels: Vec<ViolationLabel>,
    pub fix: Option<ViolationFix<'r>>,
}

/// Code that bears on a violation.
#[derive(Clone, Debug)]
pub struct ViolationLabel {
    pub span: Span,
    pub message: Option<String>,
    pub is_primary: bool,
}

/// How a violation is mended.
#[derive(Clone, Debug)]
pub struct ViolationFix<'r> {
    pub template: &'r Template,
    /// What the template replaces, if that is more than the violation's own match.
    pub wider_match: Option<Match<'r>>,
}

impl<'r> Violation<'r> {
    /// A violation that has no transformations, no labels and no fix.
    pub(super) fn plain(rule: &'r Header, found: Match<'r>, message: String) -> Self {
        Self {
            rule,
            found,
            message,
            texts: Vec::new(),
            labels: Vec::new(),
            fix: None,
        }
    }

    /// The message, or the rule's id if the message is empty.
    pub fn text(&self) -> &str {
        if self.message.is_empty() {
            &self.rule.id
        } else {
            &self.message
        }
    }

    /// The fix, in the form that the rewriter takes.
    pub fn request(&self) -> Option<Request<'_>> {
        let fix = self.fix.as_ref()?;
        Some(Request {
            found: fix.wider_match.as_ref().unwrap_or(&self.found),
            template: fix.template,
            texts: &self.texts,
            edited: None,
        })
    }
}
