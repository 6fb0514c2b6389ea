//! The profile's section `[lexicon]`.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lexicon {
    /// The ASCII characters that words hold, besides letters and digits.
    word_characters: WordBytes,
    /// The text that begins a comment that ends with its line.
    pub line_comment: String,
    pub block_comment: Option<BlockComment>,
    /// The texts that begin a comment that documents the code after it.
    #[serde(default)]
    doc_comments: Vec<String>,
    /// Whether a comment in the first two lines may name the file's encoding.
    #[serde(default)]
    pub coding_line: bool,
    /// Whether `\uXXXX` stands for its character everywhere, not only in literals.
    #[serde(default)]
    pub unicode_escapes: bool,
    #[serde(default)]
    pub names: NameSyntax,
    pub strings: StringSyntax,
}

/// The ways to spell one name.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NameSyntax {
    /// What may stand before a name without changing it.
    pub raw_prefix: Option<String>,
    /// The names that would be literals without that prefix.
    pub never_plain: Vec<String>,
    /// Names are equal if they are in this form of Unicode's.
    pub normal_form: Option<NormalForm>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NormalForm {
    Nfc,
    Nfkc,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BlockComment {
    pub open: String,
    pub close: String,
    #[serde(default)]
    pub nests: bool,
}

/// How strings are written. Prefix letters count in either case.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StringSyntax {
    /// The characters that open and close a string.
    pub quotes: String,
    /// The character that opens and closes a literal of one character.
    pub character_quote: Option<char>,
    /// Whether that quote may also stand alone before a name.
    pub lifetimes: bool,
    pub triple_quotes: bool,
    /// Whether a string in single quotes may hold a line break.
    pub multiline: bool,
    /// Whether triple quotes strip the common indentation.
    pub text_blocks: bool,
    /// The label that a prefix letter gives a string.
    pub prefixes: BTreeMap<char, String>,
    /// Those of these labels that a plain string in a pattern matches too.
    pub also_plain: Vec<String>,
    /// The prefix letter that turns escapes off.
    pub raw_prefix: Option<char>,
    /// The prefix letter of bytes, which have no Unicode escapes.
    pub bytes_prefix: Option<char>,
    /// The prefix letters with which braces hold code.
    pub interpolating_prefixes: String,
    /// The whole prefixes after which `#"…"#` is a string in which a backslash escapes no quote.
    pub hash_prefixes: Vec<String>,
    /// Escapes of one letter. Those of quotes, backslashes and hexadecimal numbers are built in.
    pub escapes: BTreeMap<char, char>,
    /// Whether a backslash and digits are an octal number.
    pub octal: bool,
    /// Whether a backslash at the end of a line also drops the next line's indentation.
    pub continuation_skips_space: bool,
}

/// By byte, whether it is an ASCII character of words.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
struct WordBytes([bool; 256]);

impl From<String> for WordBytes {
    fn from(others: String) -> Self {
        Self(std::array::from_fn(|index| {
            let byte = index as u8;
            byte.is_ascii_alphanumeric() || (byte.is_ascii() && others.contains(char::from(byte)))
        }))
    }
}

/// Words.
impl Lexicon {
    pub fn is_word_character(&self, c: char) -> bool {
        if c.is_ascii() {
            self.is_word_byte(c as u8)
        } else {
            c.is_alphanumeric()
        }
    }

    /// Whether the text has only word characters.
    pub fn is_word(&self, text: &str) -> bool {
        text.chars().all(|c| self.is_word_character(c))
    }

    /// Whether the byte is a word character by itself. No byte outside ASCII is.
    pub fn is_word_byte(&self, byte: u8) -> bool {
        self.word_characters.0[usize::from(byte)]
    }

    /// Whether the byte could be a part of a word character. Every byte outside ASCII could.
    pub fn may_be_word_byte(&self, byte: u8) -> bool {
        self.is_word_byte(byte) || !byte.is_ascii()
    }

    /// Whether `code` surely begins with one of these words, and not with a longer one.
    pub fn begins_with_any(&self, code: &[u8], words: &[String]) -> bool {
        words.iter().any(|word| {
            let Some(rest) = code.strip_prefix(word.as_bytes()) else {
                return false;
            };
            rest.first()
                .is_none_or(|&next| !self.may_be_word_byte(next))
        })
    }

    /// Whether `token` is at `start`, and may be a token of its own there. It is not if it is surely
    /// a part of a longer name.
    pub fn stands_at(&self, token: &[u8], text: &[u8], start: usize) -> bool {
        let Some(after) = text[start..].strip_prefix(token) else {
            return false;
        };
        let is_word = token.iter().all(|&byte| self.is_word_byte(byte));
        if !is_word || token.first().is_some_and(u8::is_ascii_digit) {
            return true;
        }
        let goes_on = after.first().is_some_and(|&next| self.is_word_byte(next));
        !goes_on && self.may_end_token(&text[..start])
    }

    /// Whether a name can begin right after `before`. It can follow a number or an escape without a
    /// space, as in `1if`, `1.e5if` and `\nif`.
    fn may_end_token(&self, before: &[u8]) -> bool {
        const LOOK_BACK: usize = 64;
        let backward = before.iter().rev().take(LOOK_BACK);
        let glued = backward
            .take_while(|&&byte| self.is_word_byte(byte))
            .count();
        if glued == 0 || glued == LOOK_BACK {
            return true;
        }
        let (earlier, word) = before.split_at(before.len() - glued);
        word[0].is_ascii_digit() || matches!(earlier, [.., b'\\'] | [.., b'0'..=b'9', b'.'])
    }
}

/// Comments.
impl Lexicon {
    /// The texts that begin a comment. That of a line comment is first.
    pub fn comment_marks(&self) -> impl Iterator<Item = &str> {
        let block = self.block_comment.iter().map(|block| block.open.as_str());
        std::iter::once(self.line_comment.as_str()).chain(block)
    }

    pub fn begins_comment(&self, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        starts_with(text, &self.line_comment) || self.begins_block_comment(text)
    }

    pub fn begins_block_comment(&self, text: impl AsRef<[u8]>) -> bool {
        let block = self.block_comment.as_ref();
        block.is_some_and(|block| starts_with(text.as_ref(), &block.open))
    }

    pub fn ends_block_comment(&self, text: &[u8]) -> bool {
        let block = self.block_comment.as_ref();
        block.is_some_and(|block| text.ends_with(block.close.as_bytes()))
    }

    pub fn begins_doc_comment(&self, text: &str) -> bool {
        self.doc_comments.iter().any(|mark| text.starts_with(mark))
    }
}

/// Marks are a byte or two, and scanners test for them all the time. A loop beats `memcmp` there.
pub(super) fn starts_with(text: &[u8], mark: &str) -> bool {
    text.len() >= mark.len() && mark.bytes().zip(text).all(|(wanted, &byte)| wanted == byte)
}
