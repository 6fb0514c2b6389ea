//! Code that a rule must accept or object to.

use super::error::RuleError;
use super::header::Header;
use super::yaml::Yaml;

#[derive(Clone, Debug)]
pub struct Example {
    pub code: String,
    pub is_valid: bool,
    /// The code as the rule's fixes must leave it.
    pub fixed: Option<String>,
    /// Whether `fixed` comes from a snapshot, which may show only the first fix.
    pub is_snapshot: bool,
    pub(super) place: Yaml,
}

impl Example {
    /// An error that points at the example.
    pub fn failure(&self, message: String, help: String) -> RuleError {
        self.place.error(message, help)
    }
}

/// One rule and its examples.
#[derive(Debug)]
pub struct RuleExamples<'r> {
    pub rule: &'r Header,
    pub examples: Vec<Example>,
}
