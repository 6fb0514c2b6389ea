//! Handing findings to the module of the chosen format.

use std::io::{self, Write};

use super::context::ContextLines;
use super::finding::{FileReport, Finding};
use super::format::{Format, Frame};
use super::painter::Painter;
use super::template::LineTemplate;
use super::{github, json, line, pretty, sarif};
use crate::rule::Header;
use crate::source::{Lines, SourceFile};

/// The format and the options of one run.
#[derive(Clone, Debug)]
pub struct Reporter {
    pub format: Format,
    pub context: ContextLines,
    pub painter: Painter,
    /// The patterns of a search.
    pub patterns: Vec<String>,
    /// Whether a search is for near matches, so that each has a distance.
    pub is_near: bool,
    /// The rules of a scan, each id once.
    pub rules: Vec<Header>,
    pub template: LineTemplate,
}

impl Reporter {
    pub fn frame(&self) -> Frame {
        match self.format {
            Format::JsonCompact | Format::JsonPretty => json::frame(self.format),
            Format::Sarif => sarif::frame(&self.rules, &self.patterns),
            Format::Line => line::frame(self.context),
            _ => Frame::default(),
        }
    }

    /// Writes the findings of one file. A file without any has no output.
    pub fn write(
        &self,
        file: &SourceFile,
        findings: &[Finding<'_>],
        output: &mut dyn Write,
    ) -> io::Result<()> {
        if findings.is_empty() {
            return Ok(());
        }
        // Finding the lines takes a pass over the text, which counts and paths do not need.
        let report = || self.file_report(file, findings);
        match self.format {
            Format::Quiet => Ok(()),
            Format::Count { with_path: false } => writeln!(output, "{}", findings.len()),
            Format::Count { with_path: true } => {
                line::write_path(&file.path, self.painter, output)?;
                writeln!(output, ":{}", findings.len())
            }
            Format::Paths => {
                line::write_path(&file.path, self.painter, output)?;
                writeln!(output)
            }
            Format::Template => self.template.write(findings, file.source.text(), output),
            Format::Line => line::write(&report(), output),
            Format::Sarif => sarif::write(&report(), output),
            Format::Github => github::write(&report(), output),
            Format::Pretty => pretty::write(&report(), output),
            Format::JsonStream | Format::JsonCompact | Format::JsonPretty => {
                json::write(self.format, &report(), output)
            }
        }
    }

    fn file_report<'a>(
        &'a self,
        file: &'a SourceFile,
        findings: &'a [Finding<'a>],
    ) -> FileReport<'a> {
        FileReport {
            file,
            lines: Lines::of(file.source.text()),
            findings,
            context: self.context,
            painter: self.painter,
            patterns: &self.patterns,
            is_near: self.is_near,
        }
    }
}
