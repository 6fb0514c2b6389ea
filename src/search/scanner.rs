//! Scanning one text with rules.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Instant;

use super::stats::timed;
use super::worker::{Hit, Settings, Worker};
use super::{Compiled, SearchError, Stats};
use crate::rule::{Evaluator, Failure, Program, RuleError, RuleFacts, RuleSet, Suppressions, Violation};
use crate::source::Source;
use crate::syntax::{Language, Syntax};

/// Rules, with one automaton for each language.
#[derive(Debug)]
pub struct Linter {
    pub rules: RuleSet,
    programs: Vec<OnceLock<Result<(Program, Compiled), RuleError>>>,
}

impl Linter {
    /// Compiles the user's rules now, so that their faults show before any file is read.
    pub fn new(rules: RuleSet) -> Result<Self, RuleError> {
        let linter = Self { rules, programs: Language::ALL.iter().map(|_| OnceLock::new()).collect() };
        for &language in Language::ALL.iter().filter(|&&language| linter.rules.has_own_rules(language)) {
            linter.program(language).map_err(Clone::clone)?;
        }
        Ok(linter)
    }

    pub fn program(&self, language: Language) -> Result<&(Program, Compiled), &RuleError> {
        let compile = || {
            let program = self.rules.compile(language)?;
            let compiled = Compiled::new(program.readings.clone(), |pattern| program.facts.roles[pattern]);
            Ok((program, compiled))
        };
        self.programs[language as usize].get_or_init(compile).as_ref()
    }

    pub fn compiled_so_far(&self) -> impl Iterator<Item = &(Program, Compiled)> {
        self.programs.iter().filter_map(|program| program.get()?.as_ref().ok())
    }

    pub fn warnings(&self) -> impl Iterator<Item = &RuleError> {
        self.rules.warnings.iter().chain(self.compiled_so_far().flat_map(|(program, _)| &program.warnings))
    }
}

/// One thread's parsers and scratch space for a linter.
pub struct Scanner<'r> {
    linter: &'r Linter,
    workers: Vec<Option<Worker<'r>>>,
    /// Here `needs_whole_tree` is about the files that have findings.
    pub settings: Settings,
    /// Whether the caller goes on to work out fixes, which takes whole trees.
    pub wants_fixes: bool,
    pub stats: Stats,
}

impl<'r> Scanner<'r> {
    pub fn new(linter: &'r Linter) -> Self {
        Self {
            linter,
            workers: Language::ALL.iter().map(|_| None).collect(),
            settings: Settings::default(),
            wants_fixes: false,
            stats: Stats::default(),
        }
    }

    /// The trees of the latest text of this language that had findings.
    pub fn syntax(&self, language: Language) -> Option<&Syntax> {
        self.workers[language as usize].as_ref().map(|worker| &worker.syntax)
    }

    /// The findings by start, outer first, and then by rule. Without a path from the project's
    /// folder, `files` and `ignores` do not apply.
    pub fn scan(
        &mut self,
        language: Language,
        source: &Source,
        path: Option<&Path>,
    ) -> Result<Vec<Violation<'r>>, SearchError> {
        let (linter, code, stats) = (self.linter, source.code(), &mut self.stats);
        let (program, compiled) = linter.program(language).map_err(|_| SearchError::Parse)?;
        let facts = &program.facts;
        let is_active: Vec<_> = program
            .headers()
            .map(|header| !header.has_globs() || path.is_none_or(|path| header.applies_to(path)))
            .collect();
        let active = || facts.rules.iter().enumerate().filter(|(index, _)| is_active[*index]);
        let (has_suppressions, has_text, has_tokens) = timed(&mut stats.filtering, || {
            let has_text = facts.text_filter.passes(code.as_bytes());
            (
                Suppressions::may_be_in(&code),
                has_text,
                self.settings.no_prefilter || compiled.file_filter.passes(code.as_bytes()),
            )
        });
        let needs_no_pattern = |rule: &RuleFacts| {
            rule.is_always_possible || (rule.trigger_patterns.is_none() && has_text) || self.settings.no_prefilter
        };
        let is_forced = has_suppressions || active().any(|(_, rule)| needs_no_pattern(rule));
        if !is_forced && !has_tokens {
            stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let worker = self.workers[language as usize].get_or_insert_with(|| Worker::new(compiled));
        let possible = |hits: &[Hit]| {
            let triggered = hits.iter().flat_map(|hit| &facts.rules_of_pattern[compiled.owners[hit.0]]).copied();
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
        let mut hits =
            worker.find(&code, Settings { needs_whole_tree: is_forced, needs_fields: true, ..self.settings }, stats)?;
        let mut rules = possible(&hits);
        if worker.is_reduced
            && rules.iter().any(|&index| {
                self.settings.needs_whole_tree
                    || (self.wants_fixes && facts.rules[index].has_fix)
                    || !facts.rules[index].is_local
            })
        {
            (stats.files_parsed, stats.files_reduced) = (stats.files_parsed - 1, stats.files_reduced - 1);
            hits = worker.find(&code, Settings { needs_whole_tree: true, ..self.settings }, stats)?;
            rules = possible(&hits);
        }
        if rules.is_empty() && !has_suppressions {
            return Ok(Vec::new());
        }
        let (worker, imports, mut violations) = (&*worker, OnceCell::new(), Vec::new());
        let bind_again = |reading, start, given| worker.bind_again(reading, start, given, &code, &imports);
        let mut evaluator = timed(&mut stats.binding, || {
            Evaluator::new(program, &worker.syntax, (source.text(), &code), &hits, &bind_again)
        });
        for index in rules {
            let (started, id) = (Instant::now(), &program.header(index).id);
            let found = evaluator.run(index).map_err(|failure| match failure {
                Failure::TooDeep => SearchError::RuleTooDeep(id.clone()),
                Failure::Pattern(error) => error,
            })?;
            stats.judging += started.elapsed();
            if self.settings.counts_active_states {
                let (time, count) = stats.by_rule.entry(format!("{id} ({language})")).or_default();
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
        violations.sort_by_key(|violation| {
            (violation.found.span.start, Reverse(violation.found.span.end), &violation.rule.id)
        });
        Ok(violations)
    }
}
