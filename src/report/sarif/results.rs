//! Findings and clones as SARIF results.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::objects::{SEPARATOR, SarifLocation, SarifMessage, SarifRegion, SarifResult, level};
use crate::report::finding::{FileReport, FileSpan, Finding};
use crate::report::uri::uri;
use crate::rewrite::Edit;
use crate::rule::Severity;
use crate::source::Lines;

pub fn write(report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let uri = uri(&report.file.path);
    let lines = &report.lines;
    let mut buffer = Vec::new();
    for (index, finding) in report.findings.iter().enumerate() {
        let annotation = report.annotation(finding);
        let result = SarifResult {
            rule_id: &annotation.rule_id,
            level: level(annotation.severity),
            message: SarifMessage::new(&annotation.message),
            locations: [SarifLocation::new(&uri, lines, finding.found.span)],
            related_locations: label_locations(&uri, lines, finding),
            fixes: finding
                .edit
                .map(|edit| fixes(&uri, lines, edit, finding.additions)),
        };
        buffer.clear();
        if index > 0 {
            buffer.extend_from_slice(SEPARATOR.as_bytes());
        }
        serde_json::to_writer(&mut buffer, &result)?;
        output.write_all(&buffer)?;
    }
    Ok(())
}

fn label_locations<'a>(
    uri: &'a str,
    lines: &Lines<'_>,
    finding: &Finding<'_>,
) -> Vec<SarifLocation<'a>> {
    let Some(violation) = finding.violation else {
        return Vec::new();
    };
    let mut locations = Vec::with_capacity(violation.labels.len());
    for (id, label) in violation.labels.iter().enumerate() {
        let location = SarifLocation::new(uri, lines, label.span);
        locations.push(location.related(id, label.message.as_deref()));
    }
    locations
}

/// A list of one fix, which makes one replacement in one file.
fn fixes(uri: &str, lines: &Lines<'_>, own: &Edit, additions: &[Edit]) -> Value {
    let mut replacements = Vec::new();
    for edit in std::iter::once(own).chain(additions) {
        replacements.push(json!({
            "deletedRegion": SarifRegion::of(lines, edit.span),
            "insertedContent": { "text": edit.text },
        }));
    }
    json!([{
        "artifactChanges": [{
            "artifactLocation": { "uri": uri },
            "replacements": replacements,
        }],
    }])
}

/// Writes one result at the first copy of some code, with the other copies as related locations.
pub fn write_copies<'a>(
    rule_id: &str,
    message: &str,
    copies: impl Iterator<Item = FileSpan<'a>> + Clone,
    output: &mut dyn Write,
) -> io::Result<()> {
    let uris: Vec<_> = copies.clone().map(|copy| uri(&copy.file.path)).collect();
    let mut locations = copies
        .zip(&uris)
        .map(|(copy, uri)| SarifLocation::new(uri, copy.lines, copy.span));
    let Some(first) = locations.next() else {
        return Ok(());
    };
    let related_locations = locations
        .enumerate()
        .map(|(id, location)| location.related(id, Some("Another copy.")))
        .collect();
    let result = SarifResult {
        rule_id,
        level: level(Severity::Info),
        message: SarifMessage::new(message),
        locations: [first],
        related_locations,
        fixes: None,
    };
    serde_json::to_writer(output, &result)?;
    Ok(())
}
