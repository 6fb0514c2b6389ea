//! Output for people, drawn by miette.

use std::fmt::{self, Display};
use std::io::{self, Write};

use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode};

use super::{Excerpt, Finding, Mark, Reporter, printable};
use crate::source::{Lines, SourceFile};

/// What happened, where, and what to do.
#[derive(Debug, Default)]
pub struct Message {
    pub severity: Severity,
    pub title: String,
    pub excerpt: Option<Box<Excerpt>>,
    pub help: Option<String>,
}

impl Message {
    pub fn error(title: impl Into<String>, help: impl Into<String>) -> Self {
        Self { title: title.into(), help: Some(help.into()), ..Self::default() }
    }
}

fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable_lines(&self.title))
    }
}

impl std::error::Error for Message {}

impl Diagnostic for Message {
    fn severity(&self) -> Option<Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(printable_lines(self.help.as_ref()?)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_deref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.as_ref()?.labels.iter().cloned()))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Painter {
    pub colour: bool,
    pub width: usize,
}

impl Painter {
    pub fn paint(self, message: &Message) -> String {
        let theme = if self.colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_width(self.width)
            .with_links(false)
            .with_break_words(false)
            .without_syntax_highlighting();
        let handler = match message.excerpt.as_ref().filter(|_| self.colour) {
            Some(excerpt) => handler.with_syntax_highlighting(excerpt.emphasis.clone()),
            None => handler,
        };
        let mut painted = String::new();
        if handler.render_report(&mut painted, message).is_err() {
            painted = format!("{message}\n");
        }
        painted.trim_start_matches('\n').to_owned()
    }

    /// An excerpt with no title above it.
    pub fn paint_excerpt(self, excerpt: Box<Excerpt>) -> String {
        let painted = self.paint(&Message { excerpt: Some(excerpt), ..Message::default() });
        let frame = painted.find('╭').and_then(|corner| painted[..corner].rfind('\n'));
        painted[frame.map_or(0, |line_end| line_end + 1)..].to_owned()
    }
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    matches: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let name = file.path.to_string_lossy();
    for Finding { found, .. } in matches {
        let whole = Mark {
            span: found.span,
            label: reporter.patterns.get(found.pattern).and_then(|pattern| pattern.lines().next()).map(str::to_owned),
        };
        let captures = found.named_captures().filter_map(|capture| {
            let dollars = if capture.is_many { "$$$" } else { "$" };
            Some(Mark { span: capture.span?, label: Some(format!("{dollars}{}", capture.name)) })
        });
        let excerpt = Excerpt::new(&name, lines, [whole].into_iter().chain(captures).collect(), reporter.context);
        output.write_all(reporter.painter.paint_excerpt(excerpt).as_bytes())?;
    }
    Ok(())
}
