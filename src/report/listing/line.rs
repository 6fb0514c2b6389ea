//! One line of code, cut to the width.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::highlight::Highlight;
use crate::report::ansi;
use crate::report::text::{printable, window};
use crate::tree::Span;

const TAB: &str = "    ";
const CUT: &str = "…";

/// One character of the file, as it is shown.
struct Cell {
    offset: u32,
    text: String,
    width: usize,
}

pub struct ShownLine {
    cells: Vec<Cell>,
    is_cut_before: bool,
    is_cut_after: bool,
}

impl ShownLine {
    /// As much of the line as fits, and of `focus` above all.
    pub fn new(text: &str, line: Span, focus: Span, width: usize) -> Self {
        let near = window(text, line, Span::empty_at(focus.start));
        let mut cells = Vec::new();
        for (index, character) in near.of(text).char_indices() {
            let text = if character == '\t' {
                TAB.to_owned()
            } else {
                printable(character.encode_utf8(&mut [0; 4])).into_owned()
            };
            cells.push(Cell {
                offset: near.start + index as u32,
                width: text.width(),
                text,
            });
        }
        let mut shown = Self {
            cells,
            is_cut_before: near.start > line.start,
            is_cut_after: near.end < line.end,
        };
        shown.cut(focus, width);
        shown
    }

    fn cut(&mut self, focus: Span, width: usize) {
        if self.width() <= width {
            return;
        }
        let focused = self.columns_of(focus);
        let latest_start = focused.start.saturating_sub(width / 4);
        let mut excess = (focused.end + 2 * CUT.width())
            .saturating_sub(width)
            .min(latest_start);
        let dropped = self.cells.iter().take_while(|cell| {
            let is_dropped = excess > 0;
            excess = excess.saturating_sub(cell.width);
            is_dropped
        });
        let dropped = dropped.count();
        self.cells.drain(..dropped);
        self.is_cut_before |= dropped > 0;
        let mut used = self.width();
        if used > width && !std::mem::replace(&mut self.is_cut_after, true) {
            used += CUT.width();
        }
        while used > width
            && let Some(last) = self.cells.pop()
        {
            used -= last.width;
        }
    }

    fn width(&self) -> usize {
        self.column_at(u32::MAX) + usize::from(self.is_cut_after)
    }

    fn column_at(&self, offset: u32) -> usize {
        let before = self.cells.iter().take_while(|cell| cell.offset < offset);
        usize::from(self.is_cut_before) + before.map(|cell| cell.width).sum::<usize>()
    }

    /// The columns of what is shown of the span.
    pub fn columns_of(&self, span: Span) -> Range<usize> {
        self.column_at(span.start)..self.column_at(span.end)
    }

    /// Whether the text at this offset was cut off.
    pub fn hides(&self, offset: u32) -> bool {
        let is_before =
            self.is_cut_before && self.cells.first().is_none_or(|first| offset < first.offset);
        is_before
            || (self.is_cut_after && self.cells.last().is_none_or(|last| offset > last.offset))
    }

    /// Each character has the colour of the innermost highlight around it.
    pub fn paint(&self, highlights: &[&Highlight]) -> String {
        let mut painted = String::from(if self.is_cut_before { CUT } else { "" });
        let mut present = None;
        for cell in &self.cells {
            let around = highlights
                .iter()
                .filter(|one| one.span.range().contains(&(cell.offset as usize)));
            let colour = around
                .max_by_key(|one| (one.span.start, one.purpose))
                .map(|one| one.colour);
            if colour != present {
                painted += colour.unwrap_or(ansi::RESET);
                present = colour;
            }
            painted += &cell.text;
        }
        if present.is_some() {
            painted += ansi::RESET;
        }
        if self.is_cut_after {
            painted += CUT;
        }
        painted
    }
}
