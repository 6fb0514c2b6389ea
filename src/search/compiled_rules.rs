//! A project's configuration and rules, with one automaton for each language.

use std::sync::OnceLock;

use super::compiled::{CompiledPatterns, PatternRole};
use crate::engine::Engine;
use crate::language::Language;
use crate::rule::{Config, RuleError, RuleFacts, RuleProgram, RuleSet};

/// All that a scan needs to know of its rules. Threads share it, and whichever first meets a file of
/// some language compiles that language's rules.
#[derive(Debug)]
pub struct CompiledRules {
    pub config: Config,
    pub rules: RuleSet,
    engine: Engine,
    /// There is one slot for each language, in the order of `Language::ALL`.
    slots: Vec<LanguageSlot>,
}

/// One language's rules, ready to run.
#[derive(Debug)]
pub struct LanguageRules {
    pub program: RuleProgram,
    pub patterns: CompiledPatterns,
}

#[derive(Debug, Default)]
struct LanguageSlot {
    compiled: OnceLock<Result<LanguageRules, RuleError>>,
    /// The warnings from checking the user's rules. They stand in until all rules are compiled.
    early_warnings: Vec<RuleError>,
}

impl LanguageSlot {
    fn ready(&self) -> Option<&LanguageRules> {
        self.compiled.get()?.as_ref().ok()
    }

    fn warnings(&self) -> &[RuleError] {
        match self.ready() {
            Some(rules) => &rules.program.warnings,
            None => &self.early_warnings,
        }
    }
}

impl CompiledRules {
    /// Checks the user's rules now, so that their faults show before any file is read.
    pub fn new(config: Config, rules: RuleSet, engine: Engine) -> Result<Self, RuleError> {
        let mut slots = Vec::new();
        slots.resize_with(Language::ALL.len(), LanguageSlot::default);
        let mut compiled = Self {
            config,
            rules,
            engine,
            slots,
        };
        for &language in Language::ALL {
            if compiled.rules.has_own_rules(language) {
                compiled.check_own_rules(language)?;
            }
        }
        Ok(compiled)
    }

    /// The rules that a configuration names.
    pub fn of_project(config: Config) -> Result<Self, RuleError> {
        let rules = RuleSet::load(&config, &[])?;
        Self::new(config, rules, Engine::Auto)
    }

    /// If a language has only the user's rules, the check is their one compilation. Otherwise they
    /// are compiled again with the built-in ones, once a file needs those.
    fn check_own_rules(&mut self, language: Language) -> Result<(), RuleError> {
        if self.rules.has_built_in_rules(language) {
            self.slots[language as usize].early_warnings = self.rules.check_own(language)?;
        } else {
            self.for_language(language).map_err(RuleError::clone)?;
        }
        Ok(())
    }

    pub fn for_language(&self, language: Language) -> Result<&LanguageRules, &RuleError> {
        let compiled = &self.slots[language as usize].compiled;
        compiled.get_or_init(|| self.compile(language)).as_ref()
    }

    fn compile(&self, language: Language) -> Result<LanguageRules, RuleError> {
        let program = self.rules.compile(language)?;
        let role = |pattern: usize| {
            let usage = &program.facts.patterns[pattern];
            PatternRole {
                is_trigger: usage.is_trigger(),
                shares_captures: usage.shares_captures,
            }
        };
        let patterns = CompiledPatterns::new(program.readings.clone(), self.engine, role);
        Ok(LanguageRules { program, patterns })
    }

    /// A language's patterns, unless some rule can match without any of them doing so.
    pub fn triggers(&self, language: Language) -> Option<&CompiledPatterns> {
        let LanguageRules { program, patterns } = self.for_language(language).ok()?;
        let all_need_patterns = program.facts.rules.iter().all(RuleFacts::needs_pattern);
        all_need_patterns.then_some(patterns)
    }

    /// The patterns of the languages that have been compiled so far.
    pub fn compiled_so_far(&self) -> impl Iterator<Item = &CompiledPatterns> + Clone {
        let ready = self.slots.iter().filter_map(LanguageSlot::ready);
        ready.map(|rules| &rules.patterns)
    }

    /// What is amiss in the configuration and the rules, but does not keep them from running.
    pub fn warnings(&self) -> impl Iterator<Item = &RuleError> {
        let mut from_compiling: Vec<&RuleError> = Vec::new();
        for slot in &self.slots {
            // A rule of several languages is compiled for each, but its faults are told once.
            let earlier_count = from_compiling.len();
            for warning in slot.warnings() {
                let earlier = &from_compiling[..earlier_count];
                if !earlier.iter().any(|told| warning.repeats(told)) {
                    from_compiling.push(warning);
                }
            }
        }
        let from_loading = self.config.warnings.iter().chain(&self.rules.warnings);
        from_loading.chain(from_compiling)
    }
}
