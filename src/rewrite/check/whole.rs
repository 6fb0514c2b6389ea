//! Checking a file with all its edits made. Edits that are right by themselves can clash, as two
//! that give one call the same keyword.

use super::checker::Checker;
use super::leniency::Leniency;
use super::tree_faults::TreeFaults;
use crate::language::StrictReport;
use crate::rewrite::edit::Edit;
use crate::rewrite::refusal::SyntaxFault;
use crate::rewrite::text::OriginalFile;
use crate::source::Source;

pub struct FileChecker<'a> {
    file: &'a OriginalFile<'a>,
    checker: &'a mut Checker,
    old_report: Option<StrictReport>,
    old_faults: Option<TreeFaults>,
}

impl<'a> FileChecker<'a> {
    pub fn new(file: &'a OriginalFile<'a>, checker: &'a mut Checker) -> Self {
        Self {
            file,
            checker,
            old_report: None,
            old_faults: None,
        }
    }

    /// The index of an edit that breaks the file together with those before it. All the edits
    /// together must break it.
    pub fn find_culprit(&mut self, edits: &[Edit]) -> usize {
        let mut harmless = 0;
        let mut harmful = edits.len();
        while harmless + 1 < harmful {
            let middle = harmless.midpoint(harmful);
            if self.new_fault(&edits[..middle]).is_some() {
                harmful = middle;
            } else {
                harmless = middle;
            }
        }
        harmless
    }

    /// A fault that the edits add. They must be in order.
    pub fn new_fault(&mut self, edits: &[Edit]) -> Option<SyntaxFault> {
        if edits.is_empty() {
            return None;
        }
        let old_code = self.file.code;
        let result = Source::from_text(with_edits(self.file.text, edits));
        let code = result.code();
        if let Some(report) = self.checker.strict_report(&code) {
            if report.is_clean() {
                return None;
            }
            let read_old = || self.checker.strict_report(old_code).unwrap_or_default();
            let old = self.old_report.get_or_insert_with(read_old);
            if let Some(fault) = Leniency::None.new_fault(&report, old) {
                return Some(fault);
            }
        }
        let faults = self.checker.tree_faults(&code);
        if faults.is_clean() {
            return None;
        }
        let read_old = || self.checker.tree_faults(old_code);
        let old = self.old_faults.get_or_insert_with(read_old);
        faults.beyond(old, &Leniency::None)
    }
}

fn with_edits(text: &str, edits: &[Edit]) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for edit in edits {
        result.push_str(&text[copied..edit.span.start as usize]);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    result + &text[copied..]
}
