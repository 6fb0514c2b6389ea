//! Trying texts in one place of a file.

use super::local::LocalChecker;
use super::surroundings::Surroundings;
use super::tree_faults::TreeFaults;
use crate::language::StrictReport;
use crate::rewrite::refusal::{Refusal, SyntaxFault};
use crate::tree::Span;

/// The place of an edit. What is wrong with the old code there is found out only once new code has
/// a fault, which is rare.
pub struct Site {
    span: Span,
    pub around: Surroundings,
    old_faults: Option<TreeFaults>,
    old_reading: Option<OldReading>,
}

/// What the strict parser makes of the old code.
struct OldReading {
    report: StrictReport,
    /// If the report has errors, which may hide new ones: less of the surroundings, without any.
    flawless_part: Option<Surroundings>,
}

impl Site {
    pub fn new(span: Span, around: Surroundings) -> Self {
        Self {
            span,
            around,
            old_faults: None,
            old_reading: None,
        }
    }

    /// A fault that `text` has and the old code lacks. If there is none, the checker's latest tree
    /// is that of `text` in its surroundings.
    pub fn new_fault(
        &mut self,
        checker: &mut LocalChecker<'_>,
        text: &str,
    ) -> Result<Option<SyntaxFault>, Refusal> {
        if let Some(fault) = self.new_strict_fault(checker, text)? {
            return Ok(Some(fault));
        }
        let faults = checker.tree_faults(&self.around, text)?;
        if faults.is_clean() {
            return Ok(None);
        }
        if self.old_faults.is_none() {
            let old = self.span.of(checker.file.code);
            self.old_faults = Some(checker.tree_faults(&self.around, old)?);
            // The tree of the old text has just replaced that of the new one.
            checker.tree_faults(&self.around, text)?;
        }
        Ok(self
            .old_faults
            .as_ref()
            .and_then(|old| faults.beyond(old, checker.leniency_for_tree())))
    }

    fn new_strict_fault(
        &mut self,
        checker: &mut LocalChecker<'_>,
        text: &str,
    ) -> Result<Option<SyntaxFault>, Refusal> {
        let report = checker.strict_report(&self.around, text)?;
        if report.is_clean() {
            return Ok(None);
        }
        let old = match self.old_reading.take() {
            Some(known) => known,
            None => self.read_old(checker)?,
        };
        let old = self.old_reading.insert(old);
        if let Some(fault) = checker.leniency.new_fault(&report, &old.report) {
            return Ok(Some(fault));
        }
        let Some(part) = &old.flawless_part else {
            return Ok(None);
        };
        let errors = checker.strict_report(part, text)?.errors;
        Ok(errors.into_iter().next().map(SyntaxFault::Grammar))
    }

    fn read_old(&self, checker: &mut LocalChecker<'_>) -> Result<OldReading, Refusal> {
        let old = self.span.of(checker.file.code);
        let mut reading = OldReading {
            report: checker.strict_report(&self.around, old)?,
            flawless_part: None,
        };
        if reading.report.errors.is_empty() {
            return Ok(reading);
        }
        for part in Surroundings::within_statement(checker.file, self.span) {
            if checker.strict_report(&part, old)?.errors.is_empty() {
                reading.flawless_part = Some(part);
                break;
            }
        }
        Ok(reading)
    }
}
