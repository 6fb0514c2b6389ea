//! Finding one run of tokens in a text.
//!
//! Why nothing is lost: a match contains its runs of tokens with only layout, comments, commas and
//! semicolons between them (`pattern::requirement` argues that). Every occurrence of one token of the
//! run, its *anchor*, is examined. Wherever a comment, a backslash, a name's raw prefix or a character
//! outside ASCII might lie between two tokens, the run counts as found.

use std::ops::Range;

use memchr::memmem::{self, Finder};

use crate::language::Lexicon;
use crate::pattern::TokenRun;

#[derive(Debug)]
pub struct Probe {
    run: TokenRun,
    /// The index of the token that is likely the rarest.
    anchor: usize,
    finder: Finder<'static>,
    lexicon: &'static Lexicon,
}

impl Probe {
    pub fn new(run: &TokenRun, lexicon: &'static Lexicon) -> Self {
        let rarity = |&index: &usize| TokenRun::rarity_of(&run.tokens[index]);
        let anchor = (0..run.tokens.len()).max_by_key(rarity).unwrap_or(0);
        let anchor_text = run.tokens.get(anchor).map_or("", String::as_str);
        Self {
            run: run.clone(),
            anchor,
            finder: Finder::new(anchor_text).into_owned(),
            lexicon,
        }
    }

    pub fn anchor_text(&self) -> &[u8] {
        self.finder.needle()
    }

    /// Whether the run is a part of a string's value.
    pub fn is_in_string(&self) -> bool {
        self.run.in_string
    }

    /// The offsets of the anchor in `range` at which the run occurs. They may overlap, since `===`
    /// holds `==` twice.
    pub fn occurrences(&self, text: &[u8], range: Range<usize>) -> impl Iterator<Item = usize> {
        let mut from = range.start;
        let anchors = std::iter::from_fn(move || {
            let start = from + self.finder.find(text.get(from..range.end)?)?;
            from = start + 1;
            Some(start)
        });
        anchors.filter(move |&start| self.occurs_at(text, start))
    }

    /// Whether the anchor occurs, with or without the rest of the run.
    pub fn has_anchor(&self, text: &[u8]) -> bool {
        if self.run.in_string {
            return self.occurrences(text, 0..text.len()).next().is_some();
        }
        let mut starts = self.finder.find_iter(text);
        starts.any(|start| self.lexicon.stands_at(self.anchor_text(), text, start))
    }

    /// Whether the run occurs around the anchor at `start`.
    pub fn occurs_at(&self, text: &[u8], start: usize) -> bool {
        if self.run.in_string {
            return match self.anchor_text() {
                b"\\" => may_hide_letters(text, start),
                b"\"" | b"'" => self.may_split_word(text, start),
                _ => true,
            };
        }
        let (earlier, later) = self.run.tokens.split_at(self.anchor);
        self.may_follow(later, text, start) && self.may_precede(earlier, text, start)
    }

    /// Whether the quote at `start` may end a string in the middle of a word, which the next string
    /// goes on with.
    fn may_split_word(&self, text: &[u8], start: usize) -> bool {
        const LOOK_AHEAD: usize = 64;
        let is_word = |byte: &u8| self.lexicon.is_word_byte(*byte);
        if !text[..start].last().is_some_and(is_word) {
            return false;
        }
        let mut rest = &text[start + 1..];
        let mut follows_opening = false;
        for _ in 0..LOOK_AHEAD {
            let prefix = rest.iter().take(3).take_while(|byte| is_word(byte)).count();
            let length = match rest {
                [first, ..] if follows_opening && is_word(first) => return true,
                [b'"' | b'\'', ..] => 1,
                [b' ' | b'\t'..=b'\r' | b'\\', ..] => {
                    rest.len() - rest[1..].trim_ascii_start().len()
                }
                _ if self.lexicon.begins_comment(rest) => memchr::memchr(b'\n', rest).unwrap_or(1),
                _ if matches!(rest.get(prefix), Some(b'"' | b'\'')) => prefix,
                _ => return false,
            };
            follows_opening = matches!(rest[0], b'"' | b'\'');
            rest = &rest[length..];
        }
        true
    }

    /// Whether `tokens` may stand from `at` on.
    fn may_follow(&self, tokens: &[String], text: &[u8], mut at: usize) -> bool {
        let mut rest = tokens;
        while let [token, later @ ..] = rest {
            at += text[at..].iter().take_while(is_filler).count();
            if self.lexicon.begins_comment(&text[at..]) {
                return true;
            }
            if self.lexicon.stands_at(token.as_bytes(), text, at) {
                at += token.len();
                rest = later;
            } else if self.passes_over(text.get(at)) {
                at += 1;
            } else {
                let is_raw = self
                    .raw_prefix()
                    .is_some_and(|raw| text[at..].starts_with(raw));
                return is_raw || text.get(at).is_some_and(may_be_layout);
            }
        }
        true
    }

    /// Whether `tokens` may stand just before `at`.
    fn may_precede(&self, tokens: &[String], text: &[u8], mut at: usize) -> bool {
        let mut rest = tokens;
        while let [earlier @ .., token] = rest {
            let end = at - text[..at].iter().rev().take_while(is_filler).count();
            let before = &text[..end];
            let ends_line = text[end..at].contains(&b'\n');
            if (ends_line && self.last_line_may_have_comment(before))
                || self.lexicon.ends_block_comment(before)
            {
                return true;
            }
            match end.checked_sub(token.len()) {
                Some(start) if self.lexicon.stands_at(token.as_bytes(), text, start) => {
                    at = start;
                    rest = earlier;
                }
                _ if self.passes_over(before.last()) => at = end - 1,
                _ => {
                    let is_raw = self.raw_prefix().is_some_and(|raw| before.ends_with(raw));
                    return is_raw || before.last().is_some_and(may_be_layout);
                }
            }
        }
        true
    }

    /// A parenthesis of the run itself is taken at its first chance, which leaves all others to pass.
    fn passes_over(&self, byte: Option<&u8>) -> bool {
        self.run.allows_parentheses && matches!(byte, Some(b'(' | b')'))
    }

    fn raw_prefix(&self) -> Option<&[u8]> {
        self.lexicon.names.raw_prefix.as_deref().map(str::as_bytes)
    }

    fn last_line_may_have_comment(&self, text: &[u8]) -> bool {
        let line = &text[memchr::memrchr(b'\n', text).unwrap_or(0)..];
        let mut marks = self.lexicon.comment_marks();
        marks.any(|mark| memmem::find(line, mark.as_bytes()).is_some())
    }

    /// If a repeated hole follows the run at `anchor`, whether its code can also have stood between
    /// `start` and there. Equal code begins with the same word, or both times with a string.
    pub fn may_echo(&self, text: &[u8], start: usize, anchor: usize) -> bool {
        const LOOK_BACK: usize = 2048;
        if !self.run.has_echo || anchor - start > LOOK_BACK {
            return true;
        }
        let Some(after_run) = self.after_run(&text[anchor..]) else {
            return true;
        };
        let code = skip_any(after_run, b" ([");
        let is_in_word = |&&byte: &&u8| self.lexicon.is_word_byte(byte);
        let (word, rest) = code.split_at(code.iter().take_while(is_in_word).count());
        let before = &text[start..anchor];
        match (word, rest) {
            ([], [b'"' | b'\'', ..]) => memchr::memchr2(b'"', b'\'', before).is_some(),
            // A word before a quote or a hash is the prefix of a string, which may be spelt otherwise.
            ([], _) | (_, [b'"' | b'\'' | b'#', ..]) => true,
            ([digit @ b'0'..=b'9', ..], _) => before.contains(digit),
            ([first, ..], _) => memchr::memchr_iter(*first, before)
                .any(|offset| self.lexicon.stands_at(word, text, start + offset)),
        }
    }

    /// What follows the run's tokens from the anchor on, if only spaces stand between them.
    fn after_run<'t>(&self, mut text: &'t [u8]) -> Option<&'t [u8]> {
        for token in &self.run.tokens[self.anchor..] {
            text = skip_any(text, b" ").strip_prefix(token.as_bytes())?;
        }
        Some(text)
    }
}

/// Whether the backslash at `start` spells a character by its number, or joins two lines.
fn may_hide_letters(text: &[u8], start: usize) -> bool {
    let next = text.get(start + 1);
    next.is_some_and(|next| b"xuU01234567\n\r".contains(next))
}

/// White space, and the separators that runs leave out.
fn is_filler(byte: &&u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | b',' | b';')
}

/// A backslash may join lines, and a character outside ASCII may be a space.
fn may_be_layout(byte: &u8) -> bool {
    *byte == b'\\' || !byte.is_ascii()
}

fn skip_any<'t>(text: &'t [u8], skipped: &[u8]) -> &'t [u8] {
    let length = text.iter().take_while(|byte| skipped.contains(byte));
    &text[length.count()..]
}
