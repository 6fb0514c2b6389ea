//! The scanner for languages with braces. A unit ends at a `;` or a `}` outside other brackets,
//! unless what follows might continue it. Such a `;` or `}`, and each `{`, is a *boundary*.

use memchr::memmem;

use super::stops::Stops;
use super::units::{DEPTH_LIMIT, Outline, Unit};
use crate::language::profile::{OutlineProfile, Profile};
use crate::language::{Lexicon, Unsure};
use crate::tree::Span;

/// The file, or a pair of braces that is open.
#[derive(Clone, Copy, Default)]
struct Block {
    /// The unit that the block is in.
    owner: Option<u32>,
    latest: Option<u32>,
    /// Whether the latest unit has not ended yet.
    is_in_unit: bool,
    /// The latest unit that those after it belong to.
    label: Option<u32>,
    /// Whether the first unit is a list that all the others belong to.
    begins_with_list: bool,
    /// The offset after the latest boundary.
    boundary: usize,
    /// The number of round and square brackets that are open.
    brackets: usize,
}

/// Each method that passes over some text returns the offset to go on from.
struct BraceScanner<'a> {
    code: &'a [u8],
    lexicon: &'a Lexicon,
    profile: &'a OutlineProfile,
    stops: Stops,
    outline: &'a mut Outline,
    block: Block,
    outer: Vec<Block>,
}

pub fn scan(code: &[u8], profile: &Profile, outline: &mut Outline) -> Result<(), Unsure> {
    let own_stops = profile.outline.token_tree_marks.bytes().chain([b';']);
    let mut scanner = BraceScanner {
        code,
        lexicon: &profile.lexicon,
        profile: &profile.outline,
        stops: Stops::new(&profile.lexicon, own_stops),
        outline,
        block: Block::default(),
        outer: Vec::new(),
    };
    scanner.run()
}

impl BraceScanner<'_> {
    fn run(&mut self) -> Result<(), Unsure> {
        let mut from = self.after_boundary(0)?;
        while let Some(at) = self.stops.next(self.code, from) {
            from = self.pass_stop(at)?;
        }
        if !self.outer.is_empty() {
            return Err(Unsure);
        }
        self.end_block(self.code.len())
    }

    fn pass_stop(&mut self, at: usize) -> Result<usize, Unsure> {
        match self.code[at] {
            b'(' | b'[' => {
                self.block.brackets += 1;
                Ok(at + 1)
            }
            b')' | b']' => {
                self.block.brackets = self.block.brackets.checked_sub(1).ok_or(Unsure)?;
                Ok(at + 1)
            }
            b'{' => {
                self.begin_block(at)?;
                self.after_boundary(at + 1)
            }
            b'}' => {
                self.end_block(at)?;
                self.block = self.outer.pop().ok_or(Unsure)?;
                self.after_boundary(at + 1)
            }
            b';' => self.after_boundary(at + 1),
            _ => match self.token_tree_after(at) {
                Some(bracket) => self.pass_token_tree(bracket),
                None => self.pass_lexeme(at),
            },
        }
    }

    fn begin_block(&mut self, brace: usize) -> Result<(), Unsure> {
        let owner = self.block.latest.ok_or(Unsure)?;
        let owner_start = self.outline.units[owner as usize].span.start as usize;
        let header = &self.code[self.block.boundary.max(owner_start)..brace];
        let is_in_header = |word: &String| memmem::find(header, word.as_bytes()).is_some();
        let inner = Block {
            owner: Some(owner),
            begins_with_list: self.profile.list_then_members.iter().any(is_in_header),
            ..Block::default()
        };
        self.outer.push(std::mem::replace(&mut self.block, inner));
        if self.outer.len() >= DEPTH_LIMIT {
            return Err(Unsure);
        }
        Ok(())
    }

    fn end_block(&mut self, end: usize) -> Result<(), Unsure> {
        if self.block.brackets > 0 {
            return Err(Unsure);
        }
        if self.block.is_in_unit
            && let Some(latest) = self.block.latest
        {
            self.outline.end_unit(latest, end);
        }
        Ok(())
    }

    /// Passes the comments after a boundary. If a unit ends there, the next one begins after them.
    fn after_boundary(&mut self, boundary: usize) -> Result<usize, Unsure> {
        self.block.boundary = boundary;
        if self.block.brackets > 0 {
            return Ok(boundary);
        }
        let at = self.pass_comments(boundary)?;
        let ends_block = matches!(self.code.get(at), None | Some(b'}'));
        if let Some(latest) = self.block.latest {
            if !ends_block && self.may_go_on(boundary, at) {
                return Ok(at);
            }
            self.outline.end_unit(latest, boundary);
        }
        self.block.is_in_unit = !ends_block;
        if !ends_block {
            self.begin_unit(boundary, at);
        }
        Ok(at)
    }

    /// Whether the code at `next` may belong to the unit before the boundary.
    fn may_go_on(&self, boundary: usize, next: usize) -> bool {
        let follows_brace = self.code[..boundary].ends_with(b"}");
        self.begins_with_any(next, &self.profile.continuations)
            || (follows_brace && !self.begins_plainly(next))
    }

    fn begin_unit(&mut self, lead: usize, start: usize) {
        let block = self.block;
        let is_list = block.begins_with_list && block.latest.is_none();
        let is_label = is_list || self.begins_with_any(start, &self.profile.labels);
        let support = if !self.begins_plainly(start) {
            // If an earlier unit that ends in `}` came to stand before it, it would continue that.
            block.latest
        } else if is_label && !block.begins_with_list {
            None
        } else {
            block.label
        };
        let index = self.outline.begin_unit(Unit {
            lead: lead as u32,
            span: Span::new(start, start),
            parent: block.owner,
            support,
        });
        self.block.latest = Some(index);
        if is_label {
            self.block.label = Some(index);
        }
    }

    /// Whether a word or an attribute is at `at`, rather than a bracket or an operator.
    fn begins_plainly(&self, at: usize) -> bool {
        let first = self.code.get(at);
        first.is_some_and(|&byte| self.lexicon.may_be_word_byte(byte) || b"@#".contains(&byte))
    }

    fn begins_with_any(&self, at: usize, words: &[String]) -> bool {
        self.lexicon.begins_with_any(&self.code[at..], words)
    }

    fn pass_comments(&mut self, mut at: usize) -> Result<usize, Unsure> {
        loop {
            at = self.code.len() - self.code[at..].trim_ascii_start().len();
            if !self.lexicon.begins_comment(&self.code[at..]) {
                return Ok(at);
            }
            at = self.pass_lexeme(at)?;
        }
    }

    fn pass_lexeme(&mut self, at: usize) -> Result<usize, Unsure> {
        let (_, end) = self.outline.pass(self.lexicon, self.code, at)?;
        Ok(end)
    }

    /// If the mark of a macro or an attribute is at `mark`, the bracket that begins its tokens. This
    /// may take `if !(…)` for a macro, which only joins more units.
    fn token_tree_after(&mut self, mark: usize) -> Option<usize> {
        let mut marks = self.profile.token_tree_marks.bytes();
        if !marks.any(|known| known == self.code[mark]) {
            return None;
        }
        let prose_before = self.outline.prose.len();
        if let Ok(at) = self.pass_macro_name(mark)
            && matches!(self.code.get(at), Some(b'(' | b'[' | b'{'))
        {
            return Some(at);
        }
        // The scan will come to these comments again.
        self.outline.prose.truncate(prose_before);
        None
    }

    /// Passes a mark, the name that some macros take after it, and the comments around that.
    fn pass_macro_name(&mut self, mark: usize) -> Result<usize, Unsure> {
        let at = self.pass_comments(mark + 1)?;
        let mut named = self.profile.named_token_trees.iter();
        if !named.any(|name| self.code[..mark].ends_with(name.as_bytes())) {
            return Ok(at);
        }
        let is_in_name = |&&byte: &&u8| self.lexicon.may_be_word_byte(byte) || byte == b'#';
        let length = self.code[at..].iter().take_while(is_in_name).count();
        self.pass_comments(at + length)
    }

    /// Leaving out some of a macro's tokens could change whether the rest parse, so they get no units.
    fn pass_token_tree(&mut self, mut from: usize) -> Result<usize, Unsure> {
        let mut depth = 0_usize;
        loop {
            let at = self.stops.next(self.code, from).ok_or(Unsure)?;
            from = at + 1;
            match self.code[at] {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' if depth == 1 => return Ok(from),
                b'}' if depth == 1 => return self.after_boundary(from),
                b')' | b']' | b'}' => depth -= 1,
                _ => from = self.pass_lexeme(at)?,
            }
        }
    }
}
