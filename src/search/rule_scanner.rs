//! Scanning one text with rules.

use std::cmp::Reverse;
use std::path::Path;
use std::time::Instant;

use super::compiled_rules::{CompiledRules, LanguageRules};
use super::error::SearchError;
use super::guards::ParsedText;
use super::load::TreeCache;
use super::pipeline::{Hit, Pipeline};
use super::settings::Settings;
use super::stats::{Stats, timed};
use super::stored::{Stored, StoredAnswer};
use super::stored_search::StoredSearch;
use crate::language::Language;
use crate::pattern::Match;
use crate::rule::{
    EvaluationError, Evaluator, ParsedFile, RuleFacts, RuleSet, Suppressions, Violation,
};
use crate::source::Source;
use crate::syntax::{Code, Syntax};

/// One thread's parsers and scratch space for a set of rules.
pub struct RuleScanner<'r> {
    rules: &'r CompiledRules,
    /// By language, the pipeline if a file has needed one.
    pipelines: Vec<Option<Pipeline<'r>>>,
    stored_searches: Vec<StoredSearch>,
    syntax_error_lines: Vec<usize>,
    /// In a scan, `needs_whole_tree` holds only for the files that have findings.
    pub settings: Settings,
    /// Whether the caller goes on to work out fixes, which takes whole trees.
    pub wants_fixes: bool,
    pub stats: Stats,
}

impl<'r> RuleScanner<'r> {
    pub fn new(rules: &'r CompiledRules) -> Self {
        Self {
            rules,
            pipelines: Language::ALL.iter().map(|_| None).collect(),
            stored_searches: Vec::new(),
            syntax_error_lines: Vec::new(),
            settings: Settings::default(),
            wants_fixes: false,
            stats: Stats::default(),
        }
    }

    /// The trees of the latest text of this language that had findings.
    pub fn syntax(&self, language: Language) -> Option<&Syntax> {
        let pipeline = self.pipelines[language as usize].as_ref()?;
        Some(&pipeline.syntax)
    }

    /// The lines of the latest text on which a syntax error may hide a finding.
    pub fn syntax_error_lines(&self) -> &[usize] {
        &self.syntax_error_lines
    }

    /// A stored tree shows whether any rule is triggered, and is all that a rule of one pattern needs.
    pub fn scan_stored(
        &mut self,
        language: Language,
        stored: &Stored,
    ) -> StoredAnswer<Vec<Match<'r>>> {
        self.syntax_error_lines.clear();
        let Ok(LanguageRules { program, patterns }) = self.rules.for_language(language) else {
            return StoredAnswer::Unknown;
        };
        // Comments are not in the stored tree.
        if stored.tree.has_suppressions {
            return StoredAnswer::Unknown;
        }
        self.stored_searches
            .resize_with(Language::ALL.len(), StoredSearch::default);
        let search = &mut self.stored_searches[language as usize];
        let Some(mut matches) = search.matches(patterns, stored, &mut self.stats) else {
            return StoredAnswer::Unknown;
        };
        let facts = &program.facts;
        matches.retain(|found| facts.patterns[found.pattern].is_trigger());
        if matches.is_empty() {
            return StoredAnswer::Nothing;
        }
        if self.settings.needs_whole_tree {
            return StoredAnswer::Unknown;
        }
        for found in &matches {
            for &rule in &facts.patterns[found.pattern].triggered_rules {
                let needs_fix = self.wants_fixes && facts.rules[rule].has_fix;
                if needs_fix || !program.is_one_pattern(rule) {
                    return StoredAnswer::Unknown;
                }
            }
        }
        StoredAnswer::Matches(matches)
    }

    /// The findings for the matches that `scan_stored` gave.
    pub fn violations(
        &self,
        language: Language,
        matches: &[Match<'r>],
        source: &Source,
        path: Option<&Path>,
    ) -> Vec<Violation<'r>> {
        let Ok(LanguageRules { program, .. }) = self.rules.for_language(language) else {
            return Vec::new();
        };
        let mut violations = Vec::new();
        for found in matches {
            for &rule in &program.facts.patterns[found.pattern].triggered_rules {
                if program.header(rule).applies_to(path) {
                    violations.push(program.violation_of(rule, found, source.text()));
                }
            }
        }
        in_report_order(violations)
    }

    /// The findings by start, outer first, and then by rule. Without a path from the project's
    /// folder, `files` and `ignores` do not apply.
    pub fn scan(
        &mut self,
        language: Language,
        source: &Source,
        path: Option<&Path>,
        cache: Option<&dyn TreeCache>,
    ) -> Result<Vec<Violation<'r>>, SearchError> {
        self.syntax_error_lines.clear();
        let compiled = self.rules.for_language(language);
        let rules = compiled.map_err(|_| SearchError::Parse)?;
        let code = source.code();
        let settings = self.settings;
        let prospects = timed(&mut self.stats.filtering, || {
            FileProspects::of(rules, &code, path, settings)
        });
        if !prospects.must_parse_whole() && !prospects.may_match_pattern {
            self.stats.files_filtered += 1;
            return Ok(Vec::new());
        }

        let slot = &mut self.pipelines[language as usize];
        let mut scan = TextScan {
            rules,
            pipeline: slot.get_or_insert_with(|| Pipeline::new(&rules.patterns)),
            text: source.text(),
            code: &code,
            settings,
            wants_fixes: self.wants_fixes,
            stats: &mut self.stats,
        };
        let triggered = scan.find_patterns(&prospects, cache)?;
        let may_match_in = |region: &str| prospects.may_find_in(rules, region);
        self.syntax_error_lines = scan.pipeline.syntax_error_lines(&code, may_match_in);
        if triggered.rules.is_empty() && !prospects.has_suppressions {
            return Ok(Vec::new());
        }
        let mut violations = scan.run_rules(&triggered)?;
        if prospects.has_suppressions {
            scan.apply_suppressions(&self.rules.rules, &mut violations);
        }
        Ok(in_report_order(violations))
    }
}

/// What a file's path and text say before it is parsed.
struct FileProspects {
    /// By rule, whether its globs admit the file.
    applies: Vec<bool>,
    /// The rules that must run even if no pattern matches.
    unconditional_rules: Vec<usize>,
    may_match_pattern: bool,
    has_suppressions: bool,
}

impl FileProspects {
    fn of(rules: &LanguageRules, code: &str, path: Option<&Path>, settings: Settings) -> Self {
        let LanguageRules { program, patterns } = rules;
        let headers = program.headers();
        let applies: Vec<_> = headers.map(|header| header.applies_to(path)).collect();
        let has_trigger_text = program.facts.text_filter.passes(code.as_bytes());
        let mut unconditional_rules = Vec::new();
        for (index, rule) in program.facts.rules.iter().enumerate() {
            let is_triggered_by_text = has_trigger_text && !rule.needs_pattern();
            let runs = settings.no_prefilter || rule.is_always_possible() || is_triggered_by_text;
            if runs && applies[index] {
                unconditional_rules.push(index);
            }
        }
        Self {
            applies,
            unconditional_rules,
            may_match_pattern: settings.no_prefilter || patterns.filters.passes_file(code),
            has_suppressions: Suppressions::may_be_in(code),
        }
    }

    /// Whether a part of the file has the words of some rule, or a rule needs none.
    fn may_find_in(&self, rules: &LanguageRules, region: &str) -> bool {
        let facts = &rules.program.facts;
        let needs_no_word = |&rule: &usize| facts.rules[rule].is_always_possible();
        self.unconditional_rules.iter().any(needs_no_word)
            || facts.text_filter.passes(region.as_bytes())
            || rules.patterns.may_be_within(region)
    }

    /// Whether something has to look at the file wherever the patterns match.
    fn must_parse_whole(&self) -> bool {
        self.has_suppressions || !self.unconditional_rules.is_empty()
    }
}

/// The matches of patterns in a file, and the rules that are worth running on it, in order.
struct TriggeredRules {
    hits: Vec<Hit>,
    rules: Vec<usize>,
}

/// The scan of one text that has to be parsed.
struct TextScan<'s, 'r> {
    rules: &'r LanguageRules,
    pipeline: &'s mut Pipeline<'r>,
    text: &'s str,
    /// The text as it is parsed.
    code: &'s Code<'s>,
    settings: Settings,
    wants_fixes: bool,
    stats: &'s mut Stats,
}

impl<'r> TextScan<'_, 'r> {
    /// Most files have no trigger, and a part of the file is enough to see that. So the whole is
    /// parsed only once a triggered rule turns out to need it.
    fn find_patterns(
        &mut self,
        prospects: &FileProspects,
        cache: Option<&dyn TreeCache>,
    ) -> Result<TriggeredRules, SearchError> {
        let mut settings = self.settings;
        settings.needs_whole_tree = prospects.must_parse_whole();
        settings.needs_fields = true;
        let hits = self.pipeline.find(self.code, cache, settings, self.stats)?;
        let triggered = self.triggered_by(hits, prospects);

        let facts = &self.rules.program.facts;
        let needs_whole_tree = |&rule: &usize| self.needs_whole_tree(&facts.rules[rule]);
        if !self.pipeline.is_reduced || !triggered.rules.iter().any(needs_whole_tree) {
            return Ok(triggered);
        }
        // The second parse counts the file again.
        self.stats.files_parsed -= 1;
        self.stats.files_reduced -= 1;
        let mut settings = self.settings;
        settings.needs_whole_tree = true;
        let hits = self.pipeline.find(self.code, cache, settings, self.stats)?;
        Ok(self.triggered_by(hits, prospects))
    }

    fn needs_whole_tree(&self, rule: &RuleFacts) -> bool {
        self.settings.needs_whole_tree || (self.wants_fixes && rule.has_fix) || !rule.is_local
    }

    fn triggered_by(&self, hits: Vec<Hit>, prospects: &FileProspects) -> TriggeredRules {
        let LanguageRules { program, patterns } = self.rules;
        let mut rules = prospects.unconditional_rules.clone();
        for (reading, _) in &hits {
            let pattern = &program.facts.patterns[patterns.owners[*reading]];
            for &rule in &pattern.triggered_rules {
                if prospects.applies[rule] {
                    rules.push(rule);
                }
            }
        }
        rules.sort_unstable();
        rules.dedup();
        TriggeredRules { hits, rules }
    }

    fn run_rules(&mut self, triggered: &TriggeredRules) -> Result<Vec<Violation<'r>>, SearchError> {
        let LanguageRules { program, patterns } = self.rules;
        let pipeline = &*self.pipeline;
        let code = self.code;
        let parsed = ParsedText::new(&pipeline.syntax, code);
        let bind_again =
            |reading, start, given| pipeline.bind_again(reading, start, given, &parsed);
        let file = ParsedFile {
            text: self.text,
            code,
            syntax: &pipeline.syntax,
            hits: &triggered.hits,
        };
        let mut evaluator = timed(&mut self.stats.binding, || {
            Evaluator::new(program, file, &bind_again)
        });

        let mut violations = Vec::new();
        for &rule in &triggered.rules {
            let id = &program.header(rule).id;
            let started = Instant::now();
            let found = evaluator.run(rule).map_err(|error| blame(id, error))?;
            let elapsed = started.elapsed();
            self.stats.judging += elapsed;
            if self.settings.counts_active_states {
                let name = format!("{id} ({})", patterns.language);
                let (time, count) = self.stats.by_rule.entry(name).or_default();
                *time += elapsed;
                *count += found.len();
            }
            violations.extend(found);
        }
        Ok(violations)
    }

    /// Drops the violations that comments suppress, and adds one for each comment that suppresses nothing.
    fn apply_suppressions(&self, set: &'r RuleSet, violations: &mut Vec<Violation<'r>>) {
        let mut suppressions = Suppressions::of(&self.pipeline.syntax.concrete, self.code);
        violations.retain(|violation| !suppressions.suppresses(violation));
        if let Some(rule) = set.unused_suppression() {
            violations.extend(suppressions.unused(rule, |id| set.accounts_for(id)));
        }
    }
}

fn blame(rule_id: &str, error: EvaluationError<SearchError>) -> SearchError {
    match error {
        EvaluationError::TooDeep => SearchError::RuleTooDeep(rule_id.to_owned()),
        EvaluationError::TooMuchWork => SearchError::RuleTooSlow(rule_id.to_owned()),
        EvaluationError::Pattern(error) => error,
    }
}

fn in_report_order(mut violations: Vec<Violation<'_>>) -> Vec<Violation<'_>> {
    violations.sort_by_key(|violation| {
        let span = violation.found.span;
        (span.start, Reverse(span.end), &violation.rule.id)
    });
    // A pattern counts once at each place. Nested nodes of a rule's kinds can have the same text too,
    // but each of those is a finding of its own.
    violations.dedup_by(|later, earlier| {
        later.found.reading.is_some()
            && later.found.span == earlier.found.span
            && later.rule.id == earlier.rule.id
    });
    violations
}
