//! Annotations for GitHub Actions.

use std::io::{self, Write};

use super::finding::FileReport;
use super::text::printable;
use crate::rule::Severity;
use crate::source::Lines;
use crate::tree::Span;

pub fn write(report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let path = &report.file.path;
    let path = path.strip_prefix(".").unwrap_or(path);
    let path = escape_property(&path.to_string_lossy());
    for finding in report.findings {
        let annotation = report.annotation(finding);
        let level = level(annotation.severity);
        let place = place_properties(&report.lines, finding.found.span);
        let title = escape_property(&annotation.rule_id);
        let message = escape_data(&annotation.message);
        writeln!(
            output,
            "::{level} file={path},{place},title={title}::{message}"
        )?;
    }
    Ok(())
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "notice",
    }
}

fn place_properties(lines: &Lines<'_>, span: Span) -> String {
    let start = lines.place(span.start);
    let end = lines.place(span.end);
    let line = start.line + 1;
    let end_line = end.line + 1;
    // GitHub takes columns only within one line.
    if line != end_line {
        return format!("line={line},endLine={end_line}");
    }
    let column = start.column + 1;
    let end_column = end.column + 1;
    format!("line={line},endLine={end_line},col={column},endColumn={end_column}")
}

/// A command ends with its line, so no text may hold a line end.
fn escape_data(text: &str) -> String {
    let mut lines = Vec::new();
    for line in text.split('\n') {
        let line = printable(line.trim_end_matches('\r'));
        lines.push(line.replace('%', "%25"));
    }
    lines.join("%0A")
}

/// A comma would end the property, and colons the list of properties.
fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
