//! Trees and patterns from strings, with one letter for each label.

use std::str::SplitWhitespace;
use std::sync::LazyLock;

use crate::engine::covers::covers;
use crate::engine::fragments::Piece;
use crate::tree::{Alphabet, HoleId, Label, LinearTree, Sort, Term, TreePattern};

/// `a` to `s` are kinds, `t` is a token, and `u` to `z` are words.
pub fn alphabet(letters: impl Iterator<Item = char>) -> Alphabet {
    let mut alphabet = Alphabet::default();
    for letter in letters {
        alphabet.intern(sort(letter), &letter.to_string());
    }
    alphabet
}

fn sort(letter: char) -> Sort {
    match letter {
        ..'t' => Sort::Kind,
        't' => Sort::Token,
        _ => Sort::Word,
    }
}

pub fn label(letter: char) -> Label {
    static LETTERS: LazyLock<Alphabet> = LazyLock::new(|| alphabet('a'..='z'));
    LETTERS.find(sort(letter), &letter.to_string()).unwrap()
}

/// The characters that count. Spaces are only for the reader.
pub fn symbols(notation: &str) -> impl Iterator<Item = char> {
    notation.chars().filter(|&symbol| symbol != ' ')
}

/// A tree from prefix bar notation, with `|` for the bar.
pub fn tree(notation: &str) -> LinearTree {
    let mut tree = LinearTree::default();
    for (offset, symbol) in (0..).zip(symbols(notation)) {
        match symbol {
            '|' => tree.close(offset),
            letter => tree.open(label(letter), offset),
        }
    }
    tree
}

/// A pattern from the same notation. `+` is a hole for one subtree, `*` is one for any run, and `X`
/// is a repeated one.
pub fn pattern(notation: &str) -> TreePattern {
    let mut pattern = TreePattern::new(vec![true]);
    // Each open node's label, with its children so far.
    let mut open = Vec::new();
    for symbol in symbols(notation) {
        let term = match symbol {
            '+' => Term::One(None),
            '*' => Term::Many(None),
            'X' => Term::One(Some(HoleId(0))),
            '|' => {
                let (label, children) = open.pop().unwrap();
                Term::Node { label, children }
            }
            letter => {
                open.push((label(letter), Vec::new()));
                continue;
            }
        };
        let term = pattern.add(term);
        if let Some((_, siblings)) = open.last_mut() {
            siblings.push(term);
        }
    }
    pattern
}

pub fn patterns_from(notations: &[impl AsRef<str>]) -> Vec<TreePattern> {
    notations.iter().map(|one| pattern(one.as_ref())).collect()
}

/// The pieces of a pattern that has a fixed shape as a whole.
pub fn pieces(notation: &str) -> Vec<Piece> {
    let fragment = covers(&pattern(notation)).remove(0).remove(0);
    assert_eq!(fragment.depth, 0, "{notation}");
    fragment.pieces
}

/// Translates the papers' ranked prefix notation into that of `tree` and `pattern`. Their leaves
/// `a0` and `b0` become words, which is what an index looks up.
pub fn ranked(notation: &str) -> String {
    let mut symbols = notation.split_whitespace();
    let whole = ranked_subtree(&mut symbols);
    assert_eq!(symbols.next(), None, "{notation} is more than one tree");
    whole
}

fn ranked_subtree(symbols: &mut SplitWhitespace<'_>) -> String {
    match symbols.next().unwrap() {
        "S" => "+".to_owned(),
        "X" => "X".to_owned(),
        "a0" => "u|".to_owned(),
        "b0" => "v|".to_owned(),
        symbol => {
            let (letter, rank) = symbol.split_at(1);
            let mut text = letter.to_owned();
            for _ in 0..rank.parse::<usize>().unwrap() {
                text += &ranked_subtree(symbols);
            }
            text + "|"
        }
    }
}
