//! Checking replacements where they stand, within a bound on the work for one file.

use super::checker::Checker;
use super::parsed::ParsedText;
use super::surroundings::{FileAbridger, Surroundings};
use crate::limit::REWRITE_BYTES;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// On top of the fixed limit, a file may cost as much as parsing it this many times.
const PARSES_PER_FILE: usize = 64;

pub struct LocalChecker<'a> {
    pub file: &'a OriginalFile<'a>,
    checker: &'a mut Checker,
    abridger: FileAbridger,
    /// Nested matches are checked again with each one around them, so the total needs a bound.
    bytes_left: usize,
}

impl<'a> LocalChecker<'a> {
    pub fn new(file: &'a OriginalFile<'a>, checker: &'a mut Checker) -> Self {
        Self {
            file,
            checker,
            abridger: FileAbridger::default(),
            bytes_left: REWRITE_BYTES.get() + PARSES_PER_FILE * file.code.len(),
        }
    }

    pub fn surroundings(&mut self, edit: Span) -> Surroundings {
        self.abridger.surroundings(self.file, edit)
    }

    /// Parses the text in its surroundings, and counts what a compiler would refuse.
    pub fn faults(&mut self, around: &Surroundings, text: &str) -> Result<usize, Refusal> {
        self.spend(around.length_with(text))?;
        Ok(self.checker.faults(&[&around.before, text, &around.after]))
    }

    /// The text that was checked last, with its surroundings.
    pub fn latest(&self) -> &ParsedText {
        self.checker.latest()
    }

    /// Counts as much work as parsing this many bytes.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        if self.bytes_left == 0 {
            return Err(Refusal::TooMuchWork);
        }
        Ok(())
    }
}
