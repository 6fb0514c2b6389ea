//! From the nodes that pass a rule to its violations.

use super::evidence::Evidence;
use super::judge::{BindAgain, EvaluationError, NodeJudge};
use super::lookup::{FileLookup, ParsedFile};
use super::relations::Judge;
use super::transformer::Transformer;
use crate::language::Node;
use crate::pattern::Match;
use crate::rule::ast_grep::compiled_rule::{CompiledRule, RuleFix};
use crate::rule::ast_grep::interpolate::HoleValues;
use crate::rule::ast_grep::program::RuleProgram;
use crate::rule::violation::{Violation, ViolationFix, ViolationLabel};
use crate::tree::Span;

/// Runs the rules of one program on one file. What it learns from one rule serves the next.
pub struct Evaluator<'a, 'r, E> {
    judge: NodeJudge<'a, 'r, E>,
}

impl<'a, 'r: 'a, E> Evaluator<'a, 'r, E> {
    pub fn new(
        program: &'r RuleProgram,
        file: ParsedFile<'a>,
        bind_again: BindAgain<'a, E>,
    ) -> Self {
        let judge = NodeJudge::new(FileLookup::new(program, file), bind_again);
        Self { judge }
    }

    /// The violations of the rule with this index.
    pub fn run(&mut self, index: usize) -> Result<Vec<Violation<'r>>, EvaluationError<E>> {
        let program = self.judge.lookup.program;
        let rule = &program.rules[index];
        let mut violations = Vec::new();
        self.judge.begin_rule();
        for id in self.judge.lookup.anchors(rule.body.predicate) {
            let node = self.judge.lookup.node(id);
            let mut evidence = Evidence::default();
            if self.judge.passes(rule.body.predicate, node, &mut evidence) {
                violations.push(self.violation(rule, node, evidence));
            }
            if let Some(error) = self.judge.take_error() {
                return Err(error);
            }
        }
        Ok(violations)
    }

    fn violation(
        &mut self,
        rule: &'r CompiledRule,
        node: Node<'a>,
        mut evidence: Evidence<'r>,
    ) -> Violation<'r> {
        let text = self.judge.lookup.file.text;
        let found = evidence.match_at(node);
        let transformer = Transformer { rule, text };
        let texts = transformer.run(&mut self.judge, &rule.body, &evidence);
        let values = HoleValues {
            captures: &evidence.captures,
            transformed: &texts,
            text,
        };
        let message = values.fill_in(&rule.header.message);
        let labels = labels(rule, &evidence, &values);
        // The fix comes last, since its expansions add evidence that is no part of the finding.
        let fix = rule.body.fix.as_ref();
        let fix = fix.map(|fix| self.fix(fix, node, &found, &mut evidence));
        Violation {
            rule: &rule.header,
            found,
            message,
            texts,
            labels,
            fix,
        }
    }

    fn fix(
        &mut self,
        fix: &'r RuleFix,
        node: Node<'a>,
        found: &Match<'r>,
        evidence: &mut Evidence<'r>,
    ) -> ViolationFix<'r> {
        let span = self.judge.expand(fix, node, found.span, evidence);
        let code = self.judge.lookup.file.code;
        // The rewriter deletes a separator along with its item anyway.
        let is_plain_deletion =
            fix.template.text.is_empty() && adds_only_separators(span, found.span, code);
        let wider_match = if span == found.span || is_plain_deletion {
            None
        } else {
            Some(Match {
                span,
                reading: None,
                unsaid: Vec::new(),
                ..found.clone()
            })
        };
        ViolationFix {
            template: &fix.template,
            wider_match,
        }
    }
}

/// The rule's own labels, or if it has none, one for each node that satisfied a relation.
fn labels(
    rule: &CompiledRule,
    evidence: &Evidence<'_>,
    values: &HoleValues<'_>,
) -> Vec<ViolationLabel> {
    let mut labels = Vec::new();
    if rule.labels.is_empty() {
        for &span in &evidence.related {
            labels.push(ViolationLabel {
                span,
                message: None,
                is_primary: false,
            });
        }
    }
    for label in &rule.labels {
        if let Some(capture) = evidence.capture(&label.hole)
            && let Some(span) = capture.span
        {
            labels.push(ViolationLabel {
                span,
                message: label.message.as_deref().map(|text| values.fill_in(text)),
                is_primary: label.is_primary,
            });
        }
    }
    labels
}

/// Whether `outer` holds nothing but commas and white space around `inner`.
fn adds_only_separators(outer: Span, inner: Span, code: &str) -> bool {
    let before = Span {
        start: outer.start,
        end: inner.start,
    };
    let after = Span {
        start: inner.end,
        end: outer.end,
    };
    let mut added = before.of(code).chars().chain(after.of(code).chars());
    added.all(|c| c == ',' || c.is_whitespace())
}
