//! `path:line:column:text`, one line for each match, as editors and grep's readers expect.

use std::io::{self, Write};
use std::path::Path;

use super::text::{one_line, printable, window};
use super::{Context, Finding, Reporter};
use crate::rule::Violation;
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

const PATH: &str = "\x1b[35m";
const NUMBER: &str = "\x1b[32m";
const MATCH: &str = "\x1b[1;31m";
const PLAIN: &str = "\x1b[0m";

pub fn write_path(path: &Path, colour: bool, output: &mut dyn Write) -> io::Result<()> {
    let (on, off) = if colour { (PATH, PLAIN) } else { ("", "") };
    let name = path.to_string_lossy();
    let shown = printable(&name);
    // Bytes that are no UTF-8 stay as they are, so that the path can be opened.
    let bytes = if shown == name {
        path.as_os_str().as_encoded_bytes()
    } else {
        shown.as_bytes()
    };
    output.write_all(&[on.as_bytes(), bytes, off.as_bytes()].concat())
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    matches: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut path = Vec::new();
    write_path(&file.path, reporter.painter.colour, &mut path)?;
    let mut printer = Printer {
        path,
        lines,
        colour: reporter.painter.colour,
        output,
    };
    let has_context = reporter.context != Context::default();
    // The next line that was not shown, and the line up to which context is still owed.
    let (mut unshown, mut owed) = (0, 0);
    for (
        index,
        Finding {
            found, violation, ..
        },
    ) in matches.iter().enumerate()
    {
        let line = lines.line_at(found.span.start);
        if has_context {
            let (first, last) = reporter.context.around(lines, found.span);
            (unshown..owed.min(line)).try_for_each(|line| printer.context(line))?;
            if index > 0 && first > owed {
                printer.output.write_all(b"--\n")?;
            }
            (first.max(owed)..line).try_for_each(|line| printer.context(line))?;
            (unshown, owed) = (line + 1, owed.max(last + 1));
        }
        match violation {
            Some(violation) => printer.violation(violation)?,
            None => printer.found(found.span)?,
        }
    }
    (unshown..owed).try_for_each(|line| printer.context(line))
}

struct Printer<'a> {
    path: Vec<u8>,
    lines: &'a Lines<'a>,
    colour: bool,
    output: &'a mut dyn Write,
}

impl Printer<'_> {
    fn found(&mut self, span: Span) -> io::Result<()> {
        let (text, place) = (self.lines.text(), self.lines.place(span.start));
        let shown = window(
            text,
            self.lines.span(place.line),
            Span::empty_at(span.start),
        );
        let (start, end) = (span.start.min(shown.end), span.end.min(shown.end));
        let part = |start, end| printable(Span { start, end }.of(text));
        let [number, marked, plain] = if self.colour {
            [NUMBER, MATCH, PLAIN]
        } else {
            [""; 3]
        };
        let (before, inside, after) = (
            part(shown.start, start),
            part(start, end),
            part(end, shown.end),
        );
        self.output.write_all(&self.path)?;
        writeln!(
            self.output,
            ":{number}{}{plain}:{}:{before}{marked}{inside}{plain}{after}",
            place.line + 1,
            place.column + 1
        )
    }

    fn violation(
        &mut self,
        Violation {
            rule,
            found,
            message,
            ..
        }: &Violation<'_>,
    ) -> io::Result<()> {
        let (place, severity) = (self.lines.place(found.span.start), rule.severity.name());
        self.output.write_all(&self.path)?;
        writeln!(
            self.output,
            ":{}:{}: {severity}[{}]: {}",
            place.line + 1,
            place.column + 1,
            printable(&rule.id),
            one_line(message)
        )
    }

    fn context(&mut self, line: usize) -> io::Result<()> {
        let (text, whole) = (self.lines.text(), self.lines.span(line));
        self.output.write_all(&self.path)?;
        writeln!(
            self.output,
            "-{}-{}",
            line + 1,
            printable(window(text, whole, Span::empty_at(whole.start)).of(text))
        )
    }
}
