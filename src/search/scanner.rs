//! Scanning one text with rules.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Instant;

use super::guards::ParsedText;
use super::pipeline::{Hit, Pipeline};
use super::settings::Settings;
use super::stats::timed;
use super::stored_search::StoredSearch;
use super::{CompiledPatterns, SearchError, Stats, Stored, StoredAnswer, TreeCache};
use crate::engine::Engine;
use crate::language::Language;
use crate::pattern::Match;
use crate::rule::{
    Evaluator, Failure, Program, RuleError, RuleFacts, RuleSet, Suppressions, Violation,
};
use crate::source::Source;
use crate::syntax::Syntax;

/// Rules, with one automaton for each language.
#[derive(Debug)]
pub struct CompiledRules {
    pub rules: RuleSet,
    engine: Engine,
    programs: Vec<OnceLock<Result<(Program, CompiledPatterns), RuleError>>>,
}

impl CompiledRules {
    /// Compiles the user's rules now, so that their faults show before any file is read.
    pub fn new(rules: RuleSet, engine: Engine) -> Result<Self, RuleError> {
        let linter = Self {
            rules,
            engine,
            programs: Language::ALL.iter().map(|_| OnceLock::new()).collect(),
        };
        for &language in Language::ALL
            .iter()
            .filter(|&&language| linter.rules.has_own_rules(language))
        {
            linter.program(language).map_err(Clone::clone)?;
        }
        Ok(linter)
    }

    pub fn program(&self, language: Language) -> Result<&(Program, CompiledPatterns), &RuleError> {
        let compile = || {
            let program = self.rules.compile(language)?;
            let compiled =
                CompiledPatterns::new(program.readings.clone(), self.engine, |pattern| {
                    program.facts.roles[pattern]
                });
            Ok((program, compiled))
        };
        self.programs[language as usize]
            .get_or_init(compile)
            .as_ref()
    }

    /// A language's patterns, unless some rule can match without any of them doing so.
    pub fn triggers(&self, language: Language) -> Option<&CompiledPatterns> {
        let (program, compiled) = self.program(language).ok()?;
        program
            .facts
            .rules
            .iter()
            .all(|rule| rule.trigger_patterns.is_some())
            .then_some(compiled)
    }

    pub fn compiled_so_far(&self) -> impl Iterator<Item = &(Program, CompiledPatterns)> + Clone {
        self.programs
            .iter()
            .filter_map(|program| program.get()?.as_ref().ok())
    }

    pub fn warnings(&self) -> impl Iterator<Item = &RuleError> {
        self.rules.warnings.iter().chain(
            self.compiled_so_far()
                .flat_map(|(program, _)| &program.warnings),
        )
    }
}

/// One thread's parsers and scratch space for a linter.
pub struct RuleScanner<'r> {
    linter: &'r CompiledRules,
    workers: Vec<Option<Pipeline<'r>>>,
    stored: Vec<StoredSearch>,
    /// Here `needs_whole_tree` is about the files that have findings.
    pub settings: Settings,
    /// Whether the caller goes on to work out fixes, which takes whole trees.
    pub wants_fixes: bool,
    pub stats: Stats,
}

impl<'r> RuleScanner<'r> {
    pub fn new(linter: &'r CompiledRules) -> Self {
        Self {
            linter,
            workers: Language::ALL.iter().map(|_| None).collect(),
            settings: Settings::default(),
            wants_fixes: false,
            stored: Vec::new(),
            stats: Stats::default(),
        }
    }

    /// The trees of the latest text of this language that had findings.
    pub fn syntax(&self, language: Language) -> Option<&Syntax> {
        self.workers[language as usize]
            .as_ref()
            .map(|worker| &worker.syntax)
    }

    /// A stored tree shows whether any rule is triggered, and is all that a rule of one pattern needs.
    pub fn scan_stored(
        &mut self,
        language: Language,
        stored: &Stored,
    ) -> StoredAnswer<Vec<Match<'r>>> {
        self.stored
            .resize_with(Language::ALL.len(), StoredSearch::default);
        let Ok((program, compiled)) = self.linter.program(language) else {
            return StoredAnswer::Unknown;
        };
        let matches = (!stored.tree.has_suppressions)
            .then(|| self.stored[language as usize].matches(compiled, stored, &mut self.stats));
        let Some(mut matches) = matches.flatten() else {
            return StoredAnswer::Unknown;
        };
        matches.retain(|found| program.facts.roles[found.pattern].0);
        let suffices = |&rule: &usize| {
            program.is_one_pattern(rule) && !(self.wants_fixes && program.facts.rules[rule].has_fix)
        };
        match matches
            .iter()
            .flat_map(|found| &program.facts.rules_of_pattern[found.pattern])
            .all(suffices)
        {
            _ if matches.is_empty() => StoredAnswer::Nothing,
            true if !self.settings.needs_whole_tree => StoredAnswer::Matches(matches),
            _ => StoredAnswer::Unknown,
        }
    }

    /// The findings for what `scan_stored` gave.
    pub fn violations(
        &self,
        language: Language,
        matches: &[Match<'r>],
        source: &Source,
        path: Option<&Path>,
    ) -> Vec<Violation<'r>> {
        let Ok((program, _)) = self.linter.program(language) else {
            return Vec::new();
        };
        let pairs = matches.iter().flat_map(|found| {
            program.facts.rules_of_pattern[found.pattern]
                .iter()
                .map(move |&rule| (rule, found))
        });
        let active = pairs
            .filter(|&(rule, _)| path.is_none_or(|path| program.header(rule).applies_to(path)));
        sorted(
            active
                .map(|(rule, found)| program.violation_of(rule, found, source.text()))
                .collect(),
        )
    }

    /// The findings by start, outer first, and then by rule. Without a path from the project's
    /// folder, `files` and `ignores` do not apply.
    pub fn scan(
        &mut self,
        language: Language,
        source: &Source,
        path: Option<&Path>,
        prior: Option<&dyn TreeCache>,
    ) -> Result<Vec<Violation<'r>>, SearchError> {
        let (linter, code, stats) = (self.linter, source.code(), &mut self.stats);
        let (program, compiled) = linter.program(language).map_err(|_| SearchError::Parse)?;
        let facts = &program.facts;
        let is_active: Vec<_> = program
            .headers()
            .map(|header| !header.has_globs() || path.is_none_or(|path| header.applies_to(path)))
            .collect();
        let active = || {
            facts
                .rules
                .iter()
                .enumerate()
                .filter(|(index, _)| is_active[*index])
        };
        let (has_suppressions, has_text, has_tokens) = timed(&mut stats.filtering, || {
            let has_text = facts.text_filter.passes(code.as_bytes());
            (
                Suppressions::may_be_in(&code),
                has_text,
                self.settings.no_prefilter || compiled.filters.passes_file(&code),
            )
        });
        let needs_no_pattern = |rule: &RuleFacts| {
            rule.is_always_possible
                || (rule.trigger_patterns.is_none() && has_text)
                || self.settings.no_prefilter
        };
        let is_forced = has_suppressions || active().any(|(_, rule)| needs_no_pattern(rule));
        if !is_forced && !has_tokens {
            stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let worker = self.workers[language as usize].get_or_insert_with(|| Pipeline::new(compiled));
        let possible = |hits: &[Hit]| {
            let triggered = hits
                .iter()
                .flat_map(|hit| &facts.rules_of_pattern[compiled.owners[hit.0]])
                .copied();
            let mut rules: Vec<_> = active()
                .filter(|(_, rule)| needs_no_pattern(rule))
                .map(|(index, _)| index)
                .chain(triggered.filter(|&index| is_active[index]))
                .collect();
            rules.sort_unstable();
            rules.dedup();
            rules
        };
        // Most files have no trigger, and a part of the file is enough to see that.
        let mut hits = worker.find(
            &code,
            prior,
            Settings {
                needs_whole_tree: is_forced,
                needs_fields: true,
                ..self.settings
            },
            stats,
        )?;
        let mut rules = possible(&hits);
        if worker.is_reduced
            && rules.iter().any(|&index| {
                self.settings.needs_whole_tree
                    || (self.wants_fixes && facts.rules[index].has_fix)
                    || !facts.rules[index].is_local
            })
        {
            (stats.files_parsed, stats.files_reduced) =
                (stats.files_parsed - 1, stats.files_reduced - 1);
            hits = worker.find(
                &code,
                prior,
                Settings {
                    needs_whole_tree: true,
                    ..self.settings
                },
                stats,
            )?;
            rules = possible(&hits);
        }
        if rules.is_empty() && !has_suppressions {
            return Ok(Vec::new());
        }
        let worker = &*worker;
        let file = ParsedText::new(&worker.syntax, &code);
        let mut violations = Vec::new();
        let bind_again = |reading, start, given| worker.bind_again(reading, start, given, &file);
        let mut evaluator = timed(&mut stats.binding, || {
            Evaluator::new(
                program,
                &worker.syntax,
                (source.text(), &code),
                &hits,
                &bind_again,
            )
        });
        for index in rules {
            let (started, id) = (Instant::now(), &program.header(index).id);
            let found = evaluator.run(index).map_err(|failure| match failure {
                Failure::TooDeep => SearchError::RuleTooDeep(id.clone()),
                Failure::TooMuchWork => SearchError::RuleTooSlow(id.clone()),
                Failure::Pattern(error) => error,
            })?;
            stats.judging += started.elapsed();
            if self.settings.counts_active_states {
                let (time, count) = stats
                    .by_rule
                    .entry(format!("{id} ({language})"))
                    .or_default();
                (*time, *count) = (*time + started.elapsed(), *count + found.len());
            }
            violations.extend(found);
        }
        if has_suppressions {
            let mut suppressions = Suppressions::of(&worker.syntax.concrete, &code);
            violations.retain(|violation| !suppressions.suppresses(violation));
            violations.extend(
                linter
                    .rules
                    .unused_suppression(language)
                    .into_iter()
                    .flat_map(|rule| suppressions.unused(rule, &linter.rules)),
            );
        }
        Ok(sorted(violations))
    }
}

fn sorted(mut violations: Vec<Violation<'_>>) -> Vec<Violation<'_>> {
    violations.sort_by_key(|violation| {
        (
            violation.found.span.start,
            Reverse(violation.found.span.end),
            &violation.rule.id,
        )
    });
    // Nodes of one kind can have the same text, and are findings all the same; a pattern's place counts once.
    violations.dedup_by(|one, other| {
        one.found.reading.is_some()
            && (one.found.span, &one.rule.id) == (other.found.span, &other.rule.id)
    });
    violations
}
