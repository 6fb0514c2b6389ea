//! The rules of one run.
//!
//! The user's rules are loaded at once. A file of built-in rules is parsed when something first asks
//! for its rules, so that start-up does not grow with the number of languages. A method that takes a
//! language parses only that language's files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::ast_grep::{self, RuleProgram};
use super::built_in::{BUILT_IN, BuiltInFile};
use super::config::Config;
use super::definition::RuleDefinition;
use super::error::{Result, RuleError};
use super::example::RuleExamples;
use super::header::Header;
use super::loader::RuleLoader;
use super::severity::{Severity, SeverityOverride};
use super::suppression::{UNUSED_SUPPRESSION, unused_suppression_rule};
use crate::language::Language;

#[derive(Debug)]
pub struct RuleSet {
    own: Vec<RuleDefinition>,
    built_in: Vec<BuiltInRules>,
    companions: ast_grep::Companions,
    severities: Vec<SeverityOverride>,
    unused_suppression: Header,
    /// Whether the user chose some of the project's rules, so that others may exist.
    is_partial: bool,
    pub warnings: Vec<RuleError>,
}

/// A built-in file, and its rules once it is parsed.
#[derive(Debug)]
struct BuiltInRules {
    file: &'static BuiltInFile,
    rules: OnceLock<Vec<RuleDefinition>>,
}

/// Making a set.
impl RuleSet {
    /// The rules at `paths`, or if there are none, those of the configuration.
    pub fn load(config: &Config, paths: &[PathBuf]) -> Result<Self> {
        if !paths.is_empty() {
            let loader = RuleLoader::read(paths, &config.util_dirs)?;
            return Ok(Self::chosen(loader, config));
        }
        let loader = RuleLoader::read(&config.rule_dirs, &config.util_dirs)?;
        Ok(Self::of_project(loader, config))
    }

    pub fn from_text(config: &Config, text: &str) -> Result<Self> {
        let loader = RuleLoader::parse(Path::new("rule"), text)?;
        Ok(Self::chosen(loader, config))
    }

    /// Only the loader's rules, which the user chose in place of the project's.
    fn chosen(loader: RuleLoader, config: &Config) -> Self {
        let mut set = Self::new(loader, config);
        set.is_partial = config.file.is_some();
        set
    }

    /// The loader's rules as all that the project has, with the built-in ones if it wants them.
    pub(super) fn of_project(loader: RuleLoader, config: &Config) -> Self {
        let mut set = Self::new(loader, config);
        if config.has_builtin_rules {
            for file in BUILT_IN {
                let rules = OnceLock::new();
                set.built_in.push(BuiltInRules { file, rules });
            }
        }
        for entry in &config.severities {
            let id = entry.id.as_str();
            if id != UNUSED_SUPPRESSION && !set.ids().any(|known| known == id) {
                let warning = entry.id.unknown("rule", set.ids());
                set.warnings.push(warning);
            }
        }
        set
    }

    fn new(loader: RuleLoader, config: &Config) -> Self {
        let mut own = loader.rules;
        for rule in &mut own {
            rule.header.override_severity(&config.severities);
        }
        let mut unused_suppression = unused_suppression_rule();
        unused_suppression.override_severity(&config.severities);
        Self {
            own,
            built_in: Vec::new(),
            warnings: loader.companions.warnings(),
            companions: loader.companions,
            severities: config.severities.clone(),
            unused_suppression,
            is_partial: false,
        }
    }

    /// Keeps the rules whose id `keeps` accepts. This parses every built-in file.
    pub fn retain(&mut self, keeps: impl Fn(&str) -> bool) {
        for built_in in &self.built_in {
            self.parsed(built_in);
        }
        for built_in in &mut self.built_in {
            if let Some(rules) = built_in.rules.get_mut() {
                rules.retain(|rule| keeps(&rule.header.id));
            }
        }
        self.own.retain(|rule| keeps(&rule.header.id));
        if !keeps(UNUSED_SUPPRESSION) {
            self.unused_suppression.severity = Severity::Off;
        }
        self.is_partial = true;
    }

    fn parsed<'s>(&self, built_in: &'s BuiltInRules) -> &'s [RuleDefinition] {
        built_in.rules.get_or_init(|| self.parse(built_in.file))
    }

    fn parse(&self, file: &BuiltInFile) -> Vec<RuleDefinition> {
        let loader = RuleLoader::parse(Path::new(file.path), file.text);
        let mut rules = loader.expect("the built-in rules are tested").rules;
        for rule in &mut rules {
            let header = &mut rule.header;
            header.override_severity(&self.severities);
            // In its own languages, a rule of the user's replaces the built-in one of the same id.
            for own in &self.own {
                if own.header.id == header.id {
                    header.languages.retain(|&other| !own.header.is_for(other));
                }
            }
        }
        rules.retain(|rule| !rule.header.languages.is_empty());
        rules
    }

    #[cfg(test)]
    pub(super) fn languages_parsed(&self) -> Vec<Language> {
        let parsed = self.built_in.iter().filter(|one| one.rules.get().is_some());
        let mut languages: Vec<_> = parsed.map(|one| one.file.language).collect();
        languages.dedup();
        languages
    }
}

/// The rules of all languages. Going through them parses every built-in file.
impl RuleSet {
    /// Every rule, the user's first. Those that are off count too.
    fn definitions(&self) -> impl Iterator<Item = &RuleDefinition> {
        let built_in = self.built_in.iter().flat_map(|file| self.parsed(file));
        self.own.iter().chain(built_in)
    }

    fn ids(&self) -> impl Iterator<Item = &str> {
        self.definitions().map(|rule| rule.header.id.as_str())
    }

    /// The rules that are not off.
    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        let headers = self.definitions().map(|rule| &rule.header);
        headers.filter(|header| header.is_on())
    }

    /// Each rule with its examples.
    pub fn examples(&self, config: &Config) -> Result<Vec<RuleExamples<'_>>> {
        let rules: Vec<_> = self.definitions().collect();
        let tests = ast_grep::TestDocuments::read(&self.companions, &config.test_dirs)?;
        if !self.is_partial {
            tests.check_ids(&rules, &self.companions)?;
        }
        let mut all = Vec::new();
        for rule in rules {
            all.push(RuleExamples {
                rule: &rule.header,
                examples: tests.examples_of(rule)?,
            });
        }
        Ok(all)
    }
}

/// Questions that need no built-in file, or only those of one language.
impl RuleSet {
    /// Whether no rule is on.
    pub fn is_empty(&self) -> bool {
        // Every built-in rule is on, unless a filter or the configuration says otherwise.
        let turns_off = |entry: &SeverityOverride| {
            entry.severity == Severity::Off && entry.id.as_str() != UNUSED_SUPPRESSION
        };
        let may_be_off = self.is_partial || self.severities.iter().any(turns_off);
        if !self.built_in.is_empty() && !may_be_off {
            return false;
        }
        self.headers().next().is_none()
    }

    /// Whether a run of these rules shows all that a rule with this id finds. It does not if the user
    /// chose some rules, and that one is not among them.
    pub fn accounts_for(&self, id: &str) -> bool {
        !self.is_partial || self.headers().any(|header| header.id == id)
    }

    /// The rule that reports unused suppressions, unless it is off.
    pub fn unused_suppression(&self) -> Option<&Header> {
        Some(&self.unused_suppression).filter(|rule| rule.is_on())
    }

    /// Whether the user wrote rules for a language, be they on or off.
    pub fn has_own_rules(&self, language: Language) -> bool {
        self.own.iter().any(|rule| rule.header.is_for(language))
    }

    pub fn has_built_in_rules(&self, language: Language) -> bool {
        self.built_in_for(language).next().is_some()
    }

    /// Whether any rule judges the files of a language.
    pub fn wants(&self, language: Language) -> bool {
        self.running_on(language).next().is_some()
    }

    /// Whether a rule of this language asks for the paths of files.
    pub fn has_globs(&self, language: Language) -> bool {
        let mut rules = self.running_on(language);
        rules.any(|rule| rule.header.has_globs())
    }

    pub fn compile(&self, language: Language) -> Result<RuleProgram> {
        ast_grep::compile(language, self.running_on(language), &self.companions)
    }

    /// Compiles only the user's rules, to find their faults, and gives the warnings.
    pub fn check_own(&self, language: Language) -> Result<Vec<RuleError>> {
        let rules = self.own.iter().filter(|rule| runs_on(rule, language));
        let program = ast_grep::compile(language, rules, &self.companions)?;
        Ok(program.warnings)
    }

    fn built_in_for(&self, language: Language) -> impl Iterator<Item = &BuiltInRules> {
        let all = self.built_in.iter();
        all.filter(move |built_in| built_in.file.language.includes(language))
    }

    fn running_on(&self, language: Language) -> impl Iterator<Item = &RuleDefinition> {
        let files = self.built_in_for(language);
        let built_in = files.flat_map(|file| self.parsed(file));
        let rules = self.own.iter().chain(built_in);
        rules.filter(move |rule| runs_on(rule, language))
    }
}

fn runs_on(rule: &RuleDefinition, language: Language) -> bool {
    rule.header.is_on() && rule.header.is_for(language)
}
