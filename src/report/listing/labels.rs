//! The rows below a line of code: underlines, the names of captures, and labels.

use std::ops::Range;

use textwrap::{Options, WordSeparator, WordSplitter};
use unicode_width::UnicodeWidthStr;

use super::highlight::{Highlight, Purpose};
use super::line::ShownLine;
use crate::report::painter::Painter;
use crate::report::text::{counted, printable, printable_lines};

/// `highlights` are those that begin on the line. `painter` has the width that is left for rows.
pub fn rows(line: &ShownLine, highlights: &[&Highlight], painter: Painter) -> Vec<String> {
    let (labelled, mut plain): (Vec<&Highlight>, Vec<_>) = highlights
        .iter()
        .partition(|one| one.purpose != Purpose::Capture && one.label.is_some());
    let hidden = plain.extract_if(.., |one| line.hides(one.span.start));
    let hidden = hidden.filter(|one| one.purpose == Purpose::Result).count();
    let mut rows = Vec::new();
    if !painter.colour && !plain.is_empty() {
        rows.push(underlines(line, &plain));
        rows.extend(names(line, &plain));
    }
    for highlight in labelled {
        rows.extend(label(line, highlight, painter));
    }
    if hidden > 0 {
        rows.push(format!(
            "and {} on this line",
            counted(hidden, "more match", "more matches")
        ));
    }
    rows
}

/// A place between two characters is drawn as one column.
fn columns(line: &ShownLine, highlight: &Highlight) -> Range<usize> {
    let columns = line.columns_of(highlight.span);
    columns.start..columns.end.max(columns.start + 1)
}

/// Captures are drawn heavy.
fn underlines(line: &ShownLine, highlights: &[&Highlight]) -> String {
    let mut row = Vec::new();
    for highlight in highlights {
        let columns = columns(line, highlight);
        row.resize(row.len().max(columns.end), ' ');
        for cell in &mut row[columns] {
            if highlight.purpose == Purpose::Capture {
                *cell = '━';
            } else if *cell == ' ' {
                *cell = '─';
            }
        }
    }
    row.into_iter().collect()
}

/// Each name stands below the start of its capture, in the first row that has room.
fn names(line: &ShownLine, highlights: &[&Highlight]) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for highlight in highlights {
        let Some(name) = &highlight.label else {
            continue;
        };
        let column = columns(line, highlight).start;
        match rows.iter_mut().find(|row| row.len() < column) {
            Some(row) => *row = format!("{row:column$}{name}"),
            None => rows.push(format!("{:column$}{name}", "")),
        }
    }
    rows
}

/// The label follows its underline if there is room, and else has rows of its own.
fn label(line: &ShownLine, highlight: &Highlight, painter: Painter) -> Vec<String> {
    let coloured = |text: &str| painter.styled(highlight.colour, text);
    let columns = columns(line, highlight);
    let indentation = " ".repeat(columns.start);
    let underline = "─".repeat(columns.len());
    let text = printable(highlight.label.as_deref().unwrap_or_default());
    let options = Options::new(painter.width)
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    let options = options.word_separator(WordSeparator::AsciiSpace);
    let mut rows = Vec::new();
    let is_shown = !line.hides(highlight.span.start);
    if is_shown && columns.end + 1 + text.width() <= painter.width {
        rows.push(indentation + &coloured(&format!("{underline} {text}")));
    } else {
        rows.extend(is_shown.then(|| indentation + &coloured(&underline)));
        rows.extend(
            textwrap::wrap(&text, &options)
                .iter()
                .map(|row| coloured(row)),
        );
    }
    for note in &highlight.notes {
        let note = printable_lines(note);
        rows.extend(
            textwrap::wrap(&note, &options)
                .into_iter()
                .map(String::from),
        );
    }
    rows
}
