//! Where comments and literals end, found without parsing.

use memchr::{memchr, memchr2, memchr3, memmem};

use super::description::{BlockComment, Lexicon, starts_with};
use crate::tree::Span;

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
        self.nested_lexeme_at(code, start, 0)
    }

    /// The same in the code of `depth` strings.
    fn nested_lexeme_at(
        &self,
        code: &[u8],
        start: usize,
        depth: usize,
    ) -> Result<(Lexeme, usize), Unsure> {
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
            return self.string_at(code, start, depth, &mut |_| {});
        }
        if self.strings.character_quote == Some(char::from(first)) {
            return Ok((Lexeme::Other, self.character_end(code, start)?));
        }
        Ok((Lexeme::Other, start + 1))
    }

    fn string_at(
        &self,
        code: &[u8],
        start: usize,
        depth: usize,
        visit: &mut dyn FnMut(Span),
    ) -> Result<(Lexeme, usize), Unsure> {
        if let Some(closing) = self.raw_closing(code, start) {
            let length = memmem::find(&code[start + 1..], &closing).ok_or(Unsure)?;
            return Ok((Lexeme::String, start + 1 + length + closing.len()));
        }
        let triple = [code[start]; 3];
        let is_triple = self.strings.triple_quotes && code[start..].starts_with(&triple);
        let quotes = if is_triple { &triple } else { &triple[..1] };
        let extent = if is_triple || self.strings.multiline {
            Extent::Lines
        } else {
            Extent::OneLine
        };
        let prefix = self.prefix(code, start);
        let has = |letter: char| {
            prefix
                .iter()
                .any(|own| own.eq_ignore_ascii_case(&(letter as u8)))
        };
        let mut interpolating = self.strings.interpolating_prefixes.chars();
        if !interpolating.any(has) || !self.is_string_prefix(prefix) {
            return Ok((Lexeme::String, quoted_end(code, start, quotes, extent)?));
        }
        let string = Interpolated {
            lexicon: self,
            code,
            quotes,
            extent,
            is_raw: self.strings.raw_prefix.is_some_and(has),
            depth,
        };
        Ok((
            Lexeme::Interpolated,
            string.end(start + quotes.len(), visit)?,
        ))
    }

    /// The pieces of code in the string literal that spans `literal`, prefix and all.
    pub fn code_in_string(&self, code: &[u8], literal: Span) -> Vec<Span> {
        let mut pieces = Vec::new();
        let is_quote = |&at: &usize| self.strings.quotes.as_bytes().contains(&code[at]);
        if let Some(quote) = literal.range().find(is_quote) {
            // A string that never ends still has the pieces before its fault.
            let _ = self.string_at(code, quote, 0, &mut |piece| pieces.push(piece));
        }
        pieces
    }

    /// Whether a word before a quote belongs to the string. A keyword can stand there too: `if"a"`.
    pub(super) fn is_string_prefix(&self, word: &[u8]) -> bool {
        let is_letter = |byte: &u8| {
            let letter = char::from(byte.to_ascii_lowercase());
            self.strings.prefixes.contains_key(&letter) || self.strings.raw_prefix == Some(letter)
        };
        word.len() <= 2 && word.iter().all(is_letter)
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

#[derive(Clone, Copy, PartialEq, Eq)]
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

/// How deep strings with code in them may nest. The scan recurses that far.
const NESTING_LIMIT: usize = 32;

/// A string with code in it, which may hold strings of its own, even with the same quotes.
struct Interpolated<'a> {
    lexicon: &'a Lexicon,
    code: &'a [u8],
    quotes: &'a [u8],
    extent: Extent,
    is_raw: bool,
    /// The number of such strings around this one.
    depth: usize,
}

impl Interpolated<'_> {
    /// The end of the string whose content begins at `at`. `visit` gets each piece of code, without
    /// its braces and its format.
    fn end(&self, mut at: usize, visit: &mut dyn FnMut(Span)) -> Result<usize, Unsure> {
        if self.depth > NESTING_LIMIT {
            return Err(Unsure);
        }
        // The number of braces whose format, the text after a `:`, has not ended.
        let mut formats = 0_usize;
        loop {
            let rest = self.code.get(at..).ok_or(Unsure)?;
            at += match rest {
                [] => return Err(Unsure),
                [b'\\', b'{' | b'}', ..] => 1,
                [b'\\', b'N', b'{', ..] if !self.is_raw => 3,
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', ..] => 2,
                [b'{', b'{', ..] if formats == 0 => 2,
                [b'{', ..] => {
                    let end = self.code_end(at + 1)?;
                    visit(Span::new(at + 1, end));
                    formats += usize::from(self.code[end] == b':');
                    end + 1 - at
                }
                [b'}', ..] => {
                    formats = formats.saturating_sub(1);
                    1
                }
                [b'\n', ..] if self.extent == Extent::OneLine => return Err(Unsure),
                [first, ..] if *first == self.quotes[0] && rest.starts_with(self.quotes) => {
                    let end = at + self.quotes.len();
                    return (formats == 0).then_some(end).ok_or(Unsure);
                }
                _ => 1,
            };
        }
    }

    /// The offset of the `}` or `:` that ends the code at `at`.
    fn code_end(&self, mut at: usize) -> Result<usize, Unsure> {
        let mut brackets = 0_usize;
        loop {
            match *self.code.get(at).ok_or(Unsure)? {
                b'}' | b':' if brackets == 0 => return Ok(at),
                b'(' | b'[' | b'{' => brackets += 1,
                b')' | b']' | b'}' => brackets = brackets.checked_sub(1).ok_or(Unsure)?,
                byte if self.lexicon.is_word_byte(byte) => {}
                _ => {
                    let (_, end) = self
                        .lexicon
                        .nested_lexeme_at(self.code, at, self.depth + 1)?;
                    at = end - 1;
                }
            }
            at += 1;
        }
    }
}
