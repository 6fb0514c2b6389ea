//! SARIF 2.1.0. The rules are known beforehand, so the results can stream.

use std::io::{self, Write};
use std::path::{Component, Path};

use serde::Serialize;
use serde_json::json;

use super::{Finding, Frame, Reporter};
use crate::rule::Severity;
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
    fixes: Option<serde_json::Value>,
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

/// In a message, `[text](target)` would be a link.
fn text(message: &str) -> Text {
    Text {
        text: if message.contains("](") {
            message.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")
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

pub fn frame(reporter: &Reporter) -> Frame {
    let rules = reporter.rules.iter().map(|rule| {
        let mut described = json!({ "id": rule.id, "shortDescription": text(if rule.message.is_empty() { &rule.id } else { &rule.message }), "defaultConfiguration": { "level": level(rule.severity) } });
        let link = rule.url.as_ref().filter(|url| url.contains("://") && !url.contains(char::is_whitespace));
        let optional = [("help", rule.note.as_deref().map(|note| json!(text(note)))), ("helpUri", link.map(|url| json!(url))), ("properties", rule.metadata.as_ref().map(|metadata| json!({ "metadata": metadata })))];
        optional.into_iter().for_each(|(key, value)| value.into_iter().for_each(|value| described[key] = value));
        described
    });
    let patterns = reporter
        .patterns
        .iter()
        .enumerate()
        .map(|(index, pattern)| json!({ "id": format!("pattern-{index}"), "shortDescription": text(pattern) }));
    let tool = json!({ "driver": { "name": "arbo", "version": env!("CARGO_PKG_VERSION"), "rules": rules.chain(patterns).collect::<Vec<_>>() } });
    let schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
    let opening = format!(
        r#"{{"$schema":"{schema}","version":"2.1.0","runs":[{{"tool":{tool},"columnKind":"unicodeCodePoints","results":["#
    );
    Frame { empty: format!("{opening}{CLOSING}"), opening: opening + "\n", separator: ",\n", closing: CLOSING }
}

/// Relative where the path is, with everything escaped that is not plainly part of a name.
pub fn uri(path: &Path) -> String {
    let escape = |&byte: &u8| {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let parts = path.components().filter(|part| !matches!(part, Component::CurDir | Component::RootDir));
    let names: Vec<String> =
        parts.map(|part| part.as_os_str().as_encoded_bytes().iter().map(escape).collect()).collect();
    format!("{}{}", if path.is_absolute() { "file:///" } else { "" }, names.join("/"))
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    findings: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let uri = &uri(&file.path);
    let region = |span: Span| {
        let (start, end) = (lines.place(span.start), lines.place(span.end));
        Region {
            start_line: start.line + 1,
            start_column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    };
    let location = |id, span, message: Option<&str>| Location {
        id,
        physical_location: Physical { artifact_location: Artifact { uri }, region: region(span) },
        message: message.map(text),
    };
    for (index, finding) in findings.iter().enumerate() {
        let (id, severity, message) = finding.verdict(reporter, lines.text());
        let labels = finding.violation.iter().flat_map(|violation| &violation.labels).enumerate();
        let replacement = |edit: &crate::rewrite::Edit| json!({ "deletedRegion": region(edit.span), "insertedContent": { "text": edit.text } });
        let result = Result {
            rule_id: &id,
            level: level(severity),
            message: text(&message),
            locations: [location(None, finding.found.span, None)],
            related_locations: labels.map(|(number, label)| location(Some(number), label.span, label.message.as_deref())).collect(),
            fixes: finding.edit.map(|edit| json!([{ "artifactChanges": [{ "artifactLocation": { "uri": uri }, "replacements": [replacement(edit)] }] }])),
        };
        output.write_all(&[if index > 0 { &b",\n"[..] } else { &[] }, &serde_json::to_vec(&result)?].concat())?;
    }
    Ok(())
}
