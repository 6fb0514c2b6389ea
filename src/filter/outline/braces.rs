//! The scanner for languages with braces. A unit ends at a `;` or a `}` outside other brackets,
//! unless what follows might continue it.

use super::literals::{block_comment_end, line_end, quoted_end};
use super::{DEPTH_LIMIT, Outline, Unit, begins_with_any, is_word_byte, marked};
use crate::language::profile::Profile;
use crate::tree::Span;

static MARKED: [bool; 256] = marked(b"(){}[];/\"'!#");

#[derive(Clone, Copy, Default)]
struct Block {
    owner: Option<u32>,
    /// The latest unit, and whether it may go on.
    latest: Option<u32>,
    is_open: bool,
    /// The latest unit that those after it belong to.
    label: Option<u32>,
    first_is_label: bool,
    /// The end of the last `{`, `}` or `;`.
    boundary: usize,
    /// The round and square brackets that are open.
    brackets: usize,
}

struct Scanner<'a> {
    code: &'a [u8],
    profile: &'a Profile,
    outline: &'a mut Outline,
    block: Block,
    outer: Vec<Block>,
}

pub fn scan(code: &[u8], profile: &Profile, outline: &mut Outline) -> Option<()> {
    Scanner {
        code,
        profile,
        outline,
        block: Block::default(),
        outer: Vec::new(),
    }
    .run()
}

impl Scanner<'_> {
    fn run(&mut self) -> Option<()> {
        let code = self.code;
        let mut at = self.after_boundary(0)?;
        while let Some(offset) = code[at..]
            .iter()
            .position(|&byte| MARKED[usize::from(byte)])
        {
            at += offset;
            at = match code[at] {
                b'(' | b'[' => {
                    self.block.brackets += 1;
                    at + 1
                }
                b')' | b']' => {
                    self.block.brackets = self.block.brackets.checked_sub(1)?;
                    at + 1
                }
                b'{' => self.open_block(at)?,
                b'}' => {
                    self.end_unit(at)?;
                    self.block = self.outer.pop()?;
                    self.after_boundary(at + 1)?
                }
                b';' => self.after_boundary(at + 1)?,
                b'!' | b'#' => match self.token_tree_after(at) {
                    Some(bracket) => self.pass_token_tree(bracket)?,
                    None => at + 1,
                },
                _ => self.pass_prose(at)?,
            };
        }
        self.end_unit(code.len()).filter(|()| self.outer.is_empty())
    }

    fn open_block(&mut self, at: usize) -> Option<usize> {
        let since = self
            .block
            .boundary
            .max(self.outline.units[self.block.latest? as usize].span.start as usize);
        let is_in_header =
            |word: &String| memchr::memmem::find(&self.code[since..at], word.as_bytes()).is_some();
        let first_is_label = self
            .profile
            .outline
            .list_then_members
            .iter()
            .any(is_in_header);
        let inner = Block {
            owner: self.block.latest,
            first_is_label,
            ..Block::default()
        };
        self.outer.push(std::mem::replace(&mut self.block, inner));
        (self.outer.len() < DEPTH_LIMIT).then_some(())?;
        self.after_boundary(at + 1)
    }

    /// Ends the block's last unit before its `}`.
    fn end_unit(&mut self, at: usize) -> Option<()> {
        if let Some(latest) = self.block.latest.filter(|_| self.block.is_open) {
            self.outline.units[latest as usize].span.end = at as u32;
        }
        (self.block.brackets == 0).then_some(())
    }

    /// Passes the comments at a place where a unit may end, and begins the next if it does.
    fn after_boundary(&mut self, boundary: usize) -> Option<usize> {
        self.block.boundary = boundary;
        if self.block.brackets > 0 {
            return Some(boundary);
        }
        let at = self.pass_comments(boundary)?;
        let (rest, outline) = (&self.code[at..], &self.profile.outline);
        let begins_plainly = rest
            .first()
            .is_some_and(|&byte| is_word_byte(byte) || byte == b'@' || byte == b'#');
        let is_last = matches!(rest.first(), None | Some(b'}'));
        if let Some(latest) = self.block.latest {
            let may_go_on = begins_with_any(rest, &outline.continuations)
                || (self.code[boundary - 1] == b'}' && !begins_plainly);
            if may_go_on && !is_last {
                return Some(at);
            }
            self.outline.units[latest as usize].span.end = boundary as u32;
        }
        self.block.is_open = !is_last;
        if !is_last {
            let index = Some(self.outline.units.len() as u32);
            let is_label = begins_with_any(rest, &outline.labels)
                || (self.block.first_is_label && self.block.latest.is_none());
            // After a `}`, a statement that begins with a bracket or an operator would continue it.
            let support = if !begins_plainly {
                self.block.latest
            } else {
                self.block
                    .label
                    .filter(|_| !is_label || self.block.first_is_label)
            };
            self.outline.units.push(Unit {
                lead: boundary as u32,
                span: Span::new(at, at),
                parent: self.block.owner,
                support,
            });
            self.block.latest = index;
            self.block.label = if is_label { index } else { self.block.label };
        }
        Some(at)
    }

    fn pass_comments(&mut self, mut at: usize) -> Option<usize> {
        loop {
            at += self.code[at..]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace())
                .count();
            if !matches!(self.code[at..], [b'/', b'/' | b'*', ..]) {
                return Some(at);
            }
            at = self.pass_prose(at)?;
        }
    }

    /// Passes the comment or literal at `at`, or else one byte.
    fn pass_prose(&mut self, at: usize) -> Option<usize> {
        let end = match self.code[at..] {
            [b'/', b'/', ..] => line_end(self.code, at),
            [b'/', b'*', ..] => {
                block_comment_end(self.code, at, self.profile.outline.nested_comments)?
            }
            [b'"', ..] => quoted_end(self.code, at, self.profile)?,
            [b'\'', ..] => return quoted_end(self.code, at, self.profile),
            _ => return Some(at + 1),
        };
        self.outline
            .prose
            .push((Span::new(at, end), self.code[at] == b'"'));
        Some(end)
    }

    /// The bracket that begins the tokens of a macro or an attribute, after its `!` or `#`. This may
    /// take `if !(…)` for a macro, which only joins more.
    fn token_tree_after(&mut self, mark: usize) -> Option<usize> {
        let (code, noted) = (self.code, self.outline.prose.len());
        if !self.profile.outline.token_trees {
            return None;
        }
        let name = self.pass_comments(mark + 1)?;
        let is_definition = code[..mark].ends_with(b"macro_rules");
        let name_length = if is_definition {
            code[name..]
                .iter()
                .take_while(|&&byte| is_word_byte(byte) || byte == b'#')
                .count()
        } else {
            0
        };
        let bracket = self
            .pass_comments(name + name_length)
            .filter(|&at| matches!(code.get(at), Some(b'(' | b'[' | b'{')));
        if bracket.is_none() {
            self.outline.prose.truncate(noted);
        }
        bracket
    }

    /// Leaving out some of a macro's tokens could change whether the rest parse, so it has no units.
    fn pass_token_tree(&mut self, mut at: usize) -> Option<usize> {
        let mut depth = 0_usize;
        loop {
            at += self.code[at..]
                .iter()
                .position(|&byte| MARKED[usize::from(byte)])?;
            match self.code[at] {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' if depth == 1 => return Some(at + 1),
                b'}' if depth == 1 => return self.after_boundary(at + 1),
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
            at = self.pass_prose(at)?;
        }
    }
}
