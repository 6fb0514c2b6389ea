//! The few lines that miette gets to see. Given a whole file, it would count the lines before
//! every match.

use std::ops::Range;

use miette::highlighters::{Highlighter, HighlighterState};
use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use owo_colors::{Style, Styled};

use super::Context;
use super::text::{MARGIN, printable, window};
use crate::source::{Lines, Place};
use crate::tree::Span;

/// A span to underline, and what to say of it.
#[derive(Clone, Debug)]
pub struct Mark {
    pub span: Span,
    pub label: Option<String>,
}

#[derive(Debug)]
pub struct Excerpt {
    name: String,
    text: String,
    first_line: usize,
    /// Where the first mark begins in the file.
    place: Place,
    pub(super) labels: Vec<LabeledSpan>,
    pub(super) emphasis: Emphasis,
}

impl Excerpt {
    /// The lines of the first mark, which should hold the others, with long lines cut short.
    pub fn new(name: &str, lines: &Lines<'_>, marks: Vec<Mark>, context: Context) -> Box<Self> {
        let (source, main) = (
            lines.text(),
            marks.first().map_or_else(Span::default, |mark| mark.span),
        );
        let hull = marks.iter().fold(main, |hull, mark| Span {
            start: hull.start.min(mark.span.start),
            end: hull.end.max(mark.span.end),
        });
        let (first_line, last_line) = context.around(lines, hull);
        let mut text = String::new();
        // For each line, what is shown of it and where that begins in the excerpt.
        let mut shown = Vec::new();
        for whole in (first_line..=last_line).map(|line| lines.span(line)) {
            let start = if whole.contains(Span::empty_at(main.start)) {
                main.start
            } else {
                whole.start
            };
            let part = window(
                source,
                whole,
                Span {
                    start,
                    end: main.end.clamp(start, start + MARGIN),
                },
            );
            text.push_str(if part.start > whole.start { "…" } else { "" });
            shown.push((part, text.len()));
            text.push_str(&printable(part.of(source)));
            text.push_str(if part.end < whole.end { "…\n" } else { "\n" });
        }
        let offset = |offset: u32| {
            let (part, start) =
                shown[lines.line_at(offset).clamp(first_line, last_line) - first_line];
            start
                + printable(
                    Span {
                        end: offset.clamp(part.start, part.end),
                        ..part
                    }
                    .of(source),
                )
                .len()
        };
        let labels = disjoint(marks, lines)
            .into_iter()
            .enumerate()
            .map(|(index, mark)| {
                let last_shown = lines.span(last_line).end;
                let span =
                    offset(mark.span.start.min(last_shown))..offset(mark.span.end.min(last_shown));
                let label = mark.label.map(|label| printable(&label).into_owned());
                if index == 0 {
                    LabeledSpan::new_primary_with_span(label, span)
                } else {
                    LabeledSpan::new_with_span(label, span)
                }
            });
        Box::new(Self {
            name: printable(name).into_owned(),
            labels: labels.collect(),
            emphasis: Emphasis(offset(main.start)..offset(main.end)),
            text,
            first_line,
            place: lines.place(main.start),
        })
    }
}

/// Miette draws underlines that overlap in the wrong place. A mark within one line therefore gives
/// way to the marks inside it: it keeps the first stretch that they leave, if it has something to say.
fn disjoint(mut marks: Vec<Mark>, lines: &Lines<'_>) -> Vec<Mark> {
    marks.sort_by_key(|mark| (mark.span.start, std::cmp::Reverse(mark.span.end)));
    let trimmed = marks
        .iter()
        .enumerate()
        .filter_map(|(index, Mark { span, label })| {
            let (first, last) = lines.around(*span);
            let mut inner = marks[index + 1..]
                .iter()
                .map(|mark| mark.span)
                .filter(|&other| span.contains(other))
                .peekable();
            if first < last || inner.peek().is_none() {
                return Some(marks[index].clone());
            }
            let mut start = span.start;
            let stretches = inner.chain([Span::empty_at(span.end)]).map(|other| {
                let stretch = Span {
                    start,
                    end: other.start,
                };
                start = start.max(other.end);
                stretch
            });
            Some(Mark {
                label: Some(label.clone()?),
                span: stretches.into_iter().find(|stretch| !stretch.is_empty())?,
            })
        });
    trimmed.collect()
}

/// Colours the code of an excerpt's first mark, which underlines alone may not show whole.
#[derive(Clone, Debug)]
pub(super) struct Emphasis(Range<usize>);

impl Highlighter for Emphasis {
    fn start_highlighter_state<'h>(
        &'h self,
        _: &dyn SpanContents<'_>,
    ) -> Box<dyn HighlighterState + 'h> {
        Box::new(self.clone())
    }
}

impl HighlighterState for Emphasis {
    fn highlight_line<'s>(&mut self, line: &'s str) -> Vec<Styled<&'s str>> {
        let Range { start, end } = self.0;
        self.0 = start.saturating_sub(line.len() + 1)..end.saturating_sub(line.len() + 1);
        let (rest, after) = line.split_at_checked(end).unwrap_or((line, ""));
        let (before, inside) = rest.split_at_checked(start).unwrap_or((rest, ""));
        vec![
            Style::new().style(before),
            Style::new().red().bold().style(inside),
            Style::new().style(after),
        ]
    }
}

impl SourceCode for Excerpt {
    /// With context, all of the excerpt. Without, miette only wants the place for its heading.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (span, Place { line, column }) = match (before, after) {
            (0, 0) => (*span, self.place),
            _ => (
                (0..self.text.len()).into(),
                Place {
                    line: self.first_line,
                    column: 0,
                },
            ),
        };
        let data = self
            .text
            .as_bytes()
            .get(span.offset()..span.offset() + span.len())
            .ok_or(MietteError::OutOfBounds)?;
        // Miette joins the snippets of labels whose lines meet, which it judges by this count.
        let line_count = self.text.len();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            data,
            span,
            line,
            column,
            line_count,
        )))
    }
}
