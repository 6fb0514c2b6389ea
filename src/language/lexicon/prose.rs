//! Telling whether a few places of a text lie in code, without scanning all of it.

use std::ops::Range;

use super::description::Lexicon;
use super::scan::Lexeme;

/// Walks a text's comments and literals from left to right, as far as it is asked to.
pub struct ProseWalker<'a> {
    lexicon: &'a Lexicon,
    code: &'a [u8],
    opening_bytes: Vec<u8>,
    latest: Range<usize>,
}

impl<'a> ProseWalker<'a> {
    pub fn new(lexicon: &'a Lexicon, code: &'a str) -> Self {
        Self {
            lexicon,
            code: code.as_bytes(),
            opening_bytes: lexicon.opening_bytes().collect(),
            latest: 0..0,
        }
    }

    /// The comment or literal around `offset`, or none if that may be in code. The offsets must not
    /// decrease from one call to the next, and no call may follow one that gives none.
    pub fn around(&mut self, offset: usize) -> Option<Range<usize>> {
        while self.latest.end <= offset {
            let before = &self.code[self.latest.end..offset];
            let is_opening = |byte| self.opening_bytes.contains(byte);
            let start = self.latest.end + before.iter().position(is_opening)?;
            let (lexeme, end) = self.lexicon.lexeme_at(self.code, start).ok()?;
            if lexeme == Lexeme::Interpolated && offset < end {
                return None;
            }
            self.latest = start..end;
        }
        Some(self.latest.clone())
    }
}
