//! Spellings that the language calls equal.
//!
//! A word's label is its *plain* spelling. The filters search for that, so they must give way in a
//! text that may spell a word otherwise. A raw prefix is the exception: the plain word is still there.

use std::borrow::Cow;

use encoding_rs::Encoding;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick, is_nfkc_quick};

use super::description::{Lexicon, NormalForm};
use super::prose::ProseWalker;
use super::translation::Translation;
use super::unicode_escapes::{self, Spelt, any_matters, may_confuse_parser};

impl Lexicon {
    /// The spelling that all equal words share.
    pub fn plain_spelling<'t>(&self, word: &'t str) -> Cow<'t, str> {
        let is_unusual = |byte: u8| byte == b'#' || byte == b'\\' || !byte.is_ascii();
        if !word.bytes().any(is_unusual) {
            return Cow::Borrowed(word);
        }
        if self.unicode_escapes {
            return self.without_unicode_escapes(word);
        }
        let word = self.without_raw_prefix(word);
        let is_name = word.starts_with(|c| self.is_word_character(c) || !c.is_ascii());
        match self.names.normal_form {
            Some(NormalForm::Nfc) if is_name => word.nfc().collect(),
            Some(NormalForm::Nfkc) if is_name => word.nfkc().collect(),
            _ => Cow::Borrowed(word),
        }
    }

    fn without_raw_prefix<'t>(&self, word: &'t str) -> &'t str {
        let prefix = self.names.raw_prefix.as_deref();
        let plain = prefix.and_then(|prefix| word.strip_prefix(prefix));
        let is_kept = self.names.never_plain.iter().any(|kept| kept == word);
        plain
            .filter(|plain| !is_kept && !plain.is_empty())
            .unwrap_or(word)
    }

    /// A token as the compiler sees it, where Unicode escapes count everywhere.
    pub fn without_unicode_escapes<'t>(&self, token: &'t str) -> Cow<'t, str> {
        match self.translation_of_token(token) {
            Some(translation) => Cow::Owned(translation.text),
            None => Cow::Borrowed(token),
        }
    }

    /// The same with its offsets, unless the token has no such escape.
    pub fn translation_of_token(&self, token: &str) -> Option<Translation> {
        let has_escape = self.unicode_escapes && token.contains("\\u");
        has_escape.then(|| unicode_escapes::translation(token))
    }

    /// Whether a token is a literal of one character, which a Unicode escape may spell.
    pub fn is_escapable_character(&self, token: &str) -> bool {
        let quote = self.strings.character_quote;
        self.unicode_escapes && quote.is_some_and(|quote| token.starts_with(quote))
    }

    /// The text for the parser, if it would misread a Unicode escape in `code`.
    pub fn translation(&self, code: &str) -> Option<Translation> {
        let is_needed = self.unicode_escapes
            && (may_confuse_parser(code) || any_matters(code, Spelt::Anything, self));
        is_needed.then(|| unicode_escapes::translation(code))
    }

    /// Whether a search of the bytes for such words could overlook one, or take code for a comment.
    pub fn may_hide_words(&self, code: &str, words: Spelt) -> bool {
        if self.unicode_escapes {
            return any_matters(code, words, self);
        }
        let Some(form) = self.names.normal_form else {
            return false;
        };
        let mut walker = None;
        let mut at = 0;
        loop {
            at += Encoding::ascii_valid_up_to(&code.as_bytes()[at..]);
            let Some(c) = code[at..].chars().next() else {
                return false;
            };
            if !may_change(c, form) {
                at += c.len_utf8();
                continue;
            }
            let walker = walker.get_or_insert_with(|| ProseWalker::new(self, code));
            match walker.around(at) {
                Some(prose) => at = prose.end,
                None => return true,
            }
        }
    }
}

/// Whether a name with this character might not be in normal form. Marks may be out of order.
fn may_change(c: char, form: NormalForm) -> bool {
    if !unicode_ident::is_xid_continue(c) {
        return false;
    }
    let alone = std::iter::once(c);
    let verdict = match form {
        NormalForm::Nfc => is_nfc_quick(alone),
        NormalForm::Nfkc => is_nfkc_quick(alone),
    };
    verdict != IsNormalized::Yes || canonical_combining_class(c) != 0
}
