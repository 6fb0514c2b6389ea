//! Output for people, drawn by miette.

use std::fmt::{self, Display};
use std::io::{self, Write};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode,
};

use super::{Context, Excerpt, Finding, Mark, Reporter, difference, printable};
use crate::engine::approximate::Change;
use crate::pattern::Match;
use crate::rule::{self, RuleError, Violation};
use crate::source::{Lines, SourceFile};
use crate::tree::Span;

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
        Self {
            title: title.into(),
            help: Some(help.into()),
            ..Self::default()
        }
    }
}

impl From<RuleError> for Message {
    fn from(error: RuleError) -> Self {
        let excerpt = error.place.map(|(file, span)| {
            let lines = Lines::of(&file.text);
            let span = Span {
                end: span
                    .end
                    .min(lines.span(lines.line_at(span.start)).end)
                    .max(span.start),
                ..span
            };
            Excerpt::new(
                &file.path.to_string_lossy(),
                &lines,
                vec![Mark { span, label: None }],
                Context {
                    before: 2,
                    after: 1,
                },
            )
        });
        Self {
            excerpt,
            title: error.message,
            help: Some(error.help).filter(|help| !help.is_empty()),
            ..Self::default()
        }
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
        let theme = if self.colour {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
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
        let painted = self.paint(&Message {
            excerpt: Some(excerpt),
            ..Message::default()
        });
        let frame = painted
            .find('╭')
            .and_then(|corner| painted[..corner].rfind('\n'));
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
    for &Finding {
        found,
        edit,
        violation,
    } in matches
    {
        if let Some(violation) = violation {
            output.write_all(
                paint_violation(
                    reporter,
                    &name,
                    lines,
                    violation,
                    edit.map(|edit| edit.text.as_str()),
                )
                .as_bytes(),
            )?;
            continue;
        }
        let pattern = reporter
            .patterns
            .get(found.pattern)
            .filter(|_| reporter.patterns.len() > 1);
        let excerpt = excerpt_of(
            found,
            pattern.and_then(|pattern| pattern.lines().next()),
            &name,
            lines,
            reporter.context,
        );
        let painted = match found.distance() {
            0 => reporter.painter.paint_excerpt(excerpt),
            _ => {
                let (title, excerpt) = (difference::distance(found), Some(excerpt));
                reporter.painter.paint(&Message {
                    severity: Severity::Advice,
                    title,
                    excerpt,
                    help: None,
                })
            }
        };
        writeln!(
            output,
            "{}{}",
            painted.trim_end(),
            if reporter.is_near { "\n" } else { "" }
        )?;
    }
    Ok(())
}

/// A match with its differences from the pattern labelled, or if it has none, its captures.
pub(super) fn excerpt_of(
    found: &Match<'_>,
    label: Option<&str>,
    name: &str,
    lines: &Lines<'_>,
    context: Context,
) -> Box<Excerpt> {
    let whole = Mark {
        span: found.span,
        label: label.map(str::to_owned),
    };
    let captures = found
        .named_captures()
        .filter(|_| found.differences.is_empty())
        .filter_map(|capture| {
            let dollars = if capture.is_many { "$$$" } else { "$" };
            Some(Mark {
                span: capture.span?,
                label: Some(format!("{dollars}{}", capture.name)),
            })
        });
    // Miette draws one label for a place, and the parts of code that stands for a name need none.
    let mut differences: Vec<Mark> = Vec::new();
    let mut replaced = Span::default();
    for one in &found.differences {
        let label = difference::describe(found, one, lines.text());
        match differences.last_mut() {
            _ if !replaced.is_empty()
                && replaced.contains(one.span)
                && one.change == Change::Extra =>
            {
                continue;
            }
            Some(Mark {
                span,
                label: Some(earlier),
            }) if *span == one.span => *earlier += &format!("; {label}"),
            _ => differences.push(Mark {
                span: one.span,
                label: Some(label),
            }),
        }
        if matches!(one.change, Change::Relabelled(_)) && one.kinds[1].is_none() {
            replaced = one.span;
        }
    }
    Excerpt::new(
        name,
        lines,
        [whole]
            .into_iter()
            .chain(captures)
            .chain(differences)
            .collect(),
        context,
    )
}

fn paint_violation(
    reporter: &Reporter,
    name: &str,
    lines: &Lines<'_>,
    violation: &Violation<'_>,
    fix: Option<&str>,
) -> String {
    /// A label further away than this many lines would bring too much code along.
    const NEAR: usize = 12;
    let (rule, span) = (violation.rule, violation.found.span);
    let ((first, last), own) = (
        lines.around(span),
        violation.labels.iter().find(|label| label.span == span),
    );
    let is_near = |label: &&rule::Label| {
        label.span != span
            && lines.around(label.span).0 + NEAR >= first
            && lines.around(label.span).1 <= last + NEAR
    };
    let labels = violation
        .labels
        .iter()
        .filter(|label| label.message.is_some() || label.is_primary)
        .filter(is_near);
    let shown = if last - first > NEAR {
        Span {
            end: lines.span(first).end,
            ..span
        }
    } else {
        span
    };
    let whole = Mark {
        span: shown,
        label: own.and_then(|label| label.message.clone()),
    };
    let marks = [whole].into_iter().chain(labels.map(|label| Mark {
        span: label.span,
        label: label.message.clone(),
    }));
    let fix = fix.map(|text| {
        if text.trim().is_empty() {
            "--fix deletes it.".to_owned()
        } else {
            format!("--fix writes `{}`.", super::brief(text.trim()))
        }
    });
    let help: Vec<_> = [rule.note.clone(), fix, rule.url.clone()]
        .into_iter()
        .flatten()
        .collect();
    let message = Message {
        severity: match rule.severity {
            rule::Severity::Error => Severity::Error,
            rule::Severity::Warning => Severity::Warning,
            _ => Severity::Advice,
        },
        title: format!(
            "{}[{}]: {}",
            rule.severity.name(),
            rule.id,
            super::text::one_line(&violation.message)
        ),
        excerpt: Some(Excerpt::new(name, lines, marks.collect(), reporter.context)),
        help: (!help.is_empty()).then(|| help.join("\n")),
    };
    reporter.painter.paint(&message) + "\n"
}
