//! Annotations for GitHub Actions.

use std::io::{self, Write};

use super::{Finding, Reporter, printable};
use crate::rule::Severity;
use crate::source::{Lines, SourceFile};

/// A command ends with its line, so no text may hold a line end.
fn data(text: &str) -> String {
    let lines: Vec<_> = text
        .split('\n')
        .map(|line| printable(line.trim_end_matches('\r')).replace('%', "%25"))
        .collect();
    lines.join("%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    findings: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let path = property(
        &file
            .path
            .strip_prefix(".")
            .unwrap_or(&file.path)
            .to_string_lossy(),
    );
    for finding in findings {
        let (id, severity, message) = finding.verdict(reporter, lines.text());
        let level = match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "notice",
        };
        let (start, end) = (
            lines.place(finding.found.span.start),
            lines.place(finding.found.span.end),
        );
        // GitHub takes columns only within one line.
        let columns = if start.line == end.line {
            format!(",col={},endColumn={}", start.column + 1, end.column + 1)
        } else {
            String::new()
        };
        writeln!(
            output,
            "::{level} file={path},line={},endLine={}{columns},title={}::{}",
            start.line + 1,
            end.line + 1,
            property(&id),
            data(&message)
        )?;
    }
    Ok(())
}
