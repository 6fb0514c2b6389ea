//! One file, arranged for the questions that predicates ask of it.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::engine::Binding;
use crate::language::{KindId, Node, NodeId, Role};
use crate::pattern::{Capture, Guard, Reading};
use crate::rule::ast_grep::predicate::PredicateId;
use crate::rule::ast_grep::program::RuleProgram;
use crate::source::Lines;
use crate::syntax::Syntax;
use crate::tree::Span;

/// A match of the reading with this index.
pub type ReadingHit = (usize, Binding);

/// A file that is parsed and searched for all patterns of a program.
#[derive(Clone, Copy)]
pub struct ParsedFile<'a> {
    pub text: &'a str,
    /// The text as it was parsed. Both have the same offsets.
    pub code: &'a str,
    pub syntax: &'a Syntax,
    pub hits: &'a [ReadingHit],
}

pub struct FileLookup<'a, 'r> {
    pub program: &'r RuleProgram,
    pub file: ParsedFile<'a>,
    /// By pattern and node, each reading that matches there.
    hits: FxHashMap<(usize, NodeId), Vec<&'a ReadingHit>>,
    /// By pattern, the nodes at which it matches, in the order of their starts.
    places: FxHashMap<usize, Vec<MatchPlace>>,
    /// The named nodes by their kind. One walk sorts them out for all rules.
    by_kind: OnceCell<FxHashMap<KindId, Vec<NodeId>>>,
    lines: OnceCell<Lines<'a>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MatchPlace {
    start: u32,
    node: NodeId,
}

impl<'a, 'r> FileLookup<'a, 'r> {
    pub fn new(program: &'r RuleProgram, file: ParsedFile<'a>) -> Self {
        let mut hits = FxHashMap::<_, Vec<_>>::default();
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for hit in file.hits {
            let (reading, binding) = hit;
            let pattern = program.readings.owners[*reading];
            let origin = file.syntax.origin(binding.run.start);
            let node = node_of_match(&program.readings.readings[*reading], origin);
            hits.entry((pattern, node.id)).or_default().push(hit);
            places.entry(pattern).or_default().push(MatchPlace {
                start: node.span().start,
                node: node.id,
            });
        }
        for places in places.values_mut() {
            places.sort_unstable();
        }
        Self {
            program,
            file,
            hits,
            places,
            by_kind: OnceCell::new(),
            lines: OnceCell::new(),
        }
    }

    pub fn node(&self, id: NodeId) -> Node<'a> {
        self.file.syntax.concrete.node(id)
    }

    pub fn root(&self) -> Node<'a> {
        self.file.syntax.concrete.root()
    }

    pub fn lines(&self) -> &Lines<'a> {
        self.lines.get_or_init(|| Lines::of(self.file.text))
    }

    pub fn hits_at(&self, pattern: usize, node: NodeId) -> &[&'a ReadingHit] {
        self.hits.get(&(pattern, node)).map_or(&[], Vec::as_slice)
    }

    fn places_of(&self, pattern: usize) -> &[MatchPlace] {
        self.places.get(&pattern).map_or(&[], Vec::as_slice)
    }

    /// Whether a match of the pattern begins within `span`.
    pub fn has_match_in(&self, pattern: usize, span: Span) -> bool {
        let places = self.places_of(pattern);
        let first = places.partition_point(|place| place.start < span.start);
        places.get(first).is_some_and(|next| next.start < span.end)
    }

    /// The only nodes that can pass a predicate, in order.
    pub fn anchors(&self, predicate: PredicateId) -> Vec<NodeId> {
        let Some(anchors) = &self.program.facts.of_predicate(predicate).anchors else {
            return self.named_nodes().map(|node| node.id).collect();
        };
        let mut ids = Vec::new();
        for &pattern in &anchors.patterns {
            ids.extend(self.places_of(pattern).iter().map(|place| place.node));
        }
        for &kind in &anchors.kinds {
            ids.extend_from_slice(self.nodes_of_kind(kind));
        }
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    fn named_nodes(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.root().subtree().filter(|node| node.is_named())
    }

    fn nodes_of_kind(&self, kind: KindId) -> &[NodeId] {
        let by_kind = self.by_kind.get_or_init(|| {
            let mut by_kind = FxHashMap::<_, Vec<_>>::default();
            for node in self.named_nodes() {
                by_kind.entry(node.kind_id()).or_default().push(node.id);
            }
            by_kind
        });
        by_kind.get(&kind).map_or(&[], Vec::as_slice)
    }

    /// Whether two captures stand for equal code. Their tokens decide if one is not in the linear tree.
    pub fn are_equal(&self, one: &Capture<'_>, other: &Capture<'_>) -> bool {
        match (&one.run, &other.run) {
            (Some(one), Some(other)) => self.file.syntax.tree.equal_runs(one, other),
            _ => self.tokens(one).eq(self.tokens(other)),
        }
    }

    /// A capture's tokens, without separators.
    pub fn tokens(&self, capture: &Capture<'_>) -> impl Iterator<Item = &'a str> + use<'a> {
        let code = self.file.code;
        let span = capture.span.unwrap_or_default();
        let first = capture.node.map(|id| self.node(id));
        let (first_code, prose) = match first {
            Some(node) if is_prose(node, span) => (None, Some(span)),
            _ => (first, None),
        };
        let code_tokens = siblings_until(first_code, span.end)
            .flat_map(Node::tokens)
            .map(Node::span)
            .filter(move |&token| span.contains(token));
        code_tokens
            .chain(prose)
            .map(move |token| token.of(code))
            .filter(|text| !matches!(*text, "," | ";"))
    }
}

/// Whether a capture is a comment or a part of a string, either of which counts as one token.
fn is_prose(node: Node<'_>, captured: Span) -> bool {
    node.is_trivia() || (node.is_string() && !captured.contains(node.span()))
}

/// A node and its later siblings, as far as they begin before `end`.
pub fn siblings_until(first: Option<Node<'_>>, end: u32) -> impl Iterator<Item = Node<'_>> {
    let siblings = std::iter::successors(first, |node| node.next_sibling());
    siblings.take_while(move |node| node.span().start < end)
}

/// The node at which a rule sees a match that begins at `origin`.
fn node_of_match<'a>(reading: &Reading, origin: Node<'a>) -> Node<'a> {
    // A selector may name a node that the linear tree leaves out, around the one that it has.
    if let Some(Guard::Is(kind)) = reading.guards.last() {
        let selected = origin
            .and_ancestors()
            .take_while(|node| node.span() == origin.span())
            .find(|node| node.kind() == *kind);
        if let Some(selected) = selected {
            return selected;
        }
    }
    // A run of statements stands at its first statement, not at the expression in it.
    if reading.pattern.run().is_some()
        && let Some(outer) = origin.parent()
        && outer.has_role(Role::ExpressionStatement)
    {
        return outer;
    }
    origin
}
