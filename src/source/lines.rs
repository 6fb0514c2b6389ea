//! Lines and columns.

use std::cell::OnceCell;

use crate::tree::Span;

/// A line and a column, both from 0. Columns count code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// The lines of a text. They end in a line feed, a carriage return, or both.
#[derive(Debug)]
pub struct Lines<'t> {
    text: &'t str,
    starts: Vec<u32>,
    /// The code points before each block of bytes. With these, each column on a long line costs a
    /// block and not the whole line.
    before_blocks: OnceCell<Vec<u32>>,
}

impl<'t> Lines<'t> {
    const BLOCK_BYTES: usize = 256;

    pub fn of(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for offset in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            if !bytes[offset..].starts_with(b"\r\n") {
                starts.push(offset as u32 + 1);
            }
        }
        Self {
            text,
            starts,
            before_blocks: OnceCell::new(),
        }
    }

    pub fn text(&self) -> &'t str {
        self.text
    }

    /// The number of lines. A line end at the end of the text does not begin another.
    pub fn count(&self) -> usize {
        let end = self.text.len() as u32;
        let has_final_line_end = self.starts.len() > 1 && self.starts.last() == Some(&end);
        self.starts.len() - usize::from(has_final_line_end)
    }

    pub fn line_at(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The first and the last line that hold a part of `span`.
    pub fn around(&self, span: Span) -> (usize, usize) {
        let last_byte = span.end.saturating_sub(1).max(span.start);
        (self.line_at(span.start), self.line_at(last_byte))
    }

    /// The line without its end.
    pub fn span(&self, line: usize) -> Span {
        let start = self.starts[line] as usize;
        let end = match self.starts.get(line + 1) {
            Some(&next) => next as usize,
            None => self.text.len(),
        };
        let content = self.text[start..end].trim_end_matches(['\n', '\r']);
        Span::new(start, start + content.len())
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
        let column = self.characters(Span {
            start: self.starts[line],
            end: offset,
        });
        Place { line, column }
    }

    /// The number of code points in `span`.
    pub fn characters(&self, span: Span) -> usize {
        if span.range().len() <= Self::BLOCK_BYTES {
            let bytes = self.text.as_bytes().get(span.range());
            return count_code_points(bytes.unwrap_or_default());
        }
        self.characters_before(span.end as usize) - self.characters_before(span.start as usize)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let before_blocks = self.before_blocks.get_or_init(|| self.count_blocks());
        let block = offset / Self::BLOCK_BYTES;
        let in_block = &self.text.as_bytes()[block * Self::BLOCK_BYTES..offset];
        before_blocks[block] as usize + count_code_points(in_block)
    }

    fn count_blocks(&self) -> Vec<u32> {
        let mut total = 0;
        let mut before_blocks = vec![total];
        for block in self.text.as_bytes().chunks(Self::BLOCK_BYTES) {
            total += count_code_points(block) as u32;
            before_blocks.push(total);
        }
        before_blocks
    }
}

/// In UTF-8 every byte begins a code point, except those of the form `10xxxxxx`.
fn count_code_points(bytes: &[u8]) -> usize {
    let is_continuation = |byte: u8| byte & 0b1100_0000 == 0b1000_0000;
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}
