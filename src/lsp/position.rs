//! Between byte offsets and the protocol's positions.

use gen_lsp_types::{Position, Range};

use crate::source::Lines;
use crate::tree::Span;

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PositionEncoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl PositionEncoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32]
            .into_iter()
            .find(|encoding| encoding.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn units(self, c: char) -> u32 {
        match self {
            Self::Utf8 => c.len_utf8() as u32,
            Self::Utf16 => c.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

/// Translates places in one text.
pub struct Positions<'t> {
    lines: Lines<'t>,
    encoding: PositionEncoding,
    /// The offsets of the characters that take two units in UTF-16. Other encodings list none.
    wide: Vec<u32>,
}

impl<'t> Positions<'t> {
    pub fn of(text: &'t str, encoding: PositionEncoding) -> Self {
        let wide = if encoding == PositionEncoding::Utf16 && !text.is_ascii() {
            wide_characters(text)
        } else {
            Vec::new()
        };
        Self {
            lines: Lines::of(text),
            encoding,
            wide,
        }
    }

    pub fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// A range that ends before its start is turned round.
    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        Span {
            start: start.min(end),
            end: start.max(end),
        }
    }

    fn position(&self, offset: u32) -> Position {
        let place = self.lines.place(offset);
        let line_start = self.lines.span(place.line).start;
        let character = if self.encoding == PositionEncoding::Utf8 {
            offset - line_start
        } else {
            let second_units = self.wide_before(offset) - self.wide_before(line_start);
            (place.column + second_units) as u32
        };
        Position {
            line: place.line as u32,
            character,
        }
    }

    fn wide_before(&self, offset: u32) -> usize {
        self.wide.partition_point(|&wide| wide < offset)
    }

    /// A position past the end of its line or of the text means that end. One inside a character
    /// means that character's start.
    fn offset(&self, position: Position) -> u32 {
        let text = self.lines.text();
        let line = position.line as usize;
        if line >= self.lines.count() {
            return text.len() as u32;
        }
        let span = self.lines.span(line);
        let mut units = 0;
        for (index, c) in span.of(text).char_indices() {
            units += self.encoding.units(c);
            if units > position.character {
                return span.start + index as u32;
            }
        }
        span.end
    }
}

/// The characters that take two units in UTF-16 are those that take four bytes in UTF-8.
fn wide_characters(text: &str) -> Vec<u32> {
    const LEAST_FIRST_OF_FOUR_BYTES: u8 = 0xF0;
    let mut offsets = Vec::new();
    for (offset, byte) in text.bytes().enumerate() {
        if byte >= LEAST_FIRST_OF_FOUR_BYTES {
            offsets.push(offset as u32);
        }
    }
    offsets
}
