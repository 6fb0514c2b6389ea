//! Between byte offsets and the protocol's positions.

use gen_lsp_types::{Position, Range};

use crate::source::Lines;
use crate::tree::Span;

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32]
            .into_iter()
            .find(|encoding| encoding.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    fn units(self, c: char) -> u32 {
        match self {
            Self::Utf8 => c.len_utf8() as u32,
            Self::Utf16 => c.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

pub struct Positions<'t> {
    lines: Lines<'t>,
    encoding: Encoding,
    /// Where the characters stand that take two units in UTF-16.
    wide: Vec<u32>,
}

impl<'t> Positions<'t> {
    pub fn of(text: &'t str, encoding: Encoding) -> Self {
        let has_wide = encoding == Encoding::Utf16 && !text.is_ascii();
        let wide = (0..)
            .zip(text.bytes())
            .take(if has_wide { usize::MAX } else { 0 })
            .filter(|&(_, byte)| byte >= 0xF0);
        Self {
            lines: Lines::of(text),
            encoding,
            wide: wide.map(|(offset, _)| offset).collect(),
        }
    }

    fn position(&self, offset: u32) -> Position {
        let place = self.lines.place(offset);
        let start = self.lines.span(place.line).start;
        let wide_before = |offset| self.wide.partition_point(|&wide| wide < offset);
        let character = match self.encoding {
            Encoding::Utf8 => offset - start,
            _ => (place.column + wide_before(offset) - wide_before(start)) as u32,
        };
        Position {
            line: place.line as u32,
            character,
        }
    }

    pub fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// A position past the end of its line or of the text means that end.
    fn offset(&self, Position { line, character }: Position) -> u32 {
        let text = self.lines.text();
        if line as usize >= self.lines.count() {
            return text.len() as u32;
        }
        let (span, mut counted) = (self.lines.span(line as usize), 0);
        let mut passed = span.of(text).char_indices().skip_while(|&(_, c)| {
            counted += self.encoding.units(c);
            counted <= character
        });
        passed
            .next()
            .map_or(span.end, |(index, _)| span.start + index as u32)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span {
            start: start.min(end),
            end: start.max(end),
        }
    }
}
