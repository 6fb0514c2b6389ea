//! The result of a scan.

use crate::language::{Lexeme, Lexicon, Unsure};
use crate::tree::Span;

/// How deep blocks may nest before a scanner gives up, so that going outward stays cheap.
pub const DEPTH_LIMIT: usize = 200;

/// A statement, member or item. Units refer to each other by their indices.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// Where the comments before it begin.
    pub lead: u32,
    pub span: Span,
    pub parent: Option<u32>,
    /// An earlier sibling without which it parses differently, such as its `case`.
    pub support: Option<u32>,
}

/// Text that holds no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prose {
    Comment,
    String,
}

#[derive(Debug, Default)]
pub struct Outline {
    /// In prefix order.
    pub units: Vec<Unit>,
    /// In order.
    pub(super) prose: Vec<(Span, Prose)>,
}

impl Outline {
    pub(super) fn clear(&mut self) {
        self.units.clear();
        self.prose.clear();
    }

    /// Adds a unit, and returns its index.
    pub(super) fn begin_unit(&mut self, unit: Unit) -> u32 {
        self.units.push(unit);
        self.units.len() as u32 - 1
    }

    pub(super) fn end_unit(&mut self, index: u32, end: usize) {
        self.units[index as usize].span.end = end as u32;
    }

    /// Passes over the lexeme at `start`, and notes it if it is prose.
    pub(super) fn pass(
        &mut self,
        lexicon: &Lexicon,
        code: &[u8],
        start: usize,
    ) -> Result<(Lexeme, usize), Unsure> {
        let (lexeme, end) = lexicon.lexeme_at(code, start)?;
        match lexeme {
            Lexeme::Comment => self.prose.push((Span::new(start, end), Prose::Comment)),
            Lexeme::String => self.prose.push((Span::new(start, end), Prose::String)),
            Lexeme::Interpolated | Lexeme::Other => {}
        }
        Ok((lexeme, end))
    }

    /// The innermost unit around `offset`.
    pub fn unit_at(&self, offset: u32) -> Option<u32> {
        let begun = self.units.partition_point(|unit| unit.span.start <= offset);
        let mut outward = self.outward(begun.checked_sub(1)? as u32);
        outward.find(|&index| offset < self.units[index as usize].span.end)
    }

    /// The unit, its parent, and so on.
    pub fn outward(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), |&index| self.units[index as usize].parent)
    }

    /// The prose that `offset` is in, if it is in no code.
    pub fn prose_at(&self, offset: u32) -> Option<Prose> {
        let ended = self.prose.partition_point(|(span, _)| span.end <= offset);
        let &(span, prose) = self.prose.get(ended)?;
        (span.start <= offset).then_some(prose)
    }

    /// By unit, how many statements, members or items its block has at least.
    pub fn block_widths(&self, code: &str) -> Vec<usize> {
        #[derive(Clone, Copy)]
        struct LatestChild {
            end: u32,
            block: usize,
        }
        // By parent, with the file first. One parent can have several blocks, as `if` and `else` do.
        let mut latest_children: Vec<Option<LatestChild>> = vec![None; self.units.len() + 1];
        let mut widths = Vec::new();
        let mut blocks = Vec::new();
        for unit in &self.units {
            let parent = unit.parent.map_or(0, |parent| parent as usize + 1);
            let block = match latest_children[parent] {
                Some(previous) if previous.end == unit.lead => previous.block,
                _ => {
                    widths.push(0);
                    widths.len() - 1
                }
            };
            // The parser may make no node for an empty statement.
            if !unit.span.of(code).starts_with(';') {
                widths[block] += 1;
            }
            let end = unit.span.end;
            latest_children[parent] = Some(LatestChild { end, block });
            blocks.push(block);
        }
        blocks.into_iter().map(|block| widths[block]).collect()
    }
}
