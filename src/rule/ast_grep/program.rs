//! One language's rules, compiled. A rule is known by its index among them.

use super::analysis::ProgramFacts;
use super::compiled_rule::CompiledRule;
use super::interpolate::HoleValues;
use super::predicate::{Predicate, PredicateGraph};
use crate::pattern::{Match, Readings};
use crate::rule::error::RuleError;
use crate::rule::header::Header;
use crate::rule::violation::Violation;

#[derive(Debug)]
pub struct RuleProgram {
    pub(super) predicates: PredicateGraph,
    pub(super) rules: Vec<CompiledRule>,
    /// The readings of every pattern of every rule, for one automaton.
    pub readings: Readings,
    pub facts: ProgramFacts,
    pub warnings: Vec<RuleError>,
}

impl RuleProgram {
    pub fn header(&self, rule: usize) -> &Header {
        &self.rules[rule].header
    }

    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.rules.iter().map(|rule| &rule.header)
    }

    /// Whether a match of the rule's pattern is all that it takes to report a violation.
    pub fn is_one_pattern(&self, rule: usize) -> bool {
        let CompiledRule { body, labels, .. } = &self.rules[rule];
        matches!(self.predicates[body.predicate], Predicate::Pattern(_))
            && body.transforms.is_empty()
            && labels.is_empty()
    }

    /// The violation of a rule that [is one pattern](Self::is_one_pattern), without its fix.
    pub fn violation_of<'r>(&'r self, rule: usize, found: &Match<'r>, text: &str) -> Violation<'r> {
        let header = self.header(rule);
        let values = HoleValues {
            captures: &found.captures,
            transformed: &[],
            text,
        };
        Violation::plain(header, found.clone(), values.fill_in(&header.message))
    }
}
