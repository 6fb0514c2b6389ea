//! Narrowing a relation down to the places of a rare word.
//!
//! Some holes of a relation's target lie within every node that passes it. If such a hole is bound
//! already, then the node holds equal code, and so every word of that code. It is therefore enough to
//! try the nodes around the places of any one of those words.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::lookup::FileLookup;
use crate::language::{Lexicon, Node};
use crate::pattern::Capture;
use crate::rule::ast_grep::predicate::PredicateId;
use crate::tree::{Label, Position, Sort, Span};

/// How many words of a capture are considered. Any one is sound, so a long capture need not be read
/// to its end.
const WORDS_PER_CAPTURE: usize = 16;

/// How many symbols of a capture are searched for strings.
const SYMBOLS_PER_CAPTURE: usize = 64;

#[derive(PartialEq, Eq, Hash)]
enum FileWord<'a> {
    /// In its plain spelling.
    Written(Cow<'a, str>),
    /// The value of a string, which can be written in many ways.
    StringValue(Label),
}

#[derive(Default)]
pub struct WordIndex<'a> {
    /// Where each word of the file stands. It is built when it is first needed.
    places: Option<FxHashMap<FileWord<'a>, Vec<Span>>>,
}

impl<'a> WordIndex<'a> {
    /// The places of the rarest word that a node must hold to pass `target`, if that word is rare.
    pub fn places_of_rare_word(
        &mut self,
        target: PredicateId,
        evidence: &Evidence<'_>,
        lookup: &FileLookup<'a, '_>,
    ) -> Option<Vec<Span>> {
        let required = required_words(target, evidence, lookup);
        let (first, others) = required.split_first()?;
        let index = self.places.get_or_insert_with(|| index_words(lookup));
        let mut rarest = index.get(first)?;
        for word in others {
            let places = index.get(word)?;
            if places.len() < rarest.len() {
                rarest = places;
            }
        }
        let is_rare = rarest.len() <= lookup.root().size().isqrt();
        is_rare.then(|| rarest.clone())
    }
}

fn required_words<'a>(
    target: PredicateId,
    evidence: &Evidence<'_>,
    lookup: &FileLookup<'a, '_>,
) -> Vec<FileWord<'a>> {
    let holes = &lookup.program.facts.of_predicate(target).inner_holes;
    let bound = || holes.iter().filter_map(|name| evidence.capture(name));
    let lexicon = lookup.root().language().lexicon();
    let mut words = Vec::new();
    for capture in bound() {
        if is_code(capture, lookup) {
            let written = lookup.tokens(capture).filter(|text| is_word(text, lexicon));
            let plain = written.map(|word| lexicon.plain_spelling(word));
            words.extend(plain.take(WORDS_PER_CAPTURE).map(FileWord::Written));
        }
    }
    for capture in bound() {
        if let Some(run) = &capture.run {
            add_strings(run, lookup, &mut words);
        }
    }
    words
}

fn add_strings(run: &Range<Position>, lookup: &FileLookup<'_, '_>, words: &mut Vec<FileWord<'_>>) {
    let symbols = &lookup.file.syntax.tree.symbols()[run.start.index()..run.end.index()];
    for symbol in symbols.iter().take(SYMBOLS_PER_CAPTURE) {
        if !symbol.is_bar() && symbol.label.sort() == Sort::Text {
            words.push(FileWord::StringValue(symbol.label));
        }
    }
}

/// Whether a capture is code, as opposed to a string, a part of one, or a comment.
fn is_code(capture: &Capture<'_>, lookup: &FileLookup<'_, '_>) -> bool {
    let Some(id) = capture.node else {
        return false;
    };
    let node = lookup.node(id);
    !node.is_string() && !node.is_trivia() && !node.parent().is_some_and(Node::is_string)
}

/// A token with a quote in it may be a string with a prefix, whose spelling is free.
fn is_word(text: &str, lexicon: &Lexicon) -> bool {
    text.starts_with(|c| lexicon.is_word_character(c)) && !text.contains(['"', '\''])
}

fn index_words<'a>(lookup: &FileLookup<'a, '_>) -> FxHashMap<FileWord<'a>, Vec<Span>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    let lexicon = lookup.root().language().lexicon();
    for leaf in lookup.root().subtree().filter(|node| node.is_leaf()) {
        let word = FileWord::Written(lexicon.plain_spelling(leaf.text(lookup.file.code)));
        index.entry(word).or_default().push(leaf.span());
    }
    let tree = &lookup.file.syntax.tree;
    for node in tree.nodes() {
        let label = tree.label(node);
        if label.sort() == Sort::Text {
            let word = FileWord::StringValue(label);
            index.entry(word).or_default().push(tree.span(node));
        }
    }
    index
}
