//! Why a pattern does not match at some place.

use std::collections::BTreeSet;

use super::answer::Answerer;
use super::compiled::CompiledPatterns;
use super::error::SearchError;
use super::guards::{self, ParsedText};
use super::pipeline::Pipeline;
use super::settings::Settings;
use super::stats::Stats;
use crate::condition::Condition;
use crate::engine::approximate::{Change, Tolerance};
use crate::engine::{Binder, Miss};
use crate::pattern::{Difference, Guard, Match, Reading};
use crate::syntax::{Code, Syntax};
use crate::tree::{Position, Span, Term};

/// A near search costs more with each edit, so the distance grows only while nothing is found.
const DISTANCES: [u32; 3] = [4, 12, 32];

/// Where the code departs from a reading.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The code at fault, or the node that ends too early.
    pub fault: Span,
    /// The kind of that code, unless something is missing.
    pub found: Option<String>,
    pub wanted: Wanted,
}

/// What the reading has at that place.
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

/// A match of a main pattern that a condition rules out.
pub struct Rejection<'q> {
    pub span: Span,
    pub condition: &'q Condition,
    /// Whether it would fail without the other conditions too.
    pub fails_alone: bool,
}

/// A text after a search without filters.
pub struct Examined<'q> {
    compiled: &'q CompiledPatterns,
    pipeline: Pipeline<'q>,
    pub matches: Vec<Match<'q>>,
    /// In order.
    pub rejections: Vec<Rejection<'q>>,
    /// The matches that only a loose search has.
    pub loose_matches: Vec<Match<'q>>,
}

impl<'q> Examined<'q> {
    pub fn new(compiled: &'q CompiledPatterns, code: &Code<'_>) -> Result<Self, SearchError> {
        let settings = Settings {
            no_prefilter: true,
            needs_whole_tree: true,
            ..Settings::default()
        };
        let mut pipeline = Pipeline::new(compiled);
        let hits = pipeline.find(code, None, settings, &mut Stats::default())?;
        let file = ParsedText::new(&pipeline.syntax, code);
        let answerer = Answerer::new(compiled, &file, &hits);
        let (matches, hints) = answerer.answer()?;
        let rejections = rejections(compiled, &answerer, &matches)?;
        Ok(Self {
            compiled,
            pipeline,
            matches,
            rejections,
            loose_matches: hints.more,
        })
    }

    pub fn syntax(&self) -> &Syntax {
        &self.pipeline.syntax
    }

    /// The first of the near matches that come nearest, among those that begin in `part`.
    pub fn nearest(&self, code: &str, part: Span) -> Option<Match<'q>> {
        let substance = self.main_readings().map(Reading::substance).min()?;
        // From `substance` edits on, any name is near. Then only code of the pattern's own kind counts.
        let is_wanted = |found: &Match<'_>| {
            part.contains(Span::empty_at(found.span.start))
                && (found.distance() < substance || has_same_root(found))
        };
        let file = ParsedText::new(self.syntax(), code);
        DISTANCES.into_iter().find_map(|distance| {
            let tolerance = Tolerance {
                distance,
                block: false,
            };
            let near = self.compiled.near_readings(tolerance).ok()?;
            let matches = self.pipeline.near_matches(&near, &file).ok()?;
            matches.into_iter().filter(is_wanted).min_by_key(remoteness)
        })
    }

    fn main_readings(&self) -> impl Iterator<Item = &'q Reading> {
        self.compiled
            .readings
            .iter()
            .take(self.compiled.leading_readings())
    }

    /// Of the attempts at nodes that touch `line`, the one that agreed with most of the pattern.
    pub fn closest(&self, code: &str, line: Span) -> Option<Departure> {
        let file = ParsedText::new(self.syntax(), code);
        let tree = &self.syntax().tree;
        let is_tried = |&node: &Position| {
            node != Position::ROOT && !tree.label(node).is_token() && tree.span(node).overlaps(line)
        };
        let nodes: Vec<_> = tree.nodes().filter(is_tried).collect();
        let mut binder = Binder::default();
        let mut best = None;
        let mut most_agreed = None;
        for reading in self.main_readings() {
            let guards = guards::of_reading(reading, &file);
            for &node in &nodes {
                let (misses, agreed) = binder.misses(&reading.pattern, tree, node, &guards);
                let Some(departure) = self.departure(reading, &misses) else {
                    continue;
                };
                // A node that began on an earlier line counts only if it fails on this one.
                let counts = tree.span(node).start >= line.start
                    || (agreed > 0 && departure.fault.overlaps(line));
                if counts && Some(agreed) > most_agreed {
                    most_agreed = Some(agreed);
                    best = Some(departure);
                }
            }
        }
        best
    }

    /// All misses are at one place. Free parts fail there too, so the most telling one is chosen.
    fn departure(&self, reading: &Reading, misses: &[Miss]) -> Option<Departure> {
        let guard = || {
            misses
                .iter()
                .find_map(|miss| self.failed_guard(reading, miss))
        };
        let stated = || {
            misses
                .iter()
                .find_map(|miss| self.stated_part(reading, miss))
        };
        let wants_end = misses.iter().any(|miss| miss.wanted.is_none());
        let wanted = guard()
            .or_else(stated)
            .or(wants_end.then_some(Wanted::End))?;
        let syntax = self.syntax();
        let at = misses.first()?.at;
        if syntax.tree.is_node(at) {
            Some(Departure {
                fault: syntax.tree.span(at),
                found: Some(syntax.origin(at).kind().to_owned()),
                wanted,
            })
        } else {
            Some(Departure {
                fault: syntax.tree.span(syntax.tree.jump(at)),
                found: None,
                wanted,
            })
        }
    }

    /// A guard is the reason only if the node has the right label.
    fn failed_guard(&self, reading: &Reading, miss: &Miss) -> Option<Wanted> {
        let Term::Guarded(guard, inner) = reading.pattern[miss.wanted?] else {
            return None;
        };
        let Term::Node { label, .. } = reading.pattern[inner] else {
            return None;
        };
        let has_label = label == self.syntax().tree.label(miss.at);
        has_label.then(|| Wanted::Guard(reading.guards[guard.0].clone()))
    }

    fn stated_part(&self, reading: &Reading, miss: &Miss) -> Option<Wanted> {
        let term = miss.wanted?;
        let mut nodes = reading.stated_nodes.iter();
        let stated = nodes.find(|stated| stated.term == term)?;
        let is_hole = reading.pattern[term].hole().is_some();
        if is_hole && self.syntax().tree.is_node(miss.at) {
            Some(Wanted::Same(stated.span))
        } else {
            Some(Wanted::Code(stated.span))
        }
    }
}

/// Each condition in turn is added to those before it, and takes the blame for the matches that go.
fn rejections<'q>(
    compiled: &'q CompiledPatterns,
    answerer: &Answerer<'q, '_, '_>,
    answers: &[Match<'q>],
) -> Result<Vec<Rejection<'q>>, SearchError> {
    let spans_of = |matches: &[Match<'_>]| {
        matches
            .iter()
            .map(|found| found.span)
            .collect::<BTreeSet<_>>()
    };
    let mut undecided = &spans_of(&answerer.matches_under(&|_| false)?) - &spans_of(answers);
    let mut rejections = Vec::new();
    for (index, condition) in compiled.question.conditions.iter().enumerate() {
        let so_far = spans_of(&answerer.matches_under(&|other| other <= index)?);
        let alone = spans_of(&answerer.matches_under(&|other| other == index)?);
        for &span in undecided.difference(&so_far) {
            rejections.push(Rejection {
                span,
                condition,
                fails_alone: !alone.contains(&span),
            });
        }
        undecided.retain(|span| so_far.contains(span));
    }
    rejections.sort_by_key(|rejection| rejection.span);
    Ok(rejections)
}

fn has_same_root(found: &Match<'_>) -> bool {
    let relabels_root = |difference: &Difference<'_>| {
        matches!(difference.change, Change::Relabelled(_)) && difference.span == found.span
    };
    !found.differences.iter().any(relabels_root)
}

/// Code that has more than the pattern is nearer to what was meant than code that has less.
fn remoteness(found: &Match<'_>) -> u32 {
    let weighted = |difference: &Difference<'_>| match difference.change {
        Change::Extra => difference.cost,
        _ => 2 * difference.cost,
    };
    found.differences.iter().map(weighted).sum()
}
