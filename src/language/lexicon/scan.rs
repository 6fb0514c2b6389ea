//! Where comments and literals end, found without parsing.

use memchr::{memchr, memchr2, memchr3, memmem};

use super::description::{BlockComment, Lexicon, starts_with};

/// The text may not be what the scanner takes it for, so only the parser can tell.
#[derive(Clone, Copy, Debug)]
pub struct Unsure;

/// What begins at some offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Comment,
    /// A string that holds no code.
    String,
    /// A string that may hold code.
    Interpolated,
    /// A character literal, or else one byte of anything.
    Other,
}

impl Lexicon {
    /// The bytes at which `lexeme_at` may find more than that one byte.
    pub fn opening_bytes(&self) -> impl Iterator<Item = u8> {
        let comments = self.comment_marks().filter_map(|mark| mark.bytes().next());
        let character = self.strings.character_quote.map(|quote| quote as u8);
        comments.chain(self.strings.quotes.bytes()).chain(character)
    }

    /// The lexeme at `start`, and its end. A string's prefix lies before `start`.
    pub fn lexeme_at(&self, code: &[u8], start: usize) -> Result<(Lexeme, usize), Unsure> {
        let rest = &code[start..];
        let first = *rest.first().ok_or(Unsure)?;
        if starts_with(rest, &self.line_comment) {
            let length = memchr(b'\n', rest).unwrap_or(rest.len());
            return Ok((Lexeme::Comment, start + length));
        }
        if let Some(block) = &self.block_comment
            && starts_with(rest, &block.open)
        {
            return Ok((Lexeme::Comment, block_comment_end(code, start, block)?));
        }
        if self.strings.quotes.bytes().any(|quote| quote == first) {
            return self.string_at(code, start);
        }
        if self.strings.character_quote == Some(char::from(first)) {
            return Ok((Lexeme::Other, self.character_end(code, start)?));
        }
        Ok((Lexeme::Other, start + 1))
    }

    fn string_at(&self, code: &[u8], start: usize) -> Result<(Lexeme, usize), Unsure> {
        if let Some(closing) = self.raw_closing(code, start) {
            let length = memmem::find(&code[start + 1..], &closing).ok_or(Unsure)?;
            return Ok((Lexeme::String, start + 1 + length + closing.len()));
        }
        let triple = [code[start]; 3];
        let end = if self.strings.triple_quotes && code[start..].starts_with(&triple) {
            quoted_end(code, start, &triple, Extent::Lines)?
        } else if self.strings.multiline {
            quoted_end(code, start, &triple[..1], Extent::Lines)?
        } else {
            quoted_end(code, start, &triple[..1], Extent::OneLine)?
        };
        if !self.interpolates_at(code, start) {
            return Ok((Lexeme::String, end));
        }
        if has_open_brace(&code[start..end]) {
            // The quote that seemed to end the string begins another inside it.
            return Err(Unsure);
        }
        Ok((Lexeme::Interpolated, end))
    }

    fn interpolates_at(&self, code: &[u8], quote: usize) -> bool {
        self.strings.interpolating_prefixes.bytes().any(|letter| {
            let mut prefix = self.prefix(code, quote).iter();
            prefix.any(|written| written.eq_ignore_ascii_case(&letter))
        })
    }

    /// For the quote of `r##"`, the `"##` that closes it.
    fn raw_closing(&self, code: &[u8], quote: usize) -> Option<Vec<u8>> {
        if self.strings.hash_prefixes.is_empty() {
            return None;
        }
        let backward = code[..quote].iter().rev();
        let first_hash = quote - backward.take_while(|&&byte| byte == b'#').count();
        let prefix = self.prefix(code, first_hash);
        let mut known = self.strings.hash_prefixes.iter();
        let is_raw = known.any(|known| known.as_bytes() == prefix);
        is_raw.then(|| [&code[quote..=quote], &code[first_hash..quote]].concat())
    }

    /// The end of a character literal. The quote of a lifetime ends at once.
    fn character_end(&self, code: &[u8], start: usize) -> Result<usize, Unsure> {
        let quote = code[start];
        let rest = &code[start + 1..];
        if !self.strings.lifetimes || rest.first() == Some(&b'\\') {
            return quoted_end(code, start, &[quote], Extent::OneLine);
        }
        // The leading ones of a character's first byte count its bytes in UTF-8.
        let length = rest.first().map_or(1, |byte| byte.leading_ones().max(1)) as usize;
        if rest.get(length) == Some(&quote) {
            Ok(start + length + 2)
        } else {
            Ok(start + 1)
        }
    }

    /// The end of the word just before `at`.
    fn prefix<'c>(&self, code: &'c [u8], at: usize) -> &'c [u8] {
        const LONGER_THAN_ANY_PREFIX: usize = 8;
        let backward = code[..at].iter().rev().take(LONGER_THAN_ANY_PREFIX);
        let letters = backward.take_while(|&&byte| self.may_be_word_byte(byte));
        &code[at - letters.count()..at]
    }
}

fn block_comment_end(code: &[u8], start: usize, block: &BlockComment) -> Result<usize, Unsure> {
    let open = block.open.as_bytes();
    let close = block.close.as_bytes();
    // Doc comments are full of stars, so the search is for the other end of each mark.
    let (Some(&first), Some(&last)) = (open.first(), close.last()) else {
        return Err(Unsure);
    };
    let mut at = start + open.len();
    let mut depth = 1;
    while depth > 0 {
        let rest = code.get(at..).ok_or(Unsure)?;
        let offset = memchr2(first, last, rest).ok_or(Unsure)?;
        if rest[..=offset].ends_with(close) {
            at += offset + 1;
            depth -= 1;
        } else if block.nests && rest[offset..].starts_with(open) {
            at += offset + open.len();
            depth += 1;
        } else {
            at += offset + 1;
        }
    }
    Ok(at)
}

#[derive(Clone, Copy)]
enum Extent {
    OneLine,
    Lines,
}

/// The end of a literal that opens with `quotes` at `start`, and in which a backslash escapes.
fn quoted_end(code: &[u8], start: usize, quotes: &[u8], extent: Extent) -> Result<usize, Unsure> {
    let mut at = start + quotes.len();
    loop {
        let rest = code.get(at..).ok_or(Unsure)?;
        let offset = match extent {
            Extent::OneLine => memchr3(quotes[0], b'\\', b'\n', rest),
            Extent::Lines => memchr2(quotes[0], b'\\', rest),
        };
        at += offset.ok_or(Unsure)?;
        match &code[at..] {
            [b'\n', ..] => return Err(Unsure),
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', ..] => at += 2,
            rest if rest.starts_with(quotes) => return Ok(at + quotes.len()),
            _ => at += 1,
        }
    }
}

/// Whether a string with code in it leaves a brace open. A doubled brace outside code is text.
fn has_open_brace(mut text: &[u8]) -> bool {
    let mut depth = 0_usize;
    while let Some(offset) = memchr2(b'{', b'}', text) {
        let brace = text[offset];
        text = &text[offset + 1..];
        if depth == 0 && text.first() == Some(&brace) {
            text = &text[1..];
        } else if brace == b'{' {
            depth += 1;
        } else {
            depth = depth.saturating_sub(1);
        }
    }
    depth > 0
}
