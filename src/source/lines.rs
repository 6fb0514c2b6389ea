//! Lines and columns.

use std::cell::OnceCell;

use crate::tree::Span;

/// A line and a column, both from 0. Columns count code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// Lines end in a line feed, a carriage return, or both.
#[derive(Debug)]
pub struct Lines<'t> {
    text: &'t str,
    starts: Vec<u32>,
    /// The code points before each block of bytes, so that a long line is not counted again and again.
    counts: OnceCell<Vec<u32>>,
}

impl<'t> Lines<'t> {
    const BLOCK: usize = 256;

    pub fn of(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&offset| !bytes[offset..].starts_with(b"\r\n"));
        Self {
            text,
            starts: [0]
                .into_iter()
                .chain(ends.map(|offset| offset as u32 + 1))
                .collect(),
            counts: OnceCell::new(),
        }
    }

    pub fn text(&self) -> &'t str {
        self.text
    }

    /// A final line end begins no line.
    pub fn count(&self) -> usize {
        self.starts.len()
            - usize::from(
                self.starts.len() > 1 && self.starts.last() == Some(&(self.text.len() as u32)),
            )
    }

    pub fn line_at(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The first and the last line that hold a part of `span`.
    pub fn around(&self, span: Span) -> (usize, usize) {
        (
            self.line_at(span.start),
            self.line_at(span.end.saturating_sub(1).max(span.start)),
        )
    }

    /// The line without its end.
    pub fn span(&self, line: usize) -> Span {
        let start = self.starts[line] as usize;
        let end = self
            .starts
            .get(line + 1)
            .map_or(self.text.len(), |&next| next as usize);
        Span::new(
            start,
            start + self.text[start..end].trim_end_matches(['\n', '\r']).len(),
        )
    }

    /// The characters that end the line at `offset`, or those of the line before if it has none.
    pub fn line_end_at(&self, offset: u32) -> &'static str {
        let own_line = self.line_at(offset);
        for line in [own_line, own_line.saturating_sub(1)] {
            let rest = &self.text[self.span(line).end as usize..];
            for line_end in ["\r\n", "\n", "\r"] {
                if rest.starts_with(line_end) {
                    return line_end;
                }
            }
        }
        "\n"
    }

    pub fn place(&self, offset: u32) -> Place {
        let line = self.line_at(offset);
        Place {
            line,
            column: self.characters(Span {
                start: self.starts[line],
                end: offset,
            }),
        }
    }

    pub fn characters(&self, span: Span) -> usize {
        let bytes = self.text.as_bytes();
        let count = |part: &[u8]| part.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        if span.range().len() <= Self::BLOCK {
            return count(bytes.get(span.range()).unwrap_or_default());
        }
        let counts = self.counts.get_or_init(|| {
            let totals = bytes.chunks(Self::BLOCK).scan(0, |total, block| {
                *total += count(block) as u32;
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        let before = |offset: usize| {
            counts[offset / Self::BLOCK] as usize
                + count(&bytes[offset - offset % Self::BLOCK..offset])
        };
        before(span.end as usize) - before(span.start as usize)
    }
}
