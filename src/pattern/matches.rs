//! What a search finds.

use std::cmp::Reverse;
use std::ops::Range;

use super::adjacent;
use super::difference::Difference;
use super::part::Part;
use super::punctuation::is_separator;
use super::reading::{Guard, Hole, PathHole, Reading};
use crate::engine::Binding;
use crate::language::NodeId;
use crate::syntax::Syntax;
use crate::tree::{Alphabet, LinearTree, Position, Span};

/// A place that a pattern matches. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Match<'q> {
    pub(crate) pattern: usize,
    /// There is no reading if a rule matched the node without a pattern.
    pub(crate) reading: Option<&'q Reading>,
    pub(crate) span: Span,
    pub(crate) captures: Vec<Capture<'q>>,
    /// The code that the pattern leaves unsaid.
    pub(crate) unsaid: Vec<(&'q Part, Span)>,
    /// Where a near match departs from the pattern.
    pub(crate) differences: Vec<Difference<'q>>,
    /// Whether only a loose search finds it.
    pub(crate) is_loose: bool,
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
    /// The concrete node that the first node was made from.
    pub node: Option<NodeId>,
}

impl<'q> Capture<'q> {
    fn new(
        hole: &'q Hole,
        run: Option<Range<Position>>,
        tree: &LinearTree,
        alphabet: &Alphabet,
    ) -> Self {
        let mut nodes = Vec::new();
        let mut whole: Option<Span> = None;
        if let Some(run) = &run {
            for node in tree.siblings(run.clone()) {
                let span = own_span(tree, node);
                whole = Some(whole.unwrap_or(span).to(span));
                let label = tree.label(node);
                if !(label.is_token() && is_separator(alphabet.text(label))) {
                    nodes.push(span);
                }
            }
        }
        Self {
            name: &hole.name,
            is_many: hole.is_many,
            nodes,
            span: whole,
            run,
            node: None,
        }
    }
}

impl<'q> Match<'q> {
    /// The match of a binding, unless it covers no text. Its captures have no concrete nodes.
    pub(crate) fn new(
        pattern: usize,
        reading: &'q Reading,
        binding: &Binding,
        tree: &LinearTree,
        alphabet: &Alphabet,
    ) -> Option<Self> {
        let span = tree.span_of_run(&binding.run)?;
        if span.is_empty() {
            return None;
        }
        let mut captures = Vec::with_capacity(reading.holes.len());
        for (hole, run) in reading.holes.iter().zip(&binding.captures) {
            captures.push(Capture::new(hole, run.clone(), tree, alphabet));
        }
        for PathHole { written, earlier } in &reading.path_holes {
            let segments: Vec<_> = earlier
                .iter()
                .filter_map(|hole| captures[hole.0].span)
                .collect();
            let capture = &mut captures[written.0];
            for segment in segments {
                capture.nodes.insert(0, segment);
                capture.span = capture.span.map(|later| segment.to(later));
            }
        }
        let mut unsaid = Vec::new();
        for (part, run) in &binding.unsaid {
            if let Some(code) = tree.span_of_run(run) {
                unsaid.push((&reading.parts[part.0], code));
            }
        }
        Some(Self {
            pattern,
            reading: Some(reading),
            span,
            captures,
            unsaid,
            differences: Vec::new(),
            is_loose: reading.is_loose,
        })
    }

    /// The match of a binding, with the concrete node of each capture.
    pub(crate) fn in_syntax(
        pattern: usize,
        reading: &'q Reading,
        binding: &Binding,
        syntax: &Syntax,
        code: &str,
    ) -> Option<Self> {
        let mut found = Self::new(pattern, reading, binding, &syntax.tree, &syntax.alphabet)?;
        for capture in &mut found.captures {
            if let Some(run) = &capture.run
                && !run.is_empty()
            {
                capture.node = Some(syntax.origin(run.start).id);
            }
        }
        found.capture_string_parts(reading, syntax, code);
        Some(found)
    }

    /// Binds the holes among adjacent strings, which have no nodes in the linear tree.
    pub(crate) fn capture_string_parts(&mut self, reading: &Reading, syntax: &Syntax, code: &str) {
        for guard in &reading.guards {
            let Guard::Adjacent(whole, parts) = guard else {
                continue;
            };
            let Some(run) = &self.captures[whole.0].run else {
                continue;
            };
            let string = syntax.origin(run.start);
            for part in adjacent::compare(parts, string, code).unwrap_or_default() {
                let capture = &mut self.captures[part.hole.0];
                capture.span = part.spans.iter().copied().reduce(Span::to);
                capture.node = part.first.map(|first| first.id);
                capture.nodes = part.spans;
            }
        }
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
            is_loose: false,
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

    pub(crate) fn capture_named(&self, name: &str) -> Option<&Capture<'q>> {
        self.named_captures().find(|capture| capture.name == name)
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
        let capture = self.capture_named(name)?;
        Some(capture.nodes.iter().map(|node| node.range()).collect())
    }
}

/// Sorts matches by their start, outer before inner, and keeps each place once for each pattern.
/// Each match comes with the index of its reading.
pub fn in_order(mut matches: Vec<(usize, Match<'_>)>) -> Vec<Match<'_>> {
    matches.sort_by_key(|(reading, found)| {
        (
            found.span.start,
            Reverse(found.span.end),
            found.pattern,
            found.distance(),
            *reading,
            // Of nodes with the same text the innermost counts, whichever engine found them.
            first_captured(found).map(Reverse),
        )
    });
    matches.dedup_by_key(|(_, found)| (found.span, found.pattern));
    matches.into_iter().map(|(_, found)| found).collect()
}

fn first_captured(found: &Match<'_>) -> Option<Position> {
    let mut captures = found.captures.iter();
    let run = captures.find_map(|capture| capture.run.as_ref())?;
    Some(run.start)
}

/// A node's span without a token that it shares with its next sibling, like the first `;` of a `for`.
fn own_span(tree: &LinearTree, node: Position) -> Span {
    let mut span = tree.span(node);
    let next = tree.after(node);
    if tree.is_node(next) {
        let next_start = tree.span(next).start.max(span.start);
        span.end = span.end.min(next_start);
    }
    span
}
