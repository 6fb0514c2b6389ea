//! Output formats. They know what a finding is, not how it was found.

mod clones;
mod diff;
mod difference;
mod excerpt;
pub mod explain;
mod github;
mod json;
mod line;
mod pretty;
mod sarif;
mod stats;
mod text;

use std::borrow::Cow;
use std::io::{self, Write};

pub use clones::ClonesReport;
pub use diff::{DiffStyle, write_diff};
pub use excerpt::{Excerpt, Mark};
pub use pretty::{Message, Painter};
pub use sarif::uri;
pub use stats::write_stats;
pub use text::{brief, printable};

use crate::pattern::Match;
use crate::rewrite::Edit;
use crate::rule::{Header, Severity, Violation};
use crate::source::{Lines, SourceFile};

/// A match, with what else is known of it.
#[derive(Clone, Copy, Debug)]
pub struct Finding<'a> {
    pub found: &'a Match<'a>,
    pub edit: Option<&'a Edit>,
    pub violation: Option<&'a Violation<'a>>,
}

impl<'a> Finding<'a> {
    /// Its id, severity and message. A search has no rule, so its pattern stands in for one.
    fn verdict(
        &self,
        reporter: &'a Reporter,
        text: &str,
    ) -> (Cow<'a, str>, Severity, Cow<'a, str>) {
        match self.violation {
            Some(violation) => (
                violation.rule.id.as_str().into(),
                violation.rule.severity,
                violation.text().into(),
            ),
            None => {
                let (found, pattern) = (self.found, &reporter.patterns[self.found.pattern]);
                let differences: Vec<_> = found
                    .differences
                    .iter()
                    .map(|one| difference::describe(found, one, text))
                    .collect();
                let message = match found.distance() {
                    0 => format!("Matches {pattern}"),
                    _ => format!(
                        "{} from {pattern}: {}",
                        difference::distance(found),
                        differences.join("; ")
                    ),
                };
                (
                    format!("pattern-{}", found.pattern).into(),
                    Severity::Info,
                    message.into(),
                )
            }
        }
    }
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
    Sarif,
    /// Workflow commands of GitHub Actions.
    Github,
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
        (
            first.saturating_sub(self.before),
            last.saturating_add(self.after)
                .min(lines.count() - 1)
                .max(last),
        )
    }
}

#[derive(Clone, Debug)]
pub struct Reporter {
    pub format: Format,
    pub context: Context,
    pub painter: Painter,
    /// The patterns of a search.
    pub patterns: Vec<String>,
    /// Whether a search is for near matches, so that each has a distance.
    pub is_near: bool,
    /// The rules of a scan, each id once.
    pub rules: Vec<Header>,
}

/// What goes around and between the output of files.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub opening: String,
    pub separator: &'static str,
    pub closing: &'static str,
    /// The whole output if no file has any.
    pub empty: String,
}

impl Reporter {
    pub fn frame(&self) -> Frame {
        match self.format {
            Format::JsonCompact => Frame {
                opening: "[".into(),
                separator: ",",
                closing: "]\n",
                empty: "[]\n".into(),
            },
            Format::JsonPretty => Frame {
                opening: "[\n".into(),
                separator: ",\n",
                closing: "\n]\n",
                empty: "[]\n".into(),
            },
            Format::Sarif => sarif::frame(self),
            Format::Line if self.context != Context::default() => Frame {
                separator: "--\n",
                ..Frame::default()
            },
            _ => Frame::default(),
        }
    }

    pub fn write(
        &self,
        file: &SourceFile,
        matches: &[Finding<'_>],
        output: &mut dyn Write,
    ) -> io::Result<()> {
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
            Format::Sarif => sarif::write(self, file, &lines(), matches, output),
            Format::Github => github::write(self, file, &lines(), matches, output),
            Format::Pretty => pretty::write(self, file, &lines(), matches, output),
            Format::JsonStream | Format::JsonCompact | Format::JsonPretty => {
                json::write(self, file, &lines(), matches, output)
            }
        }
    }
}
