//! SARIF 2.1.0. The rules are known beforehand, so the results can stream.

use std::io::{self, Write};
use std::path::{Component, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde::Serialize;
use serde_json::{Value, json};

use super::{Finding, Frame, Reporter};
use crate::rewrite::Edit;
use crate::rule::{Header, Severity};
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

const CLOSING: &str = "\n]}]}\n";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Result<'a> {
    rule_id: &'a str,
    level: &'static str,
    message: Text,
    locations: [Location<'a>; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_locations: Vec<Location<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fixes: Option<Value>,
}

#[derive(Serialize)]
struct Text {
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<usize>,
    physical_location: Physical<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Text>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Physical<'a> {
    artifact_location: Artifact<'a>,
    region: Region,
}

#[derive(Serialize)]
struct Artifact<'a> {
    uri: &'a str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: usize,
    start_column: usize,
    end_line: usize,
    end_column: usize,
}

impl Region {
    fn of(lines: &Lines<'_>, span: Span) -> Self {
        let (start, end) = (lines.place(span.start), lines.place(span.end));
        Self {
            start_line: start.line + 1,
            start_column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }
}

impl<'a> Location<'a> {
    fn new(uri: &'a str, region: Region, id: Option<usize>, message: Option<&str>) -> Self {
        Self {
            id,
            physical_location: Physical {
                artifact_location: Artifact { uri },
                region,
            },
            message: message.map(text),
        }
    }
}

/// In a message, `[text](target)` would be a link.
fn text(message: &str) -> Text {
    Text {
        text: if message.contains("](") {
            message
                .replace('\\', "\\\\")
                .replace('[', "\\[")
                .replace(']', "\\]")
        } else {
            message.to_owned()
        },
    }
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    }
}

pub fn described(id: &str, description: &str) -> Value {
    json!({ "id": id, "shortDescription": text(description) })
}

fn described_rule(rule: &Header) -> Value {
    let mut described = described(
        &rule.id,
        if rule.message.is_empty() {
            &rule.id
        } else {
            &rule.message
        },
    );
    described["defaultConfiguration"] = json!({ "level": level(rule.severity) });
    if let Some(note) = &rule.note {
        described["help"] = json!(text(note));
    }
    if let Some(url) = rule.link() {
        described["helpUri"] = json!(url);
    }
    if let Some(metadata) = &rule.metadata {
        described["properties"] = json!({ "metadata": metadata });
    }
    described
}

pub fn frame(reporter: &Reporter) -> Frame {
    let patterns = reporter
        .patterns
        .iter()
        .enumerate()
        .map(|(index, pattern)| described(&format!("pattern-{index}"), pattern));
    frame_for(
        reporter
            .rules
            .iter()
            .map(described_rule)
            .chain(patterns)
            .collect(),
    )
}

pub fn frame_for(rules: Vec<Value>) -> Frame {
    let tool = json!({ "driver": { "name": "arbo", "version": env!("CARGO_PKG_VERSION"), "rules": rules } });
    let schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
    let opening = format!(
        r#"{{"$schema":"{schema}","version":"2.1.0","runs":[{{"tool":{tool},"columnKind":"unicodeCodePoints","results":["#
    );
    Frame {
        empty: format!("{opening}{CLOSING}"),
        opening: opening + "\n",
        separator: ",\n",
        closing: CLOSING,
    }
}

/// Relative where the path is, with everything escaped that is not plainly part of a name.
pub fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'-')
        .remove(b'.')
        .remove(b'_')
        .remove(b'~');
    let parts = path
        .components()
        .filter(|part| !matches!(part, Component::CurDir | Component::RootDir));
    let names: Vec<String> = parts
        .map(|part| percent_encode(part.as_os_str().as_encoded_bytes(), ESCAPED).collect())
        .collect();
    format!(
        "{}{}",
        if path.is_absolute() { "file:///" } else { "" },
        names.join("/")
    )
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    findings: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let uri = &uri(&file.path);
    let location = |id, span, message| Location::new(uri, Region::of(lines, span), id, message);
    for (index, finding) in findings.iter().enumerate() {
        let (id, severity, message) = finding.verdict(reporter, lines.text());
        let labels = finding
            .violation
            .iter()
            .flat_map(|violation| &violation.labels)
            .enumerate();
        let fix = |edit: &Edit| {
            let replacement = json!({ "deletedRegion": Region::of(lines, edit.span), "insertedContent": { "text": edit.text } });
            json!([{ "artifactChanges": [{ "artifactLocation": { "uri": uri }, "replacements": [replacement] }] }])
        };
        let result = Result {
            rule_id: &id,
            level: level(severity),
            message: text(&message),
            locations: [location(None, finding.found.span, None)],
            related_locations: labels
                .map(|(number, label)| location(Some(number), label.span, label.message.as_deref()))
                .collect(),
            fixes: finding.edit.map(fix),
        };
        output.write_all(
            &[
                if index > 0 { &b",\n"[..] } else { &[] },
                &serde_json::to_vec(&result)?,
            ]
            .concat(),
        )?;
    }
    Ok(())
}

/// One result at the first place, with the others as related to it.
pub fn write_related<'a>(
    rule_id: &str,
    message: &str,
    places: impl Iterator<Item = ((&'a SourceFile, &'a Lines<'a>), Span)> + Clone,
    output: &mut dyn Write,
) -> io::Result<()> {
    let uris: Vec<_> = places
        .clone()
        .map(|((file, _), _)| uri(&file.path))
        .collect();
    let mut locations = places
        .zip(&uris)
        .enumerate()
        .map(|(index, (((_, lines), span), uri))| {
            Location::new(
                uri,
                Region::of(lines, span),
                index.checked_sub(1),
                (index > 0).then_some("Another copy."),
            )
        });
    let Some(first) = locations.next() else {
        return Ok(());
    };
    let result = Result {
        rule_id,
        level: "note",
        message: text(message),
        locations: [first],
        related_locations: locations.collect(),
        fixes: None,
    };
    Ok(serde_json::to_writer(output, &result)?)
}
