//! A program that uses the whole public library of release 0.1.0. It must compile and pass as it is.

use std::collections::HashSet;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use arbogrep::{
    FileError, FileMatches, Finding, Language, LeftAlone, Match, PatternError, Query, QueryOptions,
    Replacement, Rewritten, RuleError, Rules, SearchError, Searcher, Severity, UnknownLanguage,
    trees,
};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/0.1.0/project");

fn is_shared<T: Debug + Send + Sync>() {}
fn is_value<T: Clone + Debug + Send + Sync>() {}
fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_default<T: Default>() {}
fn is_plain<T: Copy + Eq>() {}
fn is_ordered<T: Copy + Ord>() {}
fn is_name<T: Hash + Display + FromStr<Err = UnknownLanguage>>() {}

// The compiler checks this function.
const _: fn() = || {
    is_shared::<Query>();
    is_shared::<Rules>();
    is_shared::<Replacement<'_>>();
    is_shared::<FileMatches<'_>>();
    is_shared::<trees::Matcher>();

    is_value::<Language>();
    is_value::<Severity>();
    is_value::<QueryOptions>();
    is_value::<Match<'_>>();
    is_value::<Finding>();
    is_value::<Rewritten>();
    is_value::<LeftAlone>();
    is_value::<PatternError>();
    is_value::<RuleError>();
    is_value::<SearchError>();
    is_value::<UnknownLanguage>();
    is_value::<trees::Tree>();
    is_value::<trees::Pattern>();
    is_value::<trees::Match>();

    is_default::<QueryOptions>();
    is_default::<trees::Tree>();
    is_default::<trees::Pattern>();
    is_plain::<trees::Error>();
    is_ordered::<Language>();
    is_ordered::<Severity>();
    is_name::<Language>();

    is_error::<FileError>();
    is_error::<PatternError>();
    is_error::<RuleError>();
    is_error::<SearchError>();
    is_error::<UnknownLanguage>();
    is_error::<trees::Error>();
};

/// The compiler checks these functions. A lifetime that is named shows what a result may outlive.
#[expect(dead_code, reason = "they are never called")]
#[expect(
    clippy::type_complexity,
    reason = "each signature is written out whole"
)]
mod signatures {
    use super::*;

    fn of_names() {
        let _: &'static [Language] = Language::ALL;
        let _: fn(Language) -> &'static str = Language::name;
        let _: fn(&Path) -> Option<Language> = Language::from_path;
        let _: fn(Severity) -> &'static str = Severity::name;
    }

    fn of_queries(options: QueryOptions) {
        let _: &Option<Language> = &options.language;
        let _: &bool = &options.exact;
        let _: &Option<String> = &options.kind;
        let _: fn([&'static str; 1], QueryOptions) -> Result<Query, PatternError> = Query::new;
        let _: fn(Vec<String>, QueryOptions) -> Result<Query, PatternError> = Query::new;
    }

    fn of_searching<'q>(query: &'q Query) {
        let _: fn(&'q Query) -> Searcher<'q> = Searcher::new;
        let _: fn(&mut Searcher<'q>, Language, &str) -> Result<Vec<Match<'q>>, SearchError> =
            Searcher::search;
        let _: fn(&Match<'q>) -> usize = Match::pattern_index;
        let _: fn(&Match<'q>) -> Range<usize> = Match::range;
        let _: fn(&Match<'q>, &str) -> Option<Vec<Range<usize>>> = Match::capture;

        let visit = |_: Result<FileMatches<'q>, FileError>| ControlFlow::Break(());
        let (): () = query.search_paths(Vec::<PathBuf>::new(), visit);
        let _: for<'f> fn(&'f FileMatches<'q>) -> &'f Path = FileMatches::path;
        let _: fn(&FileMatches<'q>) -> Language = FileMatches::language;
        let _: for<'f> fn(&'f FileMatches<'q>) -> &'f str = FileMatches::text;
        let _: for<'f> fn(&'f FileMatches<'q>) -> &'f [Match<'q>] = FileMatches::matches;
    }

    fn of_rewriting<'q>(_: &'q Query) {
        let _: fn(&'q Query, &str) -> Result<Replacement<'q>, PatternError> = Replacement::new;
        let _: fn(&Replacement<'q>, Language, &str) -> Result<Rewritten, SearchError> =
            Replacement::apply;
        let _: fn(&Rewritten) -> &str = Rewritten::text;
        let _: fn(&Rewritten) -> &[LeftAlone] = Rewritten::left_alone;
        let _: fn(&LeftAlone) -> Range<usize> = LeftAlone::range;
        let _: fn(&LeftAlone) -> &str = LeftAlone::reason;
    }

    fn of_rules(rules: &Rules) {
        let _: fn(&'static Path) -> Result<Rules, RuleError> = Rules::of_folder;
        let _: fn(String) -> Result<Rules, RuleError> = Rules::of_folder;
        let _: fn(&'static str) -> Result<Rules, RuleError> = Rules::from_path;
        let _: fn(PathBuf) -> Result<Rules, RuleError> = Rules::from_path;
        let _: fn(&str) -> Result<Rules, RuleError> = Rules::from_yaml;
        let _: Option<&RuleError> = rules.warnings().next();
        let _: fn(&Rules, Language, &str, Option<&Path>) -> Result<Vec<Finding>, SearchError> =
            Rules::scan;
        let _: fn(&Rules, Language, &str, Option<&Path>) -> Result<Rewritten, SearchError> =
            Rules::fix;
        let _: fn(&Finding) -> &str = Finding::rule_id;
        let _: fn(&Finding) -> Severity = Finding::severity;
        let _: fn(&Finding) -> &str = Finding::message;
        let _: fn(&Finding) -> Range<usize> = Finding::range;
    }

    fn of_errors() {
        let _: fn(&PatternError) -> &str = PatternError::pattern;
        let _: fn(&PatternError) -> Range<usize> = PatternError::range;
        let _: fn(&PatternError) -> &str = PatternError::help;
        let _: fn(&RuleError) -> Option<(&Path, usize)> = RuleError::place;
        let _: fn(&RuleError) -> &str = RuleError::help;
        let _: fn(&FileError) -> &Path = FileError::path;
        let _: fn(&FileError) -> bool = FileError::is_warning;
        let _: SearchError = SearchError::Parse;
        let _: SearchError = SearchError::TooLarge;
        let _: SearchError = SearchError::MacrosTooDeep;
        let _: fn(usize) -> SearchError = SearchError::TooMuchWork;
        let _: fn(String) -> SearchError = SearchError::RuleTooDeep;
        let _: fn(String) -> SearchError = SearchError::RuleTooSlow;
        let _: fn(usize) -> trees::Error = trees::Error::TooMuchWork;
    }

    fn of_trees<'p>(_: &'p trees::Pattern) {
        use trees::{Error, Match, Matcher, Pattern, Tree};

        let _: fn() -> Tree = Tree::new;
        let _: for<'t> fn(&'t mut Tree, &str) -> &'t mut Tree = Tree::open;
        let _: for<'t> fn(&'t mut Tree, &str) -> &'t mut Tree = Tree::leaf;
        let _: fn(&mut Tree) -> &mut Tree = Tree::close;
        let _: fn() -> Pattern = Pattern::new;
        let _: for<'t> fn(&'t mut Pattern, &str) -> &'t mut Pattern = Pattern::open;
        let _: for<'t> fn(&'t mut Pattern, &str) -> &'t mut Pattern = Pattern::leaf;
        let _: for<'t> fn(&'t mut Pattern, &str) -> &'t mut Pattern = Pattern::hole;
        let _: for<'t> fn(&'t mut Pattern, &str) -> &'t mut Pattern = Pattern::run;
        let _: fn(&mut Pattern) -> &mut Pattern = Pattern::close;
        let _: fn(Vec<&'p Pattern>) -> Result<Matcher, Error> = Matcher::new;
        let _: fn(&Matcher, &Tree) -> Result<Vec<Match>, Error> = Matcher::find;
        let _: fn(&Match) -> usize = Match::pattern_index;
        let _: fn(&Match) -> usize = Match::node;
        let _: for<'m> fn(&'m Match, &str) -> Option<&'m [usize]> = Match::capture;
    }
}

#[test]
fn languages() {
    let known = [Language::Rust, Language::Java, Language::Python];
    assert!(known.iter().all(|one| Language::ALL.contains(one)));
    assert_eq!(known.map(Language::name), ["Rust", "Java", "Python"]);
    assert_eq!(Language::from_path(Path::new("a.rs")), Some(Language::Rust));
    assert_eq!("py".parse::<Language>().unwrap().to_string(), "Python");
    assert_eq!(Language::from_path(Path::new("a.unheard-of")), None);
    let error: UnknownLanguage = "no language".parse::<Language>().unwrap_err();
    assert!(error.to_string().contains("no language"));
    assert!(known.is_sorted());
    assert_eq!(HashSet::from(known).len(), known.len());
}

#[test]
fn searching_a_text() {
    let mut options = QueryOptions::default();
    assert_eq!(options.language, None);
    assert!(!options.exact);
    assert_eq!(options.kind, None);
    options.language = Some(Language::Python);
    options.exact = true;
    options.kind = Some("call".to_owned());
    let query = Query::new(["g()", "f($A, $$$B)"], options).unwrap();
    let mut searcher = Searcher::new(&query);
    let matches: Vec<Match<'_>> = searcher.search(Language::Python, "f(1, 2, 3)").unwrap();
    assert_eq!(matches[0].pattern_index(), 1);
    assert_eq!(matches[0].range(), 0..10);
    assert_eq!(matches[0].capture("B"), Some(vec![5..6, 8..9]));
    assert_eq!(matches[0].capture("C"), None);
}

#[test]
fn errors_of_patterns_and_searches() {
    let error: PatternError = Query::new(["f($X, $$$X)"], QueryOptions::default()).unwrap_err();
    assert_eq!(&error.pattern()[error.range()], "$$$X");
    assert!(!error.help().is_empty());

    let query = Query::new(["g($X)"], QueryOptions::default()).unwrap();
    let deep = format!("{}g(1){};", "m!(1 + ".repeat(200), ")".repeat(200));
    let reason = match Searcher::new(&query).search(Language::Rust, &deep) {
        Err(SearchError::MacrosTooDeep) => "macros",
        Err(SearchError::Parse | SearchError::TooLarge | SearchError::TooMuchWork(0..)) => "text",
        Err(SearchError::RuleTooDeep(id) | SearchError::RuleTooSlow(id)) => id.leak(),
        _ => "none",
    };
    assert_eq!(reason, "macros");
}

#[test]
fn searching_paths() {
    let query = Query::new(["trace($X)"], QueryOptions::default()).unwrap();
    let mut seen = Vec::new();
    query.search_paths([PROJECT, "missing.py"], |file| {
        seen.push(match file {
            Ok(file) => {
                assert!(file.path().ends_with("src/steps.rs"));
                let first = &file.text()[file.matches()[0].range()];
                format!("{}: {first}", file.language())
            }
            Err(error) => format!("{}: {}", error.path().display(), error.is_warning()),
        });
        ControlFlow::Continue(())
    });
    seen.sort();
    assert_eq!(seen, ["Rust: trace(\"start\")", "missing.py: false"]);
}

#[test]
fn a_search_of_paths_ends_when_the_visitor_breaks() {
    let query = Query::new(["$F($$$)"], QueryOptions::default()).unwrap();
    let mut visits = 0;
    query.search_paths([PROJECT], |_| {
        visits += 1;
        ControlFlow::Break(())
    });
    assert_eq!(visits, 1);
}

#[test]
fn rewriting() {
    let query = Query::new(["f($X)"], QueryOptions::default()).unwrap();
    let apply = |template| -> Rewritten {
        let replacement = Replacement::new(&query, template).unwrap();
        replacement.apply(Language::Python, "y = f(a + 1)").unwrap()
    };
    assert_eq!(apply("$X * 2").text(), "y = (a + 1) * 2");
    let refused = apply("$X +");
    let left: &LeftAlone = &refused.left_alone()[0];
    assert_eq!(left.range(), 4..12);
    assert!(!left.reason().is_empty());
    assert_eq!(refused.text(), "y = f(a + 1)");

    let error: PatternError = Replacement::new(&query, "g($Y)").unwrap_err();
    assert_eq!(&error.pattern()[error.range()], "$Y");
}

#[test]
fn rules() {
    let code = "def f(): fetch('a')";
    let path = Path::new(PROJECT).join("src/a.py");
    let rules = Rules::of_folder(PROJECT).unwrap();
    assert_eq!(rules.warnings().count(), 0);
    let findings: Vec<Finding> = rules.scan(Language::Python, code, Some(&path)).unwrap();
    assert_eq!(findings[0].rule_id(), "old-fetch");
    assert_eq!(findings[0].severity(), Severity::Warning);
    assert_eq!(findings[0].message(), "Use `load` for 'a'.");
    assert_eq!(findings[0].range(), 9..19);
    let fixed = rules.fix(Language::Python, code, None).unwrap();
    assert_eq!(fixed.text(), "def f(): load('a')");

    assert!(Rules::from_path(Path::new(PROJECT).join("rules/java.yml")).is_ok());
    let error: RuleError = Rules::from_yaml("language: java\nrule: {kind: blok}").unwrap_err();
    assert_eq!(error.place().map(|(_, line)| line), Some(2));
    assert!(error.help().contains("block"));

    use Severity::{Error, Hint, Info, Off, Warning};
    let severities = [Off, Hint, Info, Warning, Error];
    assert!(severities.is_sorted());
    let names = ["off", "hint", "info", "warning", "error"];
    assert_eq!(severities.map(Severity::name), names);
}

#[test]
fn an_unknown_key_of_a_rule_is_a_warning() {
    let yaml = "language: python\nunheardOf: 1\nrule: {pattern: f()}";
    let rules = Rules::from_yaml(yaml).unwrap();
    assert_eq!(rules.warnings().count(), 1);
    assert_eq!(rules.scan(Language::Python, "f()", None).unwrap().len(), 1);
}

#[test]
fn trees_of_ones_own() {
    let mut tree = trees::Tree::new();
    tree.open("sum").leaf("a").leaf("a").leaf("b").close();
    let mut pattern = trees::Pattern::new();
    pattern.open("sum").leaf("a").hole("X").run("REST").close();
    let matcher = trees::Matcher::new([&pattern]).unwrap();
    let found: &trees::Match = &matcher.find(&tree).unwrap()[0];
    assert_eq!((found.pattern_index(), found.node()), (0, 0));
    assert_eq!(found.capture("REST"), Some(&[3][..]));

    let error = matcher.find(&trees::Tree::default()).unwrap_err();
    assert_eq!(error, trees::Error::Malformed);
    assert_ne!(error, trees::Error::TooMuchWork(0));
}
