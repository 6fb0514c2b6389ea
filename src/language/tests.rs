//! What must hold of all languages, and of the code outside their folders.

use std::path::Path;

use super::{Language, Lexeme};
use crate::source::Lines;
use crate::{Query, QueryOptions, Rules};

/// Plain words that are also kinds, each with a file in which it means something else.
const HOMONYMS: &[(&str, &str)] = &[
    ("ERROR", "src/language/labels.rs"),
    ("false", "src/rule/yaml/value.rs"),
    ("none", "src/cli/args/values.rs"),
    ("none", "src/cli/commands/test.rs"),
    ("none", "src/cli/stats.rs"),
    ("parameter", "src/pattern/difference.rs"),
    ("pattern", "src/cli/args/commands.rs"),
    ("pattern", "src/cli/patterns.rs"),
    ("pattern", "src/rule/ast_grep/compile/objects.rs"),
    ("pattern", "src/rule/yaml/value.rs"),
    ("string", "src/language/labels.rs"),
    ("true", "src/rule/yaml/value.rs"),
];

fn is_in_a_language_folder(path: &str) -> bool {
    let is_in = |language: &Language| {
        let folder = format!("src/language/{}/", language.name().to_lowercase());
        path.starts_with(&folder)
    };
    Language::ALL.iter().any(is_in)
}

fn is_kind(word: &str) -> bool {
    let mut languages = Language::ALL.iter();
    languages.any(|language| language.kinds().any(|kind| kind == word))
}

#[test]
fn only_a_language_folder_names_a_kind() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let options = QueryOptions {
        language: Some(Language::Rust),
        ..QueryOptions::default()
    };
    let strings = Query::new(["\"$S\""], options).unwrap();
    let mut named = Vec::new();
    let mut inside_folders = 0;
    strings.search_paths([root.join("src")], |file| {
        let file = file.unwrap();
        let path = file.path().strip_prefix(root).unwrap().to_str().unwrap();
        for found in file.matches() {
            let range = found.capture("S").unwrap().remove(0);
            let word = &file.text()[range.clone()];
            if !is_kind(word) || path.contains("/tests") || HOMONYMS.contains(&(word, path)) {
                continue;
            }
            if is_in_a_language_folder(path) {
                inside_folders += 1;
            } else {
                let line = Lines::of(file.text()).line_at(range.start as u32) + 1;
                named.push(format!("{path}:{line}: {word}"));
            }
        }
        std::ops::ControlFlow::Continue(())
    });
    assert!(inside_folders > 100, "the search finds too few strings");
    assert!(
        named.is_empty(),
        "ask for a role or call the dialect:\n{}",
        named.join("\n")
    );
}

#[test]
fn the_list_of_languages_is_in_the_order_of_their_numbers() {
    for (index, &language) in Language::ALL.iter().enumerate() {
        assert_eq!(language as usize, index);
    }
}

#[test]
fn a_lexeme_ends_where_its_language_says() {
    use Language::{Java, Python, Rust};
    // The lexeme begins at `«` and ends at `»`.
    let cases = [
        (Java, "«/* /* */» */", Lexeme::Comment),
        (Java, "«/*/ */» x", Lexeme::Comment),
        (Java, "«\"\"\"\n \" \\\"\"\" \"\"\"» \"", Lexeme::String),
        (Java, "«'\"'» \"", Lexeme::Other),
        (Rust, "«/* /* */ */» */", Lexeme::Comment),
        (Rust, "«// a */»\n", Lexeme::Comment),
        (Rust, "br##«\"a\\\"#\"##» \"", Lexeme::String),
        (Rust, "«\"a\n\\\"\"» \"", Lexeme::String),
        (Rust, "&«'»a str, '", Lexeme::Other),
        (Rust, "«'é'» '", Lexeme::Other),
        (Python, "r«'a\\''» '", Lexeme::String),
        (Python, "rF«'{{{a}'» '", Lexeme::Interpolated),
        (Python, "«# '»\n'", Lexeme::Comment),
    ];
    for (language, marked, lexeme) in cases {
        let start = marked.find('«').unwrap();
        let end = marked.find('»').unwrap() - '«'.len_utf8();
        let code = marked.replace(['«', '»'], "");
        let found = language.lexicon().lexeme_at(code.as_bytes(), start);
        assert_eq!(found.ok(), Some((lexeme, end)), "{marked}");
    }
}

/// The name of each file that matches, with the text of each match.
fn search_folder(files: &[(&str, &str)], pattern: &str, only: Language) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let options = QueryOptions {
        language: Some(only),
        ..QueryOptions::default()
    };
    let mut places = Vec::new();
    let query = Query::new([pattern], options).unwrap();
    query.search_paths([folder.path()], |file| {
        let Ok(file) = file else {
            return std::ops::ControlFlow::Continue(());
        };
        let name = file.path().file_name().unwrap().display();
        for found in file.matches() {
            places.push(format!("{name}: {}", &file.text()[found.range()]));
        }
        std::ops::ControlFlow::Continue(())
    });
    places
}

#[test]
fn a_language_includes_its_further_grammars() {
    let files = [("a.py", "f(1)"), ("b.sample", "f(2)"), ("c.rs", "f(3)")];
    let all = search_folder(&files, "f($X)", Language::Python);
    assert_eq!(all, ["a.py: f(1)", "b.sample: f(2)"]);
    let further = search_folder(&files, "f($X)", Language::Sample);
    assert_eq!(further, ["b.sample: f(2)"]);
}

#[test]
fn a_rule_runs_in_every_grammar_of_its_language() {
    let rules = Rules::from_yaml("{language: python, rule: {pattern: f($X)}}").unwrap();
    for language in [Language::Python, Language::Sample] {
        assert_eq!(rules.scan(language, "f(1)", None).unwrap().len(), 1);
    }
}

#[test]
fn only_the_stretches_of_a_file_are_code_and_an_error_stays_in_its_own() {
    let cells = "f(0) isn't code «f(1)» é\r\n«s = '''» and «\nf(2)  # '''\n» f(3)";
    let places = search_folder(&[("a.cells", cells)], "f($X)", Language::Python);
    assert_eq!(places, ["a.cells: f(1)", "a.cells: f(2)"]);
}

#[test]
fn an_import_in_one_stretch_holds_in_the_next() {
    let cells = "«from os import getcwd» and then «getcwd()»";
    let places = search_folder(&[("a.cells", cells)], "os.getcwd()", Language::Python);
    assert_eq!(places, ["a.cells: getcwd()"]);
}
