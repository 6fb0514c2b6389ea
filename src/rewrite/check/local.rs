//! Checking replacements where they stand, within a bound on the work for one file.

use super::checker::Checker;
use super::leniency::Leniency;
use super::parsed::ParsedText;
use super::surroundings::{FileAbridger, Surroundings};
use super::tree_faults::TreeFaults;
use crate::language::StrictReport;
use crate::limit::REWRITE_BYTES;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// On top of the fixed limit, a file may cost as much as parsing it this many times.
const PARSES_PER_FILE: usize = 64;

/// A strict parser reads about this many bytes while tree-sitter reads one.
const STRICT_BYTES_PER_BYTE_PARSED: usize = 4;

pub struct LocalChecker<'a> {
    pub file: &'a OriginalFile<'a>,
    checker: &'a mut Checker,
    abridger: FileAbridger,
    /// What the checks let pass for now.
    pub leniency: Leniency,
    /// Nested matches are checked again with each one around them, so the total needs a bound.
    bytes_left: usize,
}

impl<'a> LocalChecker<'a> {
    pub fn new(file: &'a OriginalFile<'a>, checker: &'a mut Checker) -> Self {
        Self {
            file,
            checker,
            abridger: FileAbridger::default(),
            leniency: Leniency::None,
            bytes_left: REWRITE_BYTES.get() + PARSES_PER_FILE * file.code.len(),
        }
    }

    pub fn surroundings(&mut self, edit: Span) -> Surroundings {
        self.abridger.surroundings(self.file, edit)
    }

    /// Parses the text in its surroundings with tree-sitter.
    pub fn tree_faults(
        &mut self,
        around: &Surroundings,
        text: &str,
    ) -> Result<TreeFaults, Refusal> {
        self.spend(around.length_with(text))?;
        let mut faults = self.checker.tree_faults(&around.with(text));
        if !faults.is_of_unparsed_text() {
            let span = around.span_of(0..text.len());
            faults.errors += self.checker.count_faulty_macro_arguments(span);
        }
        Ok(faults)
    }

    /// Where a strict parser judges the whole file, nothing looks at the dialect's rules again.
    pub fn leniency_for_tree(&self) -> &Leniency {
        if self.checker.has_strict_parser() {
            &Leniency::None
        } else {
            &self.leniency
        }
    }

    /// The report is clean if no strict parser can read the text.
    pub fn strict_report(
        &mut self,
        around: &Surroundings,
        text: &str,
    ) -> Result<StrictReport, Refusal> {
        if !self.checker.has_strict_parser() {
            return Ok(StrictReport::default());
        }
        self.spend(around.length_with(text) / STRICT_BYTES_PER_BYTE_PARSED)?;
        let report = self.checker.strict_report(&around.with(text));
        Ok(report.unwrap_or_default())
    }

    /// The text that tree-sitter parsed last, with its surroundings.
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
