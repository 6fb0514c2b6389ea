//! What the predicates that have passed so far have found.

use crate::language::{Node, NodeId};
use crate::pattern::{Capture, Match};
use crate::rule::ast_grep::interpolate::capture_named;
use crate::tree::Span;

/// A predicate that fails takes back what it has added here.
#[derive(Debug, Default)]
pub struct Evidence<'r> {
    pub captures: Vec<Capture<'r>>,
    /// The matches of patterns, each with its node.
    pub matches: Vec<(NodeId, Match<'r>)>,
    /// The nodes that satisfied relations.
    pub related: Vec<Span>,
}

/// How much evidence there was at some time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EvidenceMark {
    captures: usize,
    matches: usize,
    related: usize,
}

impl<'r> Evidence<'r> {
    pub fn capture(&self, name: &str) -> Option<&Capture<'r>> {
        capture_named(name, &self.captures)
    }

    pub fn mark(&self) -> EvidenceMark {
        EvidenceMark {
            captures: self.captures.len(),
            matches: self.matches.len(),
            related: self.related.len(),
        }
    }

    pub fn restore(&mut self, mark: EvidenceMark) {
        self.captures.truncate(mark.captures);
        self.matches.truncate(mark.matches);
        self.related.truncate(mark.related);
    }

    /// The widest match of a pattern at the node, or else the bare node, with the captures of all
    /// predicates.
    pub fn match_at(&self, node: Node<'_>) -> Match<'r> {
        let widest = self
            .matches
            .iter()
            .filter(|(id, _)| *id == node.id)
            .max_by_key(|(_, found)| (found.span.range().len(), found.captures.len()));
        let mut found = match widest {
            Some((_, found)) => found.clone(),
            None => Match::bare(node.span()),
        };
        for capture in &self.captures {
            if capture_named(capture.name, &found.captures).is_none() {
                found.captures.push(capture.clone());
            }
        }
        found
    }
}
