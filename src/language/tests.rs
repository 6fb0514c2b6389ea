//! What must hold of all languages, and of the code outside their folders.

use std::path::Path;

use super::{Language, Lexeme};
use crate::source::Lines;
use crate::{Query, QueryOptions};

/// Plain words that are also kinds, each with a file in which it means something else.
const HOMONYMS: &[(&str, &str)] = &[];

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
