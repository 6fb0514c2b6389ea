//! Running a rule's transformations, and the rewriters that they call, on one match.

use super::evidence::Evidence;
use super::judge::NodeJudge;
use super::lookup::siblings_until;
use super::relations::Judge;
use crate::language::Node;
use crate::rewrite::Edit;
use crate::rule::ast_grep::compiled_rule::{CompiledRule, RuleBody};
use crate::rule::ast_grep::interpolate::HoleValues;
use crate::rule::ast_grep::transform::{NestedRewrite, TextOperation};
use crate::tree::Span;

/// Works for one rule, whose rewriters may call one another.
#[derive(Clone, Copy)]
pub struct Transformer<'a, 'r> {
    pub rule: &'r CompiledRule,
    pub text: &'a str,
}

impl<'a, 'r: 'a> Transformer<'a, 'r> {
    /// The name and the result of each transformation of the rule, or of one of its rewriters.
    pub fn run<E>(
        self,
        judge: &mut NodeJudge<'a, 'r, E>,
        body: &RuleBody,
        evidence: &Evidence<'r>,
    ) -> Vec<(String, String)> {
        let mut results = Vec::new();
        for transform in &body.transforms {
            let values = HoleValues {
                captures: &evidence.captures,
                transformed: &results,
                text: self.text,
            };
            let source = values.get(&transform.source).unwrap_or_default();
            let result = match &transform.operation {
                TextOperation::Replace { regex, by } => regex.replace_all(source, by).into_owned(),
                TextOperation::Substring(substring) => substring.apply(source),
                TextOperation::Convert(conversion) => conversion.apply(source),
                TextOperation::Rewrite(rewrite) => self
                    .rewrite(judge, rewrite, &transform.source, evidence)
                    .unwrap_or_else(|| source.to_owned()),
            };
            results.push((transform.name.clone(), result));
        }
        results
    }

    /// The rewritten code of a hole, unless the hole has captured no node.
    fn rewrite<E>(
        self,
        judge: &mut NodeJudge<'a, 'r, E>,
        rewrite: &NestedRewrite,
        hole: &str,
        outer: &Evidence<'r>,
    ) -> Option<String> {
        let capture = outer.capture(hole)?;
        let whole = capture.span?;
        let first = judge.lookup.node(capture.node?);
        let nodes = siblings_until(Some(first), whole.end).collect();
        let edits = judge.deeper(|judge| self.edits_below(judge, rewrite, nodes, outer));
        let Some(separator) = &rewrite.join_by else {
            return Some(self.splice(whole, &edits));
        };
        let texts: Vec<_> = edits.into_iter().map(|edit| edit.text).collect();
        Some(texts.join(separator))
    }

    /// An edit for each outermost node, at or below `nodes`, that a rewriter fits.
    fn edits_below<E>(
        self,
        judge: &mut NodeJudge<'a, 'r, E>,
        rewrite: &NestedRewrite,
        nodes: Vec<Node<'a>>,
        outer: &Evidence<'r>,
    ) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut pending = nodes;
        pending.reverse();
        while let Some(node) = pending.pop() {
            match self.first_edit(judge, rewrite, node, outer) {
                Some(edit) => edits.push(edit),
                None => pending.extend(code_within(node).into_iter().rev()),
            }
        }
        edits
    }

    /// The edit of the first rewriter that fits a node.
    fn first_edit<E>(
        self,
        judge: &mut NodeJudge<'a, 'r, E>,
        rewrite: &NestedRewrite,
        node: Node<'a>,
        outer: &Evidence<'r>,
    ) -> Option<Edit> {
        for &index in &rewrite.rewriters {
            let rewriter = &self.rule.rewriters[index];
            let Some(fix) = &rewriter.fix else {
                continue;
            };
            let mut evidence = Evidence::default();
            if !judge.passes(rewriter.predicate, node, &mut evidence) {
                continue;
            }
            // The outer captures come last, so that the rewriter's own hide them.
            evidence.captures.extend_from_slice(&outer.captures);
            let transformed = self.run(judge, rewriter, &evidence);
            let span = judge.expand(fix, node, node.span(), &mut evidence);
            let values = HoleValues {
                captures: &evidence.captures,
                transformed: &transformed,
                text: self.text,
            };
            let text = values.fill_in(&fix.written);
            return Some(Edit { span, text });
        }
        None
    }

    /// The text of `whole` with the edits made. Expanded edits may overlap, or reach outside it.
    fn splice(self, whole: Span, edits: &[Edit]) -> String {
        let mut result = String::new();
        let mut rest = whole;
        for edit in edits {
            let kept = Span {
                start: rest.start,
                end: edit.span.start.max(rest.start),
            };
            result.push_str(kept.of(self.text));
            result.push_str(&edit.text);
            rest.start = edit.span.end.clamp(rest.start, rest.end);
        }
        result + rest.of(self.text)
    }
}

/// The arguments of a macro if they are code, and otherwise the node's children.
fn code_within(node: Node<'_>) -> Vec<Node<'_>> {
    let arguments: Vec<_> = node.grafts().collect();
    if arguments.is_empty() {
        node.children().collect()
    } else {
        arguments
    }
}
