//! What a search finds.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Difference, Part, Reading};
use crate::engine::Binding;
use crate::language::NodeId;
use crate::syntax::Syntax;
use crate::tree::{Alphabet, LinearTree, Position, Span};

/// A place that a pattern matches. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Match<'q> {
    pub(crate) pattern: usize,
    /// None if a rule matched the node without a pattern.
    pub(crate) reading: Option<&'q Reading>,
    pub(crate) span: Span,
    pub(crate) captures: Vec<Capture<'q>>,
    /// The code that the pattern leaves unsaid.
    pub(crate) unsaid: Vec<(&'q Part, Span)>,
    /// Where a near match departs from the pattern.
    pub(crate) differences: Vec<Difference<'q>>,
}

/// What a hole stands for in one match.
#[derive(Clone, Debug)]
pub struct Capture<'q> {
    pub name: &'q str,
    pub is_many: bool,
    /// Each node, without the separators between them.
    pub nodes: Vec<Span>,
    /// From the first node to the last, unless there is none.
    pub span: Option<Span>,
    /// Its place in the linear tree, if a pattern captured it.
    pub run: Option<Range<Position>>,
    /// The concrete node of the first.
    pub node: Option<NodeId>,
}

impl<'q> Match<'q> {
    pub(crate) fn in_syntax(
        pattern: usize,
        reading: &'q Reading,
        binding: &Binding,
        syntax: &Syntax,
    ) -> Option<Self> {
        Self::new(
            pattern,
            reading,
            binding,
            (&syntax.tree, &syntax.alphabet),
            |node| Some(syntax.origin(node).id),
        )
    }

    pub(crate) fn new(
        pattern: usize,
        reading: &'q Reading,
        binding: &Binding,
        (tree, alphabet): (&LinearTree, &Alphabet),
        origin: impl Fn(Position) -> Option<NodeId>,
    ) -> Option<Self> {
        let captures = reading
            .holes
            .iter()
            .zip(&binding.captures)
            .map(|(hole, run)| {
                let nodes = run.iter().flat_map(|run| tree.siblings(run.clone()));
                let is_separator = |node: &Position| {
                    tree.label(*node).is_token()
                        && matches!(alphabet.text(tree.label(*node)), "," | ";")
                };
                let spans = nodes
                    .clone()
                    .filter(|node| !is_separator(node))
                    .map(|node| own_span(tree, node))
                    .collect();
                let span = nodes
                    .clone()
                    .next()
                    .zip(nodes.last())
                    .map(|(first, last)| tree.span(first).to(own_span(tree, last)));
                let node = run
                    .as_ref()
                    .filter(|run| !run.is_empty())
                    .and_then(|run| origin(run.start));
                Capture {
                    name: &hole.name,
                    is_many: hole.is_many,
                    nodes: spans,
                    span,
                    run: run.clone(),
                    node,
                }
            });
        let unsaid = binding
            .unsaid
            .iter()
            .filter_map(|(part, run)| Some((&reading.parts[part.0], tree.span_of_run(run)?)));
        let span = tree
            .span_of_run(&binding.run)
            .filter(|span| !span.is_empty())?;
        Some(Self {
            pattern,
            reading: Some(reading),
            captures: captures.collect(),
            unsaid: unsaid.collect(),
            ..Self::bare(span)
        })
    }

    /// A place that no pattern gave.
    pub(crate) fn bare(span: Span) -> Self {
        Self {
            pattern: 0,
            reading: None,
            span,
            captures: Vec::new(),
            unsaid: Vec::new(),
            differences: Vec::new(),
        }
    }

    pub(crate) fn distance(&self) -> u32 {
        self.differences
            .iter()
            .map(|difference| difference.cost)
            .sum()
    }

    pub(crate) fn named_captures(&self) -> impl Iterator<Item = &Capture<'q>> {
        self.captures
            .iter()
            .filter(|capture| !capture.name.is_empty())
    }

    /// The index of the pattern among those that the query was made of.
    pub fn pattern_index(&self) -> usize {
        self.pattern
    }

    /// The bytes of the text that match.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// The bytes of each node that a hole stands for: one for `$NAME`, any number for `$$$NAME`.
    /// The name is given without dollar signs.
    pub fn capture(&self, name: &str) -> Option<Vec<Range<usize>>> {
        let capture = self.named_captures().find(|capture| capture.name == name)?;
        Some(capture.nodes.iter().map(|node| node.range()).collect())
    }
}

/// By start, outer before inner, and each place once for each pattern. Each comes with the index of its reading.
pub fn in_order(mut matches: Vec<(usize, Match<'_>)>) -> Vec<Match<'_>> {
    // Of nodes with the same text the innermost counts, whichever engine found them.
    let place = |found: &Match<'_>| {
        found
            .captures
            .iter()
            .find_map(|capture| capture.run.as_ref())
            .map(|run| Reverse(run.start))
    };
    matches.sort_by_key(|(reading, found)| {
        (
            found.span.start,
            Reverse(found.span.end),
            found.pattern,
            found.distance(),
            *reading,
            place(found),
        )
    });
    matches.dedup_by_key(|(_, found)| (found.span, found.pattern));
    matches.into_iter().map(|(_, found)| found).collect()
}

/// A node's span without a token that it shares with its next sibling, like the first `;` of a `for`.
fn own_span(tree: &LinearTree, node: Position) -> Span {
    let (span, next) = (tree.span(node), tree.after(node));
    if tree.is_node(next) {
        Span {
            end: span.end.min(tree.span(next).start.max(span.start)),
            ..span
        }
    } else {
        span
    }
}
