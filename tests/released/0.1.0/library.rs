//! A program that uses the whole public library of release 0.1.0. It must compile and pass as it is.

use std::error::Error;
use std::fmt::Debug;
use std::ops::ControlFlow;
use std::path::Path;

use arbogrep::{
    FileError, FileMatches, Finding, Language, LeftAlone, Match, PatternError, Query, QueryOptions,
    Replacement, Rewritten, RuleError, Rules, SearchError, Searcher, Severity, UnknownLanguage,
    trees,
};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/0.1.0/project");

fn is_shared<T: Debug + Send + Sync>() {}
fn is_value<T: Clone + Debug + Send + Sync>() {}
fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_ordered<T: Copy + Ord>() {}

// The compiler checks this function.
const _: fn() = || {
    is_shared::<(
        Query,
        Rules,
        Replacement<'_>,
        FileMatches<'_>,
        trees::Matcher,
    )>();
    is_value::<(QueryOptions, Match<'_>, Finding, Rewritten, LeftAlone)>();
    is_value::<(
        PatternError,
        SearchError,
        trees::Tree,
        trees::Pattern,
        trees::Match,
    )>();
    is_ordered::<(Language, Severity)>();
    is_error::<FileError>();
    is_error::<PatternError>();
    is_error::<RuleError>();
    is_error::<SearchError>();
    is_error::<UnknownLanguage>();
    is_error::<trees::Error>();
};

#[test]
fn languages() {
    let known = [Language::Rust, Language::Java, Language::Python];
    assert!(known.iter().all(|one| Language::ALL.contains(one)));
    assert_eq!(known.map(Language::name), ["Rust", "Java", "Python"]);
    assert_eq!(Language::from_path(Path::new("a.rs")), Some(Language::Rust));
    assert_eq!("py".parse::<Language>().unwrap().to_string(), "Python");
    assert!("no language".parse::<Language>().is_err());
}

#[test]
fn searching_a_text() {
    let mut options = QueryOptions::default();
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
