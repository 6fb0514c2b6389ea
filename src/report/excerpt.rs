//! The few lines that miette gets to see. Given a whole file, it would count the lines before
//! every match.

use std::cmp::Reverse;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::context::ContextLines;
use super::emphasis::Emphasis;
use super::text::{MARGIN, printable, window};
use crate::source::{Lines, Place};
use crate::tree::Span;

/// A span to underline, and what to say of it.
#[derive(Clone, Debug)]
pub struct Mark {
    pub span: Span,
    pub label: Option<String>,
}

impl Mark {
    pub(super) fn plain(span: Span) -> Self {
        Self { span, label: None }
    }

    pub(super) fn labelled(span: Span, label: impl Into<String>) -> Self {
        Self {
            span,
            label: Some(label.into()),
        }
    }
}

/// Some lines of a file, made printable, with labels whose offsets count within those lines.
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
    /// The lines of the marks and their context. The first mark is the main one: it is coloured,
    /// and a long line is cut short around it.
    pub fn new(
        name: &str,
        lines: &Lines<'_>,
        marks: Vec<Mark>,
        context: ContextLines,
    ) -> Box<Self> {
        let main = marks.first().map(|mark| mark.span).unwrap_or_default();
        let mut hull = main;
        for mark in &marks {
            hull.start = hull.start.min(mark.span.start);
            hull.end = hull.end.max(mark.span.end);
        }
        let (first_line, last_line) = context.around(lines, hull);
        let copy = CopiedLines::new(lines, first_line, last_line, main);
        Box::new(Self {
            name: printable(name).into_owned(),
            labels: copy.labels(without_overlaps(marks, lines)),
            emphasis: Emphasis::new(copy.offset(main.start)..copy.offset(main.end)),
            text: copy.text,
            first_line,
            place: lines.place(main.start),
        })
    }
}

impl SourceCode for Excerpt {
    /// Miette asks with context for the text to draw, and gets all of the excerpt. It asks without
    /// context only for the place that it names in its heading.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let mut span = *span;
        let mut place = self.place;
        if lines_before > 0 || lines_after > 0 {
            span = SourceSpan::from(0..self.text.len());
            place = Place {
                line: self.first_line,
                column: 0,
            };
        }
        let range = span.offset()..span.offset() + span.len();
        let Some(data) = self.text.as_bytes().get(range) else {
            return Err(MietteError::OutOfBounds);
        };
        // Miette joins the snippets of labels whose lines meet, which it judges by this count. A
        // count that is never too small keeps all labels in one snippet.
        let line_count = self.text.len();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            data,
            span,
            place.line,
            place.column,
            line_count,
        )))
    }
}

/// The text of an excerpt, and the way from offsets in the file to offsets in that text.
struct CopiedLines<'a> {
    lines: &'a Lines<'a>,
    first_line: usize,
    last_line: usize,
    text: String,
    /// One for each line.
    parts: Vec<CopiedPart>,
}

/// What is shown of one line.
struct CopiedPart {
    in_file: Span,
    start_in_text: usize,
}

impl<'a> CopiedLines<'a> {
    fn new(lines: &'a Lines<'a>, first_line: usize, last_line: usize, main: Span) -> Self {
        let mut copy = Self {
            lines,
            first_line,
            last_line,
            text: String::new(),
            parts: Vec::new(),
        };
        for line in first_line..=last_line {
            copy.push_line(lines.span(line), main);
        }
        copy
    }

    /// Of a long line, only the start is copied, or the part where the main mark begins.
    fn push_line(&mut self, whole: Span, main: Span) {
        let source = self.lines.text();
        let start = if whole.contains(Span::empty_at(main.start)) {
            main.start
        } else {
            whole.start
        };
        let end = main.end.clamp(start, start + MARGIN);
        let part = window(source, whole, Span { start, end });

        if part.start > whole.start {
            self.text.push('…');
        }
        self.parts.push(CopiedPart {
            in_file: part,
            start_in_text: self.text.len(),
        });
        self.text.push_str(&printable(part.of(source)));
        if part.end < whole.end {
            self.text.push('…');
        }
        self.text.push('\n');
    }

    /// Where an offset of the file is in the text. One that was cut off moves to the cut.
    fn offset(&self, in_file: u32) -> usize {
        let line = self.lines.line_at(in_file);
        let line = line.clamp(self.first_line, self.last_line);
        let part = &self.parts[line - self.first_line];
        let before = Span {
            start: part.in_file.start,
            end: in_file.clamp(part.in_file.start, part.in_file.end),
        };
        part.start_in_text + printable(before.of(self.lines.text())).len()
    }

    fn labels(&self, marks: Vec<Mark>) -> Vec<LabeledSpan> {
        let last_shown = self.lines.span(self.last_line).end;
        let mut labels = Vec::with_capacity(marks.len());
        for mark in marks {
            let start = self.offset(mark.span.start.min(last_shown));
            let end = self.offset(mark.span.end.min(last_shown));
            let label = mark.label.map(|label| printable(&label).into_owned());
            if labels.is_empty() {
                labels.push(LabeledSpan::new_primary_with_span(label, start..end));
            } else {
                labels.push(LabeledSpan::new_with_span(label, start..end));
            }
        }
        labels
    }
}

/// Miette draws underlines that overlap in the wrong place. A mark within one line therefore gives
/// way to the marks inside it. If it has a label, it keeps the first stretch that they leave free.
fn without_overlaps(mut marks: Vec<Mark>, lines: &Lines<'_>) -> Vec<Mark> {
    marks.sort_by_key(|mark| (mark.span.start, Reverse(mark.span.end)));
    let mut kept = Vec::new();
    for (index, mark) in marks.iter().enumerate() {
        let (first, last) = lines.around(mark.span);
        let mut inner = marks[index + 1..]
            .iter()
            .map(|later| later.span)
            .filter(|&later| mark.span.contains(later))
            .peekable();
        if first < last || inner.peek().is_none() {
            kept.push(mark.clone());
        } else if let Some(label) = &mark.label
            && let Some(stretch) = first_free_stretch(mark.span, inner)
        {
            kept.push(Mark::labelled(stretch, label));
        }
    }
    kept
}

/// The first part of `outer` that no inner span covers. The inner spans come in order of start.
fn first_free_stretch(outer: Span, inner: impl Iterator<Item = Span>) -> Option<Span> {
    let mut start = outer.start;
    for covered in inner.chain([Span::empty_at(outer.end)]) {
        if start < covered.start {
            return Some(Span {
                start,
                end: covered.start,
            });
        }
        start = start.max(covered.end);
    }
    None
}
