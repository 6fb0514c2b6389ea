//! `path:line:column:text`, one line for each match, as editors and grep's readers expect.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use super::ansi;
use super::context::ContextLines;
use super::finding::FileReport;
use super::format::Frame;
use super::painter::Painter;
use super::text::{one_line, printable, window};
use crate::rule::Violation;
use crate::source::Lines;
use crate::tree::Span;

/// With context, this stands between lines that are not neighbours, as it does in grep.
const GAP: &str = "--\n";

pub fn frame(context: ContextLines) -> Frame {
    if context.is_empty() {
        Frame::default()
    } else {
        Frame::separated_by(GAP)
    }
}

pub fn write(report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let mut path = Vec::new();
    write_path(&report.file.path, report.painter, &mut path)?;
    let mut printer = LinePrinter {
        path,
        lines: &report.lines,
        palette: Palette::of(report.painter),
        owed: None,
        output,
    };
    for finding in report.findings {
        let span = finding.found.span;
        if !report.context.is_empty() {
            printer.write_context_before(span, report.context)?;
        }
        match finding.violation {
            Some(violation) => printer.write_violation(violation)?,
            None => printer.write_match(span)?,
        }
    }
    printer.write_owed_context()
}

pub fn write_path(path: &Path, painter: Painter, output: &mut dyn Write) -> io::Result<()> {
    let palette = Palette::of(painter);
    let name = path.to_string_lossy();
    let shown = printable(&name);
    // Bytes that are not UTF-8 stay as they are, so that the path can be opened.
    let bytes = if shown == name {
        path.as_os_str().as_encoded_bytes()
    } else {
        shown.as_bytes()
    };
    let coloured = [palette.path.as_bytes(), bytes, palette.reset.as_bytes()];
    output.write_all(&coloured.concat())
}

/// The escape sequence for each part of a line. Without colour, all are empty.
#[derive(Clone, Copy, Default)]
struct Palette {
    path: &'static str,
    number: &'static str,
    matched: &'static str,
    reset: &'static str,
}

impl Palette {
    fn of(painter: Painter) -> Self {
        if !painter.colour {
            return Self::default();
        }
        Self {
            path: ansi::MAGENTA,
            number: ansi::GREEN,
            matched: ansi::BOLD_RED,
            reset: ansi::RESET,
        }
    }
}

/// Writes the lines of one file.
struct LinePrinter<'a> {
    /// The path as it begins each line.
    path: Vec<u8>,
    lines: &'a Lines<'a>,
    palette: Palette,
    /// The context that is still to follow the matches so far, if there were any. It waits, since
    /// the next match may be on one of these lines.
    owed: Option<Range<usize>>,
    output: &'a mut dyn Write,
}

impl LinePrinter<'_> {
    fn write_match(&mut self, span: Span) -> io::Result<()> {
        let text = self.lines.text();
        let place = self.lines.place(span.start);
        let whole_line = self.lines.span(place.line);
        let shown = window(text, whole_line, Span::empty_at(span.start));
        let match_start = span.start.min(shown.end);
        let match_end = span.end.min(shown.end);

        let part = |start, end| printable(Span { start, end }.of(text));
        let before = part(shown.start, match_start);
        let inside = part(match_start, match_end);
        let after = part(match_end, shown.end);

        let line = place.line + 1;
        let column = place.column + 1;
        let Palette {
            number,
            matched,
            reset,
            ..
        } = self.palette;
        self.output.write_all(&self.path)?;
        writeln!(
            self.output,
            ":{number}{line}{reset}:{column}:{before}{matched}{inside}{reset}{after}"
        )
    }

    fn write_violation(&mut self, violation: &Violation<'_>) -> io::Result<()> {
        let place = self.lines.place(violation.found.span.start);
        let line = place.line + 1;
        let column = place.column + 1;
        let severity = violation.rule.severity.name();
        let id = printable(&violation.rule.id);
        let message = one_line(&violation.message);
        self.output.write_all(&self.path)?;
        writeln!(self.output, ":{line}:{column}: {severity}[{id}]: {message}")
    }

    /// Writes the context between the previous match and this one, each line of it once.
    fn write_context_before(&mut self, span: Span, context: ContextLines) -> io::Result<()> {
        let line = self.lines.line_at(span.start);
        let (mut first, last) = context.around(self.lines, span);
        let mut end = last + 1;
        if let Some(owed) = self.owed.take() {
            self.write_context(owed.start..owed.end.min(line))?;
            if first > owed.end {
                self.output.write_all(GAP.as_bytes())?;
            }
            first = first.max(owed.end);
            end = end.max(owed.end);
        }
        self.owed = Some(line + 1..end);
        self.write_context(first..line)
    }

    fn write_owed_context(&mut self) -> io::Result<()> {
        let owed = self.owed.take().unwrap_or_default();
        self.write_context(owed)
    }

    fn write_context(&mut self, lines: Range<usize>) -> io::Result<()> {
        let text = self.lines.text();
        for line in lines {
            let whole = self.lines.span(line);
            let shown = window(text, whole, Span::empty_at(whole.start));
            self.output.write_all(&self.path)?;
            writeln!(self.output, "-{}-{}", line + 1, printable(shown.of(text)))?;
        }
        Ok(())
    }
}
