//! Ruling out text that lacks too many of a pattern's words to hold a near match.
//!
//! Why nothing is lost: each use of a word that the text lacks takes an edit of its own, and a near
//! match has no more edits than its distance.

use memchr::memmem::Finder;

use crate::language::Lexicon;
use crate::pattern::{NearReading, NearWord};
use crate::tree::Span;

/// The test for all near readings of one language. A text passes if it may hold a match of any.
#[derive(Debug)]
pub struct NearFilter {
    readings: Vec<ReadingWords>,
}

#[derive(Debug)]
struct ReadingWords {
    words: Vec<WordFinder>,
    /// How many uses of the words a match may lack.
    distance: u32,
}

#[derive(Debug)]
struct WordFinder {
    finder: Finder<'static>,
    lexicon: &'static Lexicon,
    count: u32,
    may_be_imported: bool,
}

/// The same test for the parts of one text.
pub struct NearPartFilter {
    readings: Vec<ReadingPlaces>,
}

struct ReadingPlaces {
    words: Vec<WordPlaces>,
    distance: u32,
}

struct WordPlaces {
    count: u32,
    /// The offsets of the word in the text, in order.
    starts: Vec<u32>,
}

impl NearFilter {
    pub fn new(near: &[NearReading], lexicon: &'static Lexicon) -> Self {
        let mut readings = Vec::new();
        for reading in near {
            let words = reading.words.iter();
            readings.push(ReadingWords {
                words: words.map(|word| WordFinder::new(word, lexicon)).collect(),
                distance: reading.distance,
            });
        }
        Self { readings }
    }

    pub fn passes_file(&self, text: &[u8]) -> bool {
        self.readings.iter().any(|reading| reading.may_be_in(text))
    }

    /// Only the words at offsets that `is_code` accepts count.
    pub fn for_parts_of(&self, text: &[u8], is_code: impl Fn(u32) -> bool) -> NearPartFilter {
        let mut readings = Vec::new();
        for reading in &self.readings {
            readings.push(reading.places(text, &is_code));
        }
        NearPartFilter { readings }
    }
}

impl ReadingWords {
    fn may_be_in(&self, text: &[u8]) -> bool {
        let mut lacking = 0;
        for word in &self.words {
            lacking += word.lacking_in(text);
            if lacking > self.distance {
                return false;
            }
        }
        true
    }

    fn places(&self, text: &[u8], is_code: impl Fn(u32) -> bool) -> ReadingPlaces {
        let mut words = Vec::new();
        for word in &self.words {
            // The import that spells such a word may be outside the part.
            if word.may_be_imported {
                continue;
            }
            let starts = word.starts(text).map(|start| start as u32);
            words.push(WordPlaces {
                count: word.count,
                starts: starts.filter(|&start| is_code(start)).collect(),
            });
        }
        ReadingPlaces {
            words,
            distance: self.distance,
        }
    }
}

impl WordFinder {
    fn new(word: &NearWord, lexicon: &'static Lexicon) -> Self {
        Self {
            finder: Finder::new(&word.text).into_owned(),
            lexicon,
            count: word.count,
            may_be_imported: word.may_be_imported,
        }
    }

    fn starts(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let word = self.finder.needle();
        let starts = self.finder.find_iter(text);
        starts.filter(move |&start| self.lexicon.stands_at(word, text, start))
    }

    /// How many of the word's uses the text cannot have. One import serves all of them.
    fn lacking_in(&self, text: &[u8]) -> u32 {
        let mut starts = self.starts(text);
        if self.may_be_imported {
            let occurs = starts.next().is_some();
            return if occurs { 0 } else { self.count };
        }
        let found = starts.take(self.count as usize).count();
        self.count - found as u32
    }
}

impl NearPartFilter {
    pub fn passes(&self, part: Span) -> bool {
        let mut readings = self.readings.iter();
        readings.any(|reading| reading.may_be_in(part))
    }
}

impl ReadingPlaces {
    fn may_be_in(&self, part: Span) -> bool {
        let mut lacking = 0;
        for word in &self.words {
            let before_start = word.starts.partition_point(|&start| start < part.start);
            let before_end = word.starts.partition_point(|&start| start < part.end);
            let found = (before_end - before_start) as u32;
            lacking += word.count.saturating_sub(found);
        }
        lacking <= self.distance
    }
}
