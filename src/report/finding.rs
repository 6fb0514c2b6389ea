//! What the formats are given to write.

use std::borrow::Cow;

use super::context::ContextLines;
use super::difference;
use super::painter::Painter;
use crate::pattern::Match;
use crate::rewrite::Edit;
use crate::rule::{Severity, Violation};
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

/// A match, with its rewrite and the rule that it violates, if it has them.
#[derive(Clone, Copy, Debug)]
pub struct Finding<'a> {
    pub found: &'a Match<'a>,
    pub edit: Option<&'a Edit>,
    /// The edits that the file's rewrite needs outside its matches, such as imports.
    pub additions: &'a [Edit],
    pub violation: Option<&'a Violation<'a>>,
}

impl<'a> Finding<'a> {
    /// The first finding with an edit gets all of a file's additions.
    pub fn take_additions(edit: Option<&Edit>, additions: &mut &'a [Edit]) -> &'a [Edit] {
        match edit {
            Some(_) => std::mem::take(additions),
            None => &[],
        }
    }
}

/// The findings of one file, with the options of the run that say how to show them.
pub struct FileReport<'a> {
    pub file: &'a SourceFile,
    pub lines: Lines<'a>,
    pub findings: &'a [Finding<'a>],
    pub context: ContextLines,
    pub painter: Painter,
    /// The patterns of a search.
    pub patterns: &'a [String],
    /// Whether the search is for near matches.
    pub is_near: bool,
}

/// A span, with the file that it is in.
#[derive(Clone, Copy)]
pub struct FileSpan<'a> {
    pub file: &'a SourceFile,
    pub lines: &'a Lines<'a>,
    pub span: Span,
}

/// What is said of a finding in the formats that want a rule for each.
pub struct Annotation<'a> {
    pub rule_id: Cow<'a, str>,
    pub severity: Severity,
    pub message: Cow<'a, str>,
}

impl<'a> FileReport<'a> {
    /// A search has no rule, so its pattern stands in for one.
    pub fn annotation(&self, finding: &Finding<'a>) -> Annotation<'a> {
        match finding.violation {
            Some(violation) => Annotation {
                rule_id: violation.rule.id.as_str().into(),
                severity: violation.rule.severity,
                message: violation.text().into(),
            },
            None => Annotation {
                rule_id: pattern_id(finding.found.pattern).into(),
                severity: Severity::Info,
                message: self.describe_match(finding.found).into(),
            },
        }
    }

    fn describe_match(&self, found: &Match<'_>) -> String {
        let pattern = &self.patterns[found.pattern];
        if found.distance() == 0 {
            return format!("Matches {pattern}");
        }
        let distance = difference::distance(found);
        let mut descriptions = Vec::new();
        for one in &found.differences {
            descriptions.push(difference::describe(found, one, self.lines.text()));
        }
        format!("{distance} from {pattern}: {}", descriptions.join("; "))
    }
}

/// The id of the rule that a search's pattern stands in for.
pub fn pattern_id(index: usize) -> String {
    format!("pattern-{index}")
}
