//! The JSON object for one match. Fields are written in the order in which they are declared.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use serde::Serialize;

use crate::pattern::Match;
use crate::report::difference;
use crate::report::finding::{FileReport, Finding};
use crate::report::text::window;
use crate::rule::{Violation, ViolationLabel};
use crate::source::{Lines, Place, SourceFile};
use crate::tree::Span;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct MatchRecord<'a> {
    #[serde(flatten)]
    node: NodeRecord<'a>,
    file: Cow<'a, str>,
    lines: &'a str,
    char_count: CharCount,
    #[serde(skip_serializing_if = "Option::is_none")]
    replacement: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replacement_offsets: Option<Range<usize>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_replacements: Vec<OtherReplacement<'a>>,
    language: &'static str,
    meta_variables: MetaVariables<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern_index: Option<usize>,
    #[serde(flatten)]
    near: Option<NearFields<'a>>,
    #[serde(flatten)]
    rule: Option<RuleFields<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct OtherReplacement<'a> {
    replacement: &'a str,
    replacement_offsets: Range<usize>,
}

impl<'a> MatchRecord<'a> {
    pub fn of(report: &FileReport<'a>, finding: &Finding<'a>) -> Self {
        let file = report.file;
        let found = finding.found;
        let shown = shown_lines(report, found.span);
        let mut record = Self {
            node: NodeRecord::of(report, found.span),
            file: file.path.to_string_lossy(),
            lines: shown.of(report.lines.text()),
            char_count: CharCount::of(&report.lines, shown, found.span),
            replacement: None,
            replacement_offsets: None,
            other_replacements: Vec::new(),
            language: file.language.name(),
            meta_variables: MetaVariables::of(report, finding),
            pattern_index: None,
            near: None,
            rule: None,
        };
        if let Some(edit) = finding.edit {
            record.replacement = Some(&edit.text);
            record.replacement_offsets = Some(file.source.stored_range(edit.span));
        }
        for edit in finding.additions {
            record.other_replacements.push(OtherReplacement {
                replacement: &edit.text,
                replacement_offsets: file.source.stored_range(edit.span),
            });
        }
        if report.is_near {
            record.near = Some(NearFields::of(report, found));
        }
        match finding.violation {
            Some(violation) => record.rule = Some(RuleFields::of(report, violation)),
            None => record.pattern_index = Some(found.pattern),
        }
        record
    }
}

/// The lines of a match and their context. A long line is cut short, and then the context beyond
/// it is left out too.
fn shown_lines(report: &FileReport<'_>, span: Span) -> Span {
    let lines = &report.lines;
    let (first, last) = lines.around(span);
    let (first_of_context, last_of_context) = report.context.around(lines, span);

    let first_line = lines.span(first);
    let mut start = window(lines.text(), first_line, span).start;
    if start == first_line.start {
        start = lines.span(first_of_context).start;
    }

    let last_line = lines.span(last);
    let mut end = window(lines.text(), last_line, span).end;
    if end == last_line.end {
        end = lines.span(last_of_context).end;
    }

    Span {
        start,
        end: end.max(span.end),
    }
}

#[derive(Serialize)]
struct NodeRecord<'a> {
    text: &'a str,
    range: RangeRecord,
}

impl<'a> NodeRecord<'a> {
    fn of(report: &FileReport<'a>, span: Span) -> Self {
        Self {
            text: span.of(report.lines.text()),
            range: RangeRecord::of(report.file, &report.lines, span),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RangeRecord {
    /// Offsets into the file as it is stored, whatever its encoding.
    byte_offset: Range<usize>,
    start: Place,
    end: Place,
}

impl RangeRecord {
    pub fn of(file: &SourceFile, lines: &Lines<'_>, span: Span) -> Self {
        Self {
            byte_offset: file.source.stored_range(span),
            start: lines.place(span.start),
            end: lines.place(span.end),
        }
    }
}

/// How many characters of the shown lines stand before and after the match.
#[derive(Serialize)]
struct CharCount {
    leading: usize,
    trailing: usize,
}

impl CharCount {
    fn of(lines: &Lines<'_>, shown: Span, matched: Span) -> Self {
        let before = Span {
            start: shown.start,
            end: matched.start,
        };
        let after = Span {
            start: matched.end,
            end: shown.end,
        };
        Self {
            leading: lines.characters(before),
            trailing: lines.characters(after),
        }
    }
}

/// The captures of a match and the results of a rule's transformations, by name.
#[derive(Default, Serialize)]
struct MetaVariables<'a> {
    single: BTreeMap<&'a str, NodeRecord<'a>>,
    multi: BTreeMap<&'a str, Vec<NodeRecord<'a>>>,
    transformed: BTreeMap<&'a str, &'a str>,
}

impl<'a> MetaVariables<'a> {
    fn of(report: &FileReport<'a>, finding: &Finding<'a>) -> Self {
        let node = |span| NodeRecord::of(report, span);
        let mut variables = Self::default();
        for capture in finding.found.named_captures() {
            if capture.is_many {
                let nodes = capture.nodes.iter().copied().map(node).collect();
                variables.multi.insert(capture.name, nodes);
            } else if let Some(span) = capture.span {
                variables.single.insert(capture.name, node(span));
            }
        }
        if let Some(violation) = finding.violation {
            for (name, text) in &violation.texts {
                variables.transformed.insert(name, text);
            }
        }
        variables
    }
}

/// The fields that only a search for near matches has.
#[derive(Serialize)]
struct NearFields<'a> {
    distance: u32,
    edits: Vec<DifferenceRecord<'a>>,
}

#[derive(Serialize)]
struct DifferenceRecord<'a> {
    kind: &'static str,
    cost: u32,
    #[serde(flatten)]
    node: NodeRecord<'a>,
    pattern: &'a str,
    message: String,
}

impl<'a> NearFields<'a> {
    fn of(report: &FileReport<'a>, found: &Match<'a>) -> Self {
        let mut edits = Vec::with_capacity(found.differences.len());
        for one in &found.differences {
            edits.push(DifferenceRecord {
                kind: difference::name(one),
                cost: one.cost,
                node: NodeRecord::of(report, one.span),
                pattern: difference::stated(found, one),
                message: difference::describe(found, one, report.lines.text()),
            });
        }
        Self {
            distance: found.distance(),
            edits,
        }
    }
}

/// The fields that only a scan has.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RuleFields<'a> {
    rule_id: &'a str,
    severity: &'static str,
    note: Option<&'a str>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    metadata: Option<&'a serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<LabelRecord<'a>>,
}

impl<'a> RuleFields<'a> {
    fn of(report: &FileReport<'a>, violation: &'a Violation<'a>) -> Self {
        let rule = violation.rule;
        let labels = violation
            .labels
            .iter()
            .map(|label| LabelRecord::of(report, label))
            .collect();
        Self {
            rule_id: &rule.id,
            severity: rule.severity.name(),
            note: rule.note.as_deref(),
            message: &violation.message,
            url: rule.url.as_deref(),
            metadata: rule.metadata.as_ref(),
            labels,
        }
    }
}

#[derive(Serialize)]
struct LabelRecord<'a> {
    #[serde(flatten)]
    node: NodeRecord<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    style: &'static str,
}

impl<'a> LabelRecord<'a> {
    fn of(report: &FileReport<'a>, label: &'a ViolationLabel) -> Self {
        // A relation may label a whole class once for each of its members, so long text is cut.
        let text = report.lines.text();
        let shown = window(text, label.span, Span::empty_at(label.span.start));
        let node = NodeRecord {
            text: shown.of(text),
            range: RangeRecord::of(report.file, &report.lines, label.span),
        };
        let style = if label.is_primary {
            "primary"
        } else {
            "secondary"
        };
        Self {
            node,
            message: label.message.as_deref(),
            style,
        }
    }
}
