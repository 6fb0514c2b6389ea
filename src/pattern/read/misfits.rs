//! Remembering where snippets do not parse. Large sets of patterns differ mostly in their names,
//! and failing to parse is slow.

use rustc_hash::FxHashMap;

use crate::language::Language;
use crate::language::profile::Context;

/// A snippet with one name for all the names of its functions and receivers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Skeleton(String);

impl Skeleton {
    pub fn of(snippet: &str, language: Language) -> Self {
        let lexicon = language.lexicon();
        let ends_word = |c| !lexicon.is_word_character(c);
        let mut skeleton = String::new();
        for piece in snippet.split_inclusive(ends_word) {
            let word = piece.trim_end_matches(ends_word);
            let after = &piece[word.len()..];
            if after.starts_with(['(', '.']) && is_ordinary_name(word, language) {
                skeleton.push_str("name");
            } else {
                skeleton.push_str(word);
            }
            skeleton.push_str(after);
        }
        Self(skeleton)
    }
}

/// Whether the parser treats the word like any other name. The name of a hole has no lower case.
fn is_ordinary_name(word: &str, language: Language) -> bool {
    word.is_ascii()
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.contains(|c: char| c.is_ascii_lowercase())
        && !language.is_keyword(word)
}

/// By skeleton, the texts of the contexts in which it does not parse with bare names for its holes.
#[derive(Default)]
pub struct Misfits(FxHashMap<Skeleton, Vec<&'static str>>);

impl Misfits {
    pub fn contains(&self, skeleton: &Skeleton, context: &Context) -> bool {
        let contexts = self.0.get(skeleton);
        contexts.is_some_and(|texts| texts.contains(&context.text.as_str()))
    }

    pub fn insert(&mut self, skeleton: &Skeleton, context: &'static Context) {
        let contexts = self.0.entry(skeleton.clone()).or_default();
        contexts.push(&context.text);
    }
}
