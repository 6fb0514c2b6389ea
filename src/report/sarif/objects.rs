//! The objects of SARIF's schema. Fields are written in the order in which they are declared.

use serde::Serialize;
use serde_json::Value;

use crate::rule::Severity;
use crate::source::Lines;
use crate::tree::Span;

/// What stands between two results.
pub const SEPARATOR: &str = ",\n";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SarifResult<'a> {
    pub rule_id: &'a str,
    pub level: &'static str,
    pub message: SarifMessage,
    pub locations: [SarifLocation<'a>; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related_locations: Vec<SarifLocation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixes: Option<Value>,
}

pub fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    }
}

#[derive(Serialize)]
pub struct SarifMessage {
    text: String,
}

impl SarifMessage {
    /// SARIF reads `[text](target)` as a link, so brackets are escaped in a text that may hold one.
    pub fn new(text: &str) -> Self {
        let text = if text.contains("](") {
            text.replace('\\', "\\\\")
                .replace('[', "\\[")
                .replace(']', "\\]")
        } else {
            text.to_owned()
        };
        Self { text }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SarifLocation<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<usize>,
    physical_location: PhysicalLocation<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<SarifMessage>,
}

impl<'a> SarifLocation<'a> {
    pub fn new(uri: &'a str, lines: &Lines<'_>, span: Span) -> Self {
        Self {
            id: None,
            physical_location: PhysicalLocation {
                artifact_location: ArtifactLocation { uri },
                region: SarifRegion::of(lines, span),
            },
            message: None,
        }
    }

    /// The same place as one of a result's related locations, which are numbered.
    pub fn related(self, id: usize, message: Option<&str>) -> Self {
        Self {
            id: Some(id),
            message: message.map(SarifMessage::new),
            ..self
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation<'a> {
    artifact_location: ArtifactLocation<'a>,
    region: SarifRegion,
}

#[derive(Serialize)]
struct ArtifactLocation<'a> {
    uri: &'a str,
}

/// Lines and columns count from 1.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SarifRegion {
    start_line: usize,
    start_column: usize,
    end_line: usize,
    end_column: usize,
}

impl SarifRegion {
    pub fn of(lines: &Lines<'_>, span: Span) -> Self {
        let start = lines.place(span.start);
        let end = lines.place(span.end);
        Self {
            start_line: start.line + 1,
            start_column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }
}
