//! Rules of several languages, and built-in rules that are parsed on demand.

use std::path::Path;

use super::built_in::BUILT_IN;
use super::config::Config;
use super::error::Result;
use super::loader::RuleLoader;
use super::set::RuleSet;
use crate::engine::Engine;
use crate::language::Language::{self, Java, Python, Rust, Sample};
use crate::search::{CompiledRules, RuleScanner};
use crate::source::Source;

const JAVA_RULE: &str = "{id: no-old, language: java, rule: {pattern: old($X)}}";
const PYTHON_RULE: &str = "{id: no-old, language: python, rule: {pattern: old($X)}}";

fn loader(text: &str) -> RuleLoader {
    RuleLoader::parse(Path::new("rules.yml"), text).unwrap()
}

/// Adds a rule with a list of languages that YAML cannot give it.
fn add_for(languages: &[Language], text: &str, to: &mut RuleLoader) -> Result<()> {
    let mut rule = loader(text).rules.remove(0);
    rule.header.languages = languages.to_vec();
    to.add_rule(rule)
}

fn compiled(loader: RuleLoader, config: Config) -> CompiledRules {
    let rules = RuleSet::of_project(loader, &config);
    CompiledRules::new(config, rules, Engine::Auto).unwrap()
}

fn with_built_in_rules() -> Config {
    Config::none(Path::new("."))
}

fn config_of(text: &str) -> Config {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("arbo.yml");
    std::fs::write(&path, text).unwrap();
    Config::read(&path).unwrap()
}

fn ids_found(rules: &CompiledRules, language: Language, code: &str) -> Vec<String> {
    let source = Source::from_text(code.to_owned());
    let found = RuleScanner::new(rules).scan(language, &source, None, None);
    let violations = found.unwrap();
    violations.iter().map(|one| one.rule.id.clone()).collect()
}

#[test]
fn a_header_of_two_languages_runs_on_both() {
    let mut loader = RuleLoader::default();
    add_for(&[Rust, Java], JAVA_RULE, &mut loader).unwrap();
    let rules = compiled(loader, Config::default());

    assert!(rules.rules.wants(Rust) && rules.rules.wants(Java));
    assert!(!rules.rules.wants(Python));
    assert_eq!(rules.rules.headers().count(), 1);
    assert_eq!(ids_found(&rules, Rust, "fn f() { old(1); }"), ["no-old"]);
    let java = "class A { void f() { old(1); } }";
    assert_eq!(ids_found(&rules, Java, java), ["no-old"]);
    assert!(ids_found(&rules, Python, "old(1)").is_empty());
}

#[test]
fn ids_clash_in_any_shared_language() {
    let mut loader = loader(JAVA_RULE);
    add_for(&[Python, Sample], JAVA_RULE, &mut loader).unwrap();
    let error = add_for(&[Rust, Java], JAVA_RULE, &mut loader).unwrap_err();
    assert_eq!(error.message, "rules.yml has a Java rule `no-old` too");
}

#[test]
fn rules_and_utilities_serve_every_grammar_and_warn_once() {
    let mut loader = loader("{id: a, language: python, rule: {matches: no-old}, labels: {Y: {}}}");
    let utility = self::loader(PYTHON_RULE).rules.remove(0).document;
    loader.companions.add_utility(&utility).unwrap();
    let rules = compiled(loader, Config::default());

    assert_eq!(ids_found(&rules, Python, "old(1)"), ["a"]);
    assert_eq!(ids_found(&rules, Sample, "old(1)"), ["a"]);
    assert_eq!(rules.warnings().count(), 1);
}

#[test]
fn an_own_rule_replaces_a_built_in_one_only_in_its_languages() {
    let own = loader("{id: assert-tuple, language: sample, rule: {pattern: old($X)}}");
    let rules = compiled(own, with_built_in_rules());
    let code = "assert (ok, 'why')";
    assert_eq!(ids_found(&rules, Python, code), ["assert-tuple"]);
    assert!(ids_found(&rules, Sample, code).is_empty());
}

#[test]
fn built_in_rules_wait_for_a_file_of_their_language() {
    let config = config_of("severity: {no-old: error, unused-suppression: off}");
    let rules = compiled(loader(JAVA_RULE), config);
    assert!(!rules.rules.is_empty());
    assert_eq!(rules.rules.languages_parsed(), []);

    let code = "assert (ok, 'why')  # arbo-ignore: other";
    assert_eq!(ids_found(&rules, Python, code), ["assert-tuple"]);
    assert_eq!(rules.rules.languages_parsed(), [Python]);
}

#[test]
fn own_rules_are_checked_before_any_built_in_rule_is_parsed() {
    let config = with_built_in_rules();
    let rules = RuleSet::of_project(loader("{language: java, rule: {kind: blok}}"), &config);
    assert!(CompiledRules::new(config, rules, Engine::Auto).is_err());

    let amiss = loader("{language: java, rule: {kind: block}, labels: {Y: {}}}");
    let rules = compiled(amiss, with_built_in_rules());
    assert_eq!(rules.warnings().count(), 1);
    assert_eq!(rules.rules.languages_parsed(), []);
}

#[test]
fn a_severity_reaches_built_in_rules_that_are_parsed_later() {
    let config = config_of("severity: {self-assignment: off}");
    let rules = compiled(RuleLoader::default(), config);
    assert_eq!(rules.warnings().count(), 0);
    assert_eq!(rules.rules.languages_parsed(), [Rust]);
    assert!(ids_found(&rules, Python, "def f(x):\n    x = x\n").is_empty());
}

/// The set relies on all this when it passes over a file, or parses one after start-up.
#[test]
fn built_in_files_hold_what_their_table_says() {
    let mut all = RuleLoader::default();
    for file in BUILT_IN {
        let loader = loader(file.text);
        assert!(loader.companions.warnings().is_empty(), "{}", file.path);
        assert!(!loader.rules.is_empty(), "{}", file.path);
        let grammars: Vec<_> = file.language.grammars().collect();
        for rule in loader.rules {
            assert_eq!(rule.header.languages, grammars, "{}", rule.header.id);
            assert!(rule.header.is_on(), "{}", rule.header.id);
            all.add_rule(rule).unwrap();
        }
    }
}
