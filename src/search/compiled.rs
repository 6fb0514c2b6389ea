//! Patterns of one language, with their automaton and their filters.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::question::{Need, Question};
use super::stated_macros::StatedMacros;
use super::stats::Stats;
use crate::condition::Condition;
use crate::engine::approximate::Tolerance;
use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Binding, Candidate, Engine, Plan, covers};
use crate::filter::{Filters, NearFilter};
use crate::index::Lookup;
use crate::language::Language;
use crate::pattern::{Match, NearReading, PatternError, Reading, Readings, Unread};
use crate::tree::{Alphabet, Label, LinearTree, Sort};

/// How much of its text a tree holds. In a partial tree, equal code can differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    Partial,
}

/// What a query or a set of rules does with a pattern.
#[derive(Clone, Copy, Debug)]
pub struct PatternRole {
    /// Whether a match of the pattern is a reason to look at a file.
    pub is_trigger: bool,
    /// Whether its captures are compared with those of another pattern.
    pub shares_captures: bool,
}

#[derive(Debug)]
pub struct CompiledPatterns {
    pub language: Language,
    pub alphabet: Arc<Alphabet>,
    pub readings: Arc<[Reading]>,
    /// By reading, the index of its pattern.
    pub owners: Vec<usize>,
    /// The patterns that have no reading.
    pub failures: Vec<(usize, Unread)>,
    /// By reading, if the search is for near matches.
    pub near: Option<Vec<NearReading>>,
    near_filter: OnceLock<NearFilter>,
    pub automaton: Automaton,
    /// What runs instead of the automaton, if anything.
    plan: Option<Plan>,
    lookup: OnceLock<Lookup>,
    pub filters: Filters,
    /// Whether a pattern has a macro call below its root. It can then depend on any call, whatever
    /// that call's text.
    pub has_inner_macro: bool,
    pub macros: StatedMacros,
    /// By reading, whether what it captures is compared with other code.
    is_compared: Vec<bool>,
    pub question: Question,
}

impl CompiledPatterns {
    /// `role` says what each pattern is used for.
    pub fn new(all: Readings, engine: Engine, role: impl Fn(usize) -> PatternRole) -> Self {
        let mut triggers = Vec::new();
        let mut is_compared = Vec::new();
        let mut usual_patterns = Vec::new();
        for (index, reading) in all.readings.iter().enumerate() {
            let role = role(all.owners[index]);
            if role.is_trigger {
                triggers.push(index);
            }
            is_compared.push(role.shares_captures || reading.compares_code);
            usual_patterns.push(reading.usual_pattern());
        }
        let patterns: Vec<_> = usual_patterns.iter().map(AsRef::as_ref).collect();
        let automaton = Automaton::new(patterns.iter().copied());
        let plan = Plan::new(&patterns, engine);
        Self {
            automaton,
            plan,
            question: Question::default(),
            lookup: OnceLock::new(),
            filters: Filters::new(all.language, Arc::clone(&all.readings), triggers),
            has_inner_macro: all.readings.iter().any(|reading| reading.has_inner_macro),
            macros: StatedMacros::of(&all),
            is_compared,
            failures: Vec::new(),
            near: None,
            near_filter: OnceLock::new(),
            language: all.language,
            alphabet: all.alphabet,
            readings: all.readings,
            owners: all.owners,
        }
    }

    /// The patterns of a query. Only the main ones are triggers.
    pub(super) fn for_question(all: Readings, engine: Engine, mut question: Question) -> Self {
        if !question.is_plain() {
            question.settle(&all);
        }
        let role = |pattern| PatternRole {
            is_trigger: pattern < question.main_count,
            shares_captures: false,
        };
        let mut compiled = Self::new(all, engine, role);
        compiled.filters.keeps_subtrees = question.need >= Need::Subtree;
        compiled.question = question;
        compiled
    }

    pub fn engine(&self) -> Engine {
        self.plan.as_ref().map_or(Engine::Pda, Plan::engine)
    }

    /// Whether a text has what a match requires.
    pub fn may_be_in(&self, code: &str) -> bool {
        if !self.question.is_plain() {
            let mut required = self.question.required.iter();
            return required.all(|filter| filter.passes(code.as_bytes()))
                || self.filters.may_be_misled_by(code);
        }
        let Some(near) = &self.near else {
            return self.filters.passes_file(code);
        };
        self.near_filter(near).passes_file(code.as_bytes()) || self.filters.may_be_misled_by(code)
    }

    /// Whether a part of a text has the rarest words of a trigger. They need not fit together, as a
    /// syntax error may stand between them.
    pub fn may_be_within(&self, region: &str) -> bool {
        match self.near {
            Some(_) => self.may_be_in(region),
            None if self.question.has_main_selection() => self.may_be_in(region),
            None => self.filters.has_rarest_word(region),
        }
    }

    /// `near` must be these patterns' own near readings.
    pub(super) fn near_filter(&self, near: &[NearReading]) -> &NearFilter {
        let build = || NearFilter::new(near, self.language.lexicon());
        self.near_filter.get_or_init(build)
    }

    /// Finds the nodes at which a reading may match.
    pub(super) fn scan(
        &self,
        tree: &LinearTree,
        coverage: Coverage,
        cache: &mut Cache,
        found: &mut Vec<Candidate>,
        stats: &mut Stats,
    ) {
        if let Some(plan) = &self.plan {
            plan.scan(tree, coverage == Coverage::Whole, found);
        } else if !cache.scan(&self.automaton, tree, found) {
            stats.cache_overflows += 1;
        }
        stats.cached_sets = stats.cached_sets.max(cache.set_count());
        stats.symbols += tree.symbols().len() as u64;
    }

    /// What an index must look for to find the triggers.
    pub fn lookup(&self) -> &Lookup {
        self.lookup.get_or_init(|| {
            let mut all = Vec::new();
            for &index in self.filters.triggers() {
                all.push(match &self.near {
                    Some(near) => near[index].prepared.covers(|label| self.rarity(label)),
                    None => covers(&self.readings[index].usual_pattern()),
                });
            }
            Lookup::new(all, &self.alphabet, self.language.alphabet().len())
        })
    }

    /// A guess: long labels are rare, and names are rarer than kinds.
    fn rarity(&self, label: Label) -> usize {
        let weight = if label.sort() == Sort::Word { 2 } else { 1 };
        weight * self.alphabet.text(label).len()
    }

    /// How many readings there are before the first that is loose or a condition's.
    pub(super) fn leading_readings(&self) -> usize {
        let owned = self.owners.iter().zip(self.readings.iter());
        owned
            .take_while(|&(&owner, reading)| owner < self.question.main_count && !reading.is_loose)
            .count()
    }

    /// The leading readings with a tolerance. A near search has no others.
    pub fn near_readings(&self, tolerance: Tolerance) -> Result<Vec<NearReading>, PatternError> {
        self.readings[..self.leading_readings()]
            .iter()
            .map(|reading| NearReading::new(reading, self.language, &self.alphabet, tolerance))
            .collect()
    }

    /// Whether what a reading captures is compared with other code, by itself or by a rule.
    pub(super) fn is_compared(&self, reading: usize) -> bool {
        self.is_compared[reading]
    }

    /// The match of a reading, with no links to concrete nodes.
    pub(super) fn match_in_tree(
        &self,
        index: usize,
        binding: &Binding,
        tree: &LinearTree,
    ) -> Option<Match<'_>> {
        let pattern = self.owners[index];
        let reading = &self.readings[index];
        Match::new(pattern, reading, binding, tree, &self.alphabet)
    }

    /// Whether the pattern means something in this language.
    pub(super) fn has_reading_of(&self, pattern: usize) -> bool {
        self.owners.binary_search(&pattern).is_ok() || self.question.selection(pattern).is_some()
    }

    /// The names of the holes that every reading of these patterns has.
    pub fn common_holes(&self, patterns: Range<usize>) -> Vec<&str> {
        if patterns
            .clone()
            .any(|pattern| self.question.selection(pattern).is_some())
        {
            return Vec::new();
        }
        let owned = self.owners.iter().zip(self.readings.iter());
        let mut readings = owned
            .filter(|(owner, _)| patterns.contains(owner))
            .map(|(_, reading)| reading);
        let holes = readings.next().into_iter().flat_map(|first| &first.holes);
        let mut names: Vec<_> = holes
            .map(|hole| hole.name.as_str())
            .filter(|name| !name.is_empty())
            .collect();
        for reading in readings {
            names.retain(|name| reading.holes.iter().any(|hole| hole.name == *name));
        }
        names
    }

    /// The names of the holes that every answer to a query has captured.
    pub fn captured_holes(&self) -> Vec<&str> {
        let mut names = self.common_holes(0..self.question.main_count);
        for (pattern, condition) in self.question.numbered_conditions() {
            if condition.needs_match() {
                names.extend(self.common_holes(pattern..pattern + 1));
            }
        }
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(*name));
        names
    }

    /// Whether one of a query's main patterns means something in this language.
    pub fn has_main_reading(&self) -> bool {
        let is_main = |&owner: &usize| owner < self.question.main_count;
        self.owners.first().is_some_and(is_main) || self.question.has_main_selection()
    }

    /// Whether a query can have an answer in this language.
    pub fn can_answer(&self) -> bool {
        let mut conditions = self.question.numbered_conditions();
        let is_met = |(pattern, condition): (usize, &Condition)| {
            !condition.needs_match() || self.has_reading_of(pattern)
        };
        self.has_main_reading() && conditions.all(is_met)
    }

    pub fn failure(&self, pattern: usize) -> Option<&Unread> {
        self.failures
            .binary_search_by_key(&pattern, |failure| failure.0)
            .ok()
            .map(|index| &self.failures[index].1)
    }
}
