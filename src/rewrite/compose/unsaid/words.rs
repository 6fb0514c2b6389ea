//! Comparing pieces of code whatever their white space.

use crate::language::Lexicon;
use crate::rewrite::text::{BracketDepth, BracketKinds};

/// The words of a text, and each other character by itself. White space is left out.
pub fn words<'t>(text: &'t str, lexicon: &Lexicon) -> Vec<&'t str> {
    let ends_word = |c| !lexicon.is_word_character(c);
    let mut words = Vec::new();
    for piece in text.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        let punctuation = piece[word.len()..].trim();
        if !word.is_empty() {
            words.push(word);
        }
        if !punctuation.is_empty() {
            words.push(punctuation);
        }
    }
    words
}

/// Whether one of the results of [`words`] is a word, and not punctuation.
pub fn is_word(word: &str, lexicon: &Lexicon) -> bool {
    word.starts_with(|c| lexicon.is_word_character(c))
}

/// The name that ends the code outside parentheses. For `a.b().c()` that is `c`.
pub fn callee<'t>(words: &[&'t str], lexicon: &Lexicon) -> Option<&'t str> {
    let mut depth = BracketDepth::backward(BracketKinds::ROUND);
    for &word in words.iter().rev() {
        if depth.pass(word) == 0 && word != "(" {
            return is_word(word, lexicon).then_some(word);
        }
    }
    None
}
