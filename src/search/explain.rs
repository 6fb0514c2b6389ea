//! Why a pattern does not match at some place.

use std::cell::OnceCell;

use super::pipeline::{Pipeline, Settings};
use super::{CompiledPatterns, SearchError, Stats};
use crate::engine::Miss;
use crate::engine::approximate::{Change, Tolerance};
use crate::pattern::{Difference, Guard, Match, Reading};
use crate::syntax::Syntax;
use crate::tree::{Position, Span, Term};

/// Where the code departs from a reading.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The code at fault, or the node that ends too early.
    pub fault: Span,
    /// Its label, unless something is missing.
    pub found: Option<String>,
    pub wanted: Wanted,
}

#[derive(Clone, Debug)]
pub enum Wanted {
    /// Nothing more.
    End,
    /// This part of the snippet.
    Code(Span),
    /// The code that this hole of the snippet stands for elsewhere.
    Same(Span),
    Guard(Guard),
}

/// A text after a search without the prefilter.
pub struct Examined<'q> {
    compiled: &'q CompiledPatterns,
    worker: Pipeline<'q>,
    pub matches: Vec<Match<'q>>,
}

impl<'q> Examined<'q> {
    pub fn new(compiled: &'q CompiledPatterns, code: &str) -> Result<Self, SearchError> {
        let mut worker = Pipeline::new(compiled);
        let hits = worker.find(
            code,
            None,
            Settings {
                no_prefilter: true,
                needs_whole_tree: true,
                ..Settings::default()
            },
            &mut Stats::default(),
        )?;
        let matches = worker.matches(&hits);
        Ok(Self {
            compiled,
            worker,
            matches,
        })
    }

    pub fn syntax(&self) -> &Syntax {
        &self.worker.syntax
    }

    /// The code that comes nearest, and of that the first.
    pub fn nearest(&self, code: &str) -> Option<Match<'q>> {
        let substance = self
            .compiled
            .readings
            .iter()
            .map(Reading::substance)
            .min()?;
        // From `substance` edits on, any name is near. Then only code of the pattern's own kind counts.
        let is_alike = |found: &Match<'_>| {
            let is_root = |difference: &Difference<'_>| {
                matches!(difference.change, Change::Relabelled(_)) && difference.span == found.span
            };
            found.distance() < substance || !found.differences.iter().any(is_root)
        };
        // Code that has more than the pattern is nearer to what was meant than code that has less.
        let remoteness = |found: &Match<'_>| {
            found
                .differences
                .iter()
                .map(|one| one.cost * if one.change == Change::Extra { 1 } else { 2 })
                .sum::<u32>()
        };
        [4, 12, 32].into_iter().find_map(|distance| {
            let near = self
                .compiled
                .near_readings(Tolerance {
                    distance,
                    block: false,
                })
                .ok()?;
            self.worker
                .near_matches(&near, code)
                .ok()?
                .into_iter()
                .filter(is_alike)
                .min_by_key(remoteness)
        })
    }

    /// Of the attempts at nodes that touch `line`, the one that agreed with most of the pattern.
    pub fn closest(&mut self, code: &str, line: Span) -> Option<Departure> {
        let (tree, imports) = (&self.worker.syntax.tree, OnceCell::new());
        let is_tried = |&node: &Position| {
            node != Position::ROOT && !tree.label(node).is_token() && tree.span(node).overlaps(line)
        };
        let nodes: Vec<_> = tree
            .nodes()
            .filter(is_tried)
            .map(|node| (node, tree.span(node).start >= line.start))
            .collect();
        let mut best = None;
        for (index, reading) in self.compiled.readings.iter().enumerate() {
            for &(node, begins_here) in &nodes {
                let (misses, agreed) = self.worker.misses_at(index, node, code, &imports);
                // A node that began on an earlier line counts only if it fails on this one.
                let departure = self.departure(reading, &misses).filter(|departure| {
                    begins_here || (agreed > 0 && departure.fault.overlaps(line))
                });
                if let Some(departure) =
                    departure.filter(|_| best.as_ref().is_none_or(|&(most, _)| agreed > most))
                {
                    best = Some((agreed, departure));
                }
            }
        }
        best.map(|(_, departure)| departure)
    }

    /// Free parts fail at the same place as what the snippet states; the latter is the reason.
    fn departure(&self, reading: &Reading, misses: &[Miss]) -> Option<Departure> {
        let stated = |miss: &Miss| {
            let term = miss.wanted?;
            let span = reading
                .outline
                .iter()
                .find(|stated| stated.term == term)?
                .span;
            let is_comparison =
                reading.pattern[term].hole().is_some() && self.syntax().tree.is_node(miss.at);
            Some(if is_comparison {
                Wanted::Same(span)
            } else {
                Wanted::Code(span)
            })
        };
        // A guard is the reason only if the node has the right label.
        let guard = |miss: &Miss| match reading.pattern[miss.wanted?] {
            Term::Guarded(guard, inner) if matches!(reading.pattern[inner], Term::Node { label, .. } if label == self.syntax().tree.label(miss.at)) => {
                Some(Wanted::Guard(reading.guards[guard.0].clone()))
            }
            _ => None,
        };
        let end = |miss: &Miss| miss.wanted.is_none().then_some(Wanted::End);
        let wanted = misses
            .iter()
            .find_map(guard)
            .or_else(|| misses.iter().find_map(stated))
            .or_else(|| misses.iter().find_map(end))?;
        let (syntax, at) = (self.syntax(), misses.first()?.at);
        let found = syntax
            .tree
            .is_node(at)
            .then(|| syntax.origin(at).kind().to_owned());
        Some(Departure {
            fault: syntax.tree.span(if found.is_some() {
                at
            } else {
                syntax.tree.jump(at)
            }),
            found,
            wanted,
        })
    }
}
