//! A file's statements, members and items, found without parsing.
//!
//! The scanners know comments, strings, and brackets or indentation. They may join neighbours into
//! one unit, but never cut one in two. So leaving out whole units does not change how the others
//! parse. Where a scanner is unsure, there is no outline.

mod braces;
mod indentation;
mod literals;

use crate::language::Language;
use crate::tree::Span;

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// Where the comments before it begin.
    pub lead: u32,
    pub span: Span,
    pub parent: Option<u32>,
    /// An earlier sibling that it does not parse the same without, such as its `case`.
    pub support: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Outline {
    /// In prefix order.
    pub units: Vec<Unit>,
    /// The comments, and the strings that hold no code, in order. Each says whether it is a string.
    pub prose: Vec<(Span, bool)>,
}

impl Outline {
    /// Outlines `code`, unless the scanner is unsure.
    pub fn scan(&mut self, language: Language, code: &str) -> Option<()> {
        self.units.clear();
        self.prose.clear();
        let profile = language.profile();
        match profile.outline.indentation {
            true => indentation::scan(code.as_bytes(), profile, self),
            false => braces::scan(code.as_bytes(), profile, self),
        }
    }

    /// The innermost unit around `offset`.
    pub fn unit_at(&self, offset: u32) -> Option<u32> {
        let latest = self
            .units
            .partition_point(|unit| unit.span.start <= offset)
            .checked_sub(1)?;
        self.outward(latest as u32)
            .find(|&index| offset < self.units[index as usize].span.end)
    }

    /// The unit, its parent, and so on.
    pub fn outward(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), |&index| self.units[index as usize].parent)
    }

    /// By unit, how many statements, members or items its block has at least.
    pub fn block_widths(&self, code: &str) -> impl Iterator<Item = usize> {
        // By parent, with the file first: where its latest child ends, and that child's block.
        let (mut latest, mut widths, mut blocks) =
            (vec![None; self.units.len() + 1], Vec::new(), Vec::new());
        for unit in &self.units {
            let previous = &mut latest[unit.parent.map_or(0, |parent| parent as usize + 1)];
            let block = previous
                .filter(|&(end, _)| end == unit.lead)
                .map_or(widths.len(), |(_, block)| block);
            widths.resize(widths.len().max(block + 1), 0);
            widths[block] += usize::from(!unit.span.of(code).starts_with(';'));
            *previous = Some((unit.span.end, block));
            blocks.push(block);
        }
        blocks.into_iter().map(move |block| widths[block])
    }

    /// If `offset` is in no code, whether it is in a string.
    pub fn prose_at(&self, offset: u32) -> Option<bool> {
        let &(span, is_string) = self
            .prose
            .get(self.prose.partition_point(|(span, _)| span.end <= offset))?;
        (span.start <= offset).then_some(is_string)
    }
}

/// How deep brackets or blocks may nest before a scanner gives up, so that going outward stays cheap.
const DEPTH_LIMIT: usize = 200;

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn begins_with_any(code: &[u8], words: &[String]) -> bool {
    words.iter().any(|word| {
        code.strip_prefix(word.as_bytes())
            .is_some_and(|rest| !rest.first().copied().is_some_and(is_word_byte))
    })
}

/// A table of the bytes that a scanner has to look at.
const fn marked(bytes: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut index = 0;
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
}
