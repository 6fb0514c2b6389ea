//! Groups of clones, in each format.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::io::{self, Write};

use serde::Serialize;

use super::context::ContextLines;
use super::finding::FileSpan;
use super::format::{Format, Frame};
use super::json::{self, RangeRecord};
use super::listing::{Highlight, Listing};
use super::reporter::Reporter;
use super::text::printable;
use super::{ansi, line, sarif};
use crate::clones::{CloneGroup, CloneMember};
use crate::source::{Lines, SourceFile};

/// SARIF wants a rule for every result.
const RULE_ID: &str = "clone";
const RULE_DESCRIPTION: &str = "The same code stands in several places.";

pub struct ClonesReport<'a> {
    reporter: &'a Reporter,
    files: &'a [SourceFile],
    /// The lines of each file, found when a group first needs them.
    lines: Vec<OnceCell<Lines<'a>>>,
}

#[derive(Serialize)]
struct GroupRecord<'a> {
    nodes: u32,
    saving: u64,
    language: &'static str,
    members: Vec<MemberRecord<'a>>,
}

#[derive(Serialize)]
struct MemberRecord<'a> {
    file: Cow<'a, str>,
    range: RangeRecord,
}

impl<'a> ClonesReport<'a> {
    pub fn new(reporter: &'a Reporter, files: &'a [SourceFile]) -> Self {
        Self {
            reporter,
            files,
            lines: files.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// What goes around and between groups.
    pub fn frame(reporter: &Reporter) -> Frame {
        match reporter.format {
            Format::Sarif => sarif::frame_for_one_rule(RULE_ID, RULE_DESCRIPTION),
            Format::Pretty => Frame::separated_by("\n"),
            _ => reporter.frame(),
        }
    }

    /// The output for one group. `number` counts from 1.
    pub fn group(&self, number: usize, group: &CloneGroup) -> Vec<u8> {
        let mut output = Vec::new();
        // Writing to a vector cannot fail.
        let _ = match self.reporter.format {
            Format::Pretty => self.write_pretty(group, &mut output),
            Format::Line => self.write_lines(number, group, &mut output),
            Format::Sarif => self.write_sarif(group, &mut output),
            format => json::serialise(format, &self.record(group), &mut output),
        };
        output
    }

    fn locate(&self, member: &CloneMember) -> FileSpan<'_> {
        let file = &self.files[member.file];
        let lines = self.lines[member.file].get_or_init(|| Lines::of(file.source.text()));
        FileSpan {
            file,
            lines,
            span: member.span,
        }
    }

    /// Shows the first copy, and lists where each copy is.
    fn write_pretty(&self, group: &CloneGroup, output: &mut Vec<u8>) -> io::Result<()> {
        let first = self.locate(&group.members[0]);
        let painter = self.reporter.painter;
        let listing = Listing {
            name: &first.file.path.to_string_lossy(),
            lines: first.lines,
            context: ContextLines::default(),
            painter,
        };
        let whole = Highlight {
            colour: ansi::CYAN,
            ..Highlight::result(first.span)
        };
        writeln!(output, "{}", painter.styled(ansi::BOLD, &summary(group)))?;
        output.write_all(listing.draw(vec![whole]).as_bytes())?;
        for member in &group.members {
            let copy = self.locate(member);
            let name = copy.file.path.to_string_lossy();
            let name = printable(&name);
            let (first, last) = copy.lines.around(copy.span);
            writeln!(output, "    {name}:{}-{}", first + 1, last + 1)?;
        }
        Ok(())
    }

    fn write_lines(
        &self,
        number: usize,
        group: &CloneGroup,
        output: &mut Vec<u8>,
    ) -> io::Result<()> {
        let summary = summary(group);
        for member in &group.members {
            let copy = self.locate(member);
            let start = copy.lines.place(copy.span.start);
            let (_, last) = copy.lines.around(copy.span);
            line::write_path(&copy.file.path, self.reporter.painter, output)?;
            write!(output, ":{}:{}: ", start.line + 1, start.column + 1)?;
            writeln!(output, "clone {number}: {summary}, to line {}", last + 1)?;
        }
        Ok(())
    }

    fn write_sarif(&self, group: &CloneGroup, output: &mut Vec<u8>) -> io::Result<()> {
        let message = format!("There are {}.", summary(group));
        let copies = group.members.iter().map(|member| self.locate(member));
        sarif::write_copies(RULE_ID, &message, copies, output)
    }

    fn record(&self, group: &CloneGroup) -> GroupRecord<'_> {
        let mut members = Vec::with_capacity(group.members.len());
        for member in &group.members {
            let copy = self.locate(member);
            members.push(MemberRecord {
                file: copy.file.path.to_string_lossy(),
                range: RangeRecord::of(copy.file, copy.lines, copy.span),
            });
        }
        let first_file = &self.files[group.members[0].file];
        GroupRecord {
            nodes: group.nodes,
            saving: group.saving(),
            language: first_file.language.name(),
            members,
        }
    }
}

fn summary(group: &CloneGroup) -> String {
    format!("{} copies of {} nodes", group.members.len(), group.nodes)
}
