//! Patterns of one language, with their automaton and their filters.

use std::sync::{Arc, OnceLock};

use super::Stats;
use crate::engine::approximate::Tolerance;
use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Candidate, Engine, Plan, covers};
use crate::filter::Filters;
use crate::index::Lookup;
use crate::language::Language;
use crate::pattern::{NearReading, PatternError, Reading, Readings};
use crate::tree::{Alphabet, LinearTree, Sort};

#[derive(Debug)]
pub struct CompiledPatterns {
    pub language: Language,
    pub alphabet: Arc<Alphabet>,
    pub readings: Arc<[Reading]>,
    /// By reading, the index of its pattern.
    pub owners: Vec<usize>,
    /// The patterns that have no reading.
    pub failures: Vec<(usize, PatternError)>,
    /// By reading, if the search is for near matches.
    pub near: Option<Vec<NearReading>>,
    pub automaton: Automaton,
    /// What runs instead of the automaton, if anything.
    plan: Option<Plan>,
    lookup: OnceLock<Lookup>,
    pub filters: Filters,
    pub has_qualified_names: bool,
    /// Whether a pattern has a macro call below its root. It can then depend on any call, whatever its text.
    pub has_inner_macro: bool,
    /// By pattern, whether a rule compares its captures with another's.
    shares_captures: Vec<bool>,
}

impl CompiledPatterns {
    /// For each pattern, `role` says whether it is a trigger and whether it shares captures.
    pub fn new(
        Readings {
            language,
            alphabet,
            readings,
            owners,
        }: Readings,
        engine: Engine,
        role: impl Fn(usize) -> (bool, bool),
    ) -> Self {
        let triggers: Vec<_> = (0..readings.len())
            .filter(|&index| role(owners[index]).0)
            .collect();
        let filters = Filters::new(language, Arc::clone(&readings), triggers);
        Self {
            automaton: Automaton::new(readings.iter().map(|reading| &reading.pattern)),
            plan: Plan::new(
                &readings
                    .iter()
                    .map(|reading| &reading.pattern)
                    .collect::<Vec<_>>(),
                engine,
            ),
            lookup: OnceLock::new(),
            has_qualified_names: filters.has_qualified_names(),
            filters,
            has_inner_macro: readings.iter().any(|reading| reading.has_inner_macro),
            shares_captures: (0..=owners.last().copied().unwrap_or(0))
                .map(|pattern| !owners.is_empty() && role(pattern).1)
                .collect(),
            failures: Vec::new(),
            near: None,
            language,
            alphabet,
            readings,
            owners,
        }
    }

    pub fn engine(&self) -> Engine {
        self.plan.as_ref().map_or(Engine::Pda, Plan::engine)
    }

    /// Finds the nodes at which a reading may match.
    pub fn scan(
        &self,
        tree: &LinearTree,
        is_whole: bool,
        cache: &mut Cache,
        found: &mut Vec<Candidate>,
        stats: &mut Stats,
    ) {
        match &self.plan {
            Some(plan) => plan.scan(tree, is_whole, found),
            None => stats.cache_overflows += u64::from(!cache.scan(&self.automaton, tree, found)),
        }
        stats.cached_sets = stats.cached_sets.max(cache.set_count());
        stats.symbols += tree.symbols().len() as u64;
    }

    /// The triggers, for an index.
    pub fn lookup(&self) -> &Lookup {
        let rarity = |label| {
            self.alphabet.text(label).len() * if label.sort() == Sort::Word { 2 } else { 1 }
        };
        let triggers = self
            .filters
            .triggers()
            .iter()
            .map(|&index| match &self.near {
                Some(near) => near[index].prepared.covers(rarity),
                None => covers(&self.readings[index].pattern, true),
            });
        self.lookup.get_or_init(|| {
            Lookup::new(
                triggers.collect(),
                &self.alphabet,
                self.language.alphabet().len(),
            )
        })
    }

    /// Whether a text has what a match requires.
    pub fn may_be_in(&self, code: &str) -> bool {
        match &self.near {
            Some(near) => near
                .iter()
                .any(|reading| reading.may_be_in(code.as_bytes())),
            None => self.filters.passes_file(code),
        }
    }

    /// The readings with a tolerance.
    pub fn near_readings(&self, tolerance: Tolerance) -> Result<Vec<NearReading>, PatternError> {
        self.readings
            .iter()
            .map(|reading| NearReading::new(reading, self.language, &self.alphabet, tolerance))
            .collect()
    }

    /// Whether what a reading captures is compared with other code.
    pub fn is_compared(&self, reading: usize) -> bool {
        self.shares_captures[self.owners[reading]] || self.readings[reading].pattern.is_nonlinear()
    }

    pub fn failure(&self, pattern: usize) -> Option<&PatternError> {
        self.failures
            .binary_search_by_key(&pattern, |failure| failure.0)
            .ok()
            .map(|index| &self.failures[index].1)
    }
}
