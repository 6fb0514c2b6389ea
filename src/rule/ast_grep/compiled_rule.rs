//! One rule, compiled.

use super::predicate::{PredicateId, Relation};
use super::transform::Transform;
use crate::rewrite::Template;
use crate::rule::header::Header;

#[derive(Debug)]
pub struct CompiledRule {
    pub header: Header,
    pub body: RuleBody,
    pub rewriters: Vec<RuleBody>,
    pub labels: Vec<HoleLabel>,
}

/// What a rule and a rewriter both have: what to find, and what to make of it.
#[derive(Debug)]
pub struct RuleBody {
    pub predicate: PredicateId,
    /// Each transformation comes after the one that it takes its text from.
    pub transforms: Vec<Transform>,
    pub fix: Option<RuleFix>,
}

#[derive(Debug)]
pub struct RuleFix {
    /// The template as plain text, which is how a rewriter fills it in.
    pub written: String,
    pub template: Template,
    /// The earlier sibling from which the fix replaces.
    pub expand_start: Option<Relation>,
    /// The later sibling up to which the fix replaces.
    pub expand_end: Option<Relation>,
}

/// An entry of `labels`, which says something about the code that a hole captured.
#[derive(Debug)]
pub struct HoleLabel {
    pub hole: String,
    pub is_primary: bool,
    pub message: Option<String>,
}
