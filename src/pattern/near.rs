//! Readings that are prepared for near matching.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::error::PatternError;
use super::punctuation::{is_separator, separator};
use super::reading::{Guard, Reading};
use super::requirement::needs_no_import;
use crate::engine::approximate::{Prepared, Tolerance};
use crate::language::Language;
use crate::tree::{Alphabet, Sort};

/// Each word costs a pass over a file, so only the longest are kept.
const WORD_LIMIT: usize = 32;

/// A reading, with its tolerance.
#[derive(Debug)]
pub struct NearReading {
    pub prepared: Prepared,
    /// The most that the edits of a match may cost.
    pub distance: u32,
    /// The longest come first. Each use of a word that a match lacks takes an edit of its own.
    pub words: Vec<NearWord>,
}

/// A name, literal, keyword or operator of the snippet.
#[derive(Debug)]
pub struct NearWord {
    pub text: String,
    /// How often the snippet uses it.
    pub count: u32,
    /// Whether it may be written once, in an import, for all its uses.
    pub may_be_imported: bool,
}

impl NearReading {
    pub fn new(
        reading: &Reading,
        language: Language,
        alphabet: &Alphabet,
        tolerance: Tolerance,
    ) -> Result<Self, PatternError> {
        let stated = reading.stated_nodes.iter().map(|node| node.term);
        let prepared = Prepared::new(&reading.pattern, stated, tolerance, separator(alphabet))
            .ok_or_else(|| PatternError::too_deep_for_near(&reading.snippet))?;
        Ok(Self {
            prepared,
            distance: tolerance.distance,
            words: words(reading, language, alphabet),
        })
    }
}

fn words(reading: &Reading, language: Language, alphabet: &Alphabet) -> Vec<NearWord> {
    let mut texts = Vec::new();
    for node in &reading.stated_nodes {
        if node.is_hole || !matches!(node.label.sort(), Sort::Word | Sort::Token) {
            continue;
        }
        let text = alphabet.text(node.label);
        if is_written_in_every_match(text, language) {
            texts.push(text);
        }
    }
    texts.sort_by_key(|&text| (Reverse(text.len()), text));

    let mut words = Vec::new();
    for uses in texts.chunk_by(|one, other| one == other).take(WORD_LIMIT) {
        words.push(NearWord {
            text: uses[0].to_owned(),
            count: uses.len() as u32,
            may_be_imported: is_in_qualified_name(uses[0], reading),
        });
    }
    words
}

/// Whether code that has this leaf must have its text too, byte for byte.
fn is_written_in_every_match(text: &str, language: Language) -> bool {
    let names = &language.profile().names;
    !text.is_empty()
        && !language.lexicon().is_escapable_character(text)
        && !is_separator(text)
        && !text.contains(char::is_whitespace)
        && !needs_no_import(text, names)
        && names.joiner.as_deref() != Some(text)
}

fn is_in_qualified_name(text: &str, reading: &Reading) -> bool {
    let paths = reading.guards.iter().filter_map(Guard::imported_path);
    paths.flatten().any(|segment| segment == text)
}

impl Reading {
    /// How many edits would undo all that the snippet says: one for each node, and one for each
    /// repetition of a hole.
    pub fn substance(&self) -> u32 {
        let mut edits = 0;
        let mut seen_holes = FxHashSet::default();
        for node in &self.stated_nodes {
            if !node.is_hole && node.label.sort() != Sort::Text {
                edits += 1;
            }
            if let Some(hole) = self.pattern[node.term].hole()
                && !seen_holes.insert(hole)
            {
                edits += 1;
            }
        }
        edits
    }

    /// Refuses a distance at which nothing of the snippet need remain.
    pub fn check_distance(&self, distance: u32) -> Result<(), PatternError> {
        let greatest = self.substance().saturating_sub(1);
        if distance > greatest {
            let snippet = &self.snippet;
            return Err(PatternError::distance_too_great(
                snippet, distance, greatest,
            ));
        }
        Ok(())
    }
}
