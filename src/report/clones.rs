//! Groups of clones, in each format.

use std::cell::OnceCell;
use std::io::{self, Write};

use miette::Severity;
use serde::Serialize;

use super::{Context, Excerpt, Format, Frame, Message, Reporter, json, line, printable, sarif};
use crate::clones::{Group, Member};
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

const RULE: (&str, &str) = ("clone", "The same code stands in several places.");

pub struct ClonesReport<'a> {
    reporter: &'a Reporter,
    files: &'a [SourceFile],
    lines: Vec<OnceCell<Lines<'a>>>,
}

#[derive(Serialize)]
struct Record<'a> {
    nodes: u32,
    saving: u64,
    language: &'static str,
    members: Vec<Place<'a>>,
}

#[derive(Serialize)]
struct Place<'a> {
    file: std::borrow::Cow<'a, str>,
    range: json::Range,
}

impl<'a> ClonesReport<'a> {
    pub fn new(reporter: &'a Reporter, files: &'a [SourceFile]) -> Self {
        Self {
            reporter,
            files,
            lines: files.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    pub fn frame(reporter: &Reporter) -> Frame {
        match reporter.format {
            Format::Sarif => sarif::frame_for(vec![sarif::described(RULE.0, RULE.1)]),
            Format::Pretty => Frame {
                separator: "\n",
                ..Frame::default()
            },
            _ => reporter.frame(),
        }
    }

    fn source(&self, member: &Member) -> (&'a SourceFile, &Lines<'a>) {
        let file = &self.files[member.file];
        (
            file,
            self.lines[member.file].get_or_init(|| Lines::of(file.source.text())),
        )
    }

    /// `number` counts from 1.
    pub fn group(&self, number: usize, group: &Group) -> Vec<u8> {
        let (mut bytes, summary) = (
            Vec::new(),
            format!("{} copies of {} nodes", group.members.len(), group.nodes),
        );
        // Writing to a vector cannot fail.
        let _ = match self.reporter.format {
            Format::Pretty => self.pretty(&summary, group, &mut bytes),
            Format::Line => group.members.iter().try_for_each(|member| {
                let (file, lines) = self.source(member);
                let (start, last) = (lines.place(member.span.start), lines.around(member.span).1);
                line::write_path(&file.path, self.reporter.painter.colour, &mut bytes)?;
                writeln!(
                    bytes,
                    ":{}:{}: clone {number}: {summary}, to line {}",
                    start.line + 1,
                    start.column + 1,
                    last + 1
                )
            }),
            Format::Sarif => {
                let places = group
                    .members
                    .iter()
                    .map(|member| (self.source(member), member.span));
                sarif::write_related(RULE.0, &format!("There are {summary}."), places, &mut bytes)
            }
            format => json::serialise(format, &self.record(group), &mut bytes),
        };
        bytes
    }

    fn record(&self, group: &Group) -> Record<'a> {
        let place = |member: &Member| {
            let (file, lines) = self.source(member);
            Place {
                file: file.path.to_string_lossy(),
                range: json::Range::of(file, lines, member.span),
            }
        };
        let language = self.files[group.members[0].file].language.name();
        Record {
            nodes: group.nodes,
            saving: group.saving(),
            language,
            members: group.members.iter().map(place).collect(),
        }
    }

    /// The first lines of the first copy, and where each is.
    fn pretty(&self, summary: &str, group: &Group, output: &mut Vec<u8>) -> io::Result<()> {
        const LINES_SHOWN: usize = 6;
        let (Member { span, .. }, (file, lines)) =
            (group.members[0], self.source(&group.members[0]));
        let (first, last) = lines.around(span);
        let mark = super::Mark {
            span: Span {
                end: span.end.min(lines.span(first).end),
                ..span
            },
            label: None,
        };
        let context = Context {
            before: 0,
            after: (last - first).min(LINES_SHOWN - 1),
        };
        let excerpt = Some(Excerpt::new(
            &file.path.to_string_lossy(),
            lines,
            vec![mark],
            context,
        ));
        let message = Message {
            severity: Severity::Advice,
            title: summary.to_owned(),
            excerpt,
            help: None,
        };
        writeln!(
            output,
            "{}",
            self.reporter.painter.paint(&message).trim_end()
        )?;
        group.members.iter().try_for_each(|member| {
            let (file, lines) = self.source(member);
            let (first, last) = lines.around(member.span);
            writeln!(
                output,
                "    {}:{}-{}",
                printable(&file.path.to_string_lossy()),
                first + 1,
                last + 1
            )
        })
    }
}
