//! Output formats. They know what a finding is, not how it was found.

mod diff;
mod excerpt;
pub mod explain;
mod json;
mod line;
mod pretty;
mod stats;
mod text;

use std::io::{self, Write};

pub use diff::{DiffStyle, write_diff};
pub use excerpt::{Excerpt, Mark};
pub use pretty::{Message, Painter};
pub use stats::write_stats;
pub use text::{brief, printable};

use crate::rewrite::Edit;
use crate::search::Match;
use crate::source::{Lines, SourceFile};

/// A match, with what else is known of it.
#[derive(Clone, Copy, Debug)]
pub struct Finding<'a> {
    pub found: &'a Match<'a>,
    pub edit: Option<&'a Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pretty,
    Line,
    /// One object a line.
    JsonStream,
    /// One array on one line.
    JsonCompact,
    JsonPretty,
    /// The number of matches in each file, after its path or alone.
    Count {
        with_path: bool,
    },
    Paths,
    Quiet,
}

/// Lines to show around a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub before: usize,
    pub after: usize,
}

impl Context {
    /// The first and the last line to show for a span.
    fn around(self, lines: &Lines<'_>, span: crate::tree::Span) -> (usize, usize) {
        let (first, last) = lines.around(span);
        (first.saturating_sub(self.before), last.saturating_add(self.after).min(lines.count() - 1).max(last))
    }
}

#[derive(Clone, Debug)]
pub struct Reporter {
    pub format: Format,
    pub context: Context,
    pub painter: Painter,
    /// The patterns, if there are several to tell apart.
    pub patterns: Vec<String>,
}

/// What goes around and between the output of files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub opening: &'static str,
    pub separator: &'static str,
    pub closing: &'static str,
    /// The whole output if no file has any.
    pub empty: &'static str,
}

impl Reporter {
    pub fn frame(&self) -> Frame {
        match self.format {
            Format::JsonCompact => Frame { opening: "[", separator: ",", closing: "]\n", empty: "[]\n" },
            Format::JsonPretty => Frame { opening: "[\n", separator: ",\n", closing: "\n]\n", empty: "[]\n" },
            Format::Line if self.context != Context::default() => Frame { separator: "--\n", ..Frame::default() },
            _ => Frame::default(),
        }
    }

    pub fn write(&self, file: &SourceFile, matches: &[Finding<'_>], output: &mut dyn Write) -> io::Result<()> {
        let lines = || Lines::of(file.source.text());
        match self.format {
            _ if matches.is_empty() => Ok(()),
            Format::Quiet => Ok(()),
            Format::Count { with_path: false } => writeln!(output, "{}", matches.len()),
            Format::Count { with_path: true } => {
                line::write_path(&file.path, self.painter.colour, output)?;
                writeln!(output, ":{}", matches.len())
            }
            Format::Paths => {
                line::write_path(&file.path, self.painter.colour, output)?;
                writeln!(output)
            }
            Format::Line => line::write(self, file, &lines(), matches, output),
            Format::Pretty => pretty::write(self, file, &lines(), matches, output),
            Format::JsonStream | Format::JsonCompact | Format::JsonPretty => {
                json::write(self, file, &lines(), matches, output)
            }
        }
    }
}
