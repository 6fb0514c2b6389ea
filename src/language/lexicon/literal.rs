//! The parts of a string literal, and its value.

use std::borrow::Cow;

use super::description::{Lexicon, StringSyntax};
use super::escapes::Unescaper;
use crate::language::labels;
use crate::tree::Span;

/// A string literal as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'t> {
    /// The prefix and the opening quotes.
    pub opening: &'t str,
    pub prefix: &'t str,
    written: &'t str,
    closing_length: usize,
    syntax: &'static StringSyntax,
}

impl<'t> Literal<'t> {
    pub fn read(written: &'t str, lexicon: &'static Lexicon) -> Self {
        let syntax = &lexicon.strings;
        let after_prefix = written.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let prefix = &written[..written.len() - after_prefix.len()];
        let quoted = after_prefix.trim_start_matches('#');
        let hashes = after_prefix.len() - quoted.len();
        let is_triple = syntax.triple_quotes
            && quoted.len() >= 6
            && (quoted.starts_with("\"\"\"") || quoted.starts_with("'''"));
        let quotes = if is_triple { 3 } else { 1 };
        let closing_length = hashes + quotes;
        let opening = written.get(..prefix.len() + closing_length);
        Self {
            opening: opening.unwrap_or(written),
            prefix,
            written,
            closing_length,
            syntax,
        }
    }

    pub fn closing(&self) -> &'t str {
        let start = self.written.len().saturating_sub(self.closing_length);
        self.written.get(start..).unwrap_or_default()
    }

    /// What stands between the quotes, if the literal stands at `whole`.
    pub fn content(&self, whole: Span) -> Span {
        let start = whole.start + self.opening.len() as u32;
        let end = whole.end.saturating_sub(self.closing_length as u32);
        Span {
            start,
            end: end.max(start),
        }
    }

    /// Whether the prefix has this letter, in either case.
    pub fn has(&self, letter: char) -> bool {
        self.prefix.chars().any(|c| c.eq_ignore_ascii_case(&letter))
    }

    /// Whether a backslash stands for itself.
    pub fn is_raw(&self) -> bool {
        let letter = self.syntax.raw_prefix;
        letter.is_some_and(|letter| self.has(letter))
    }

    pub fn is_bytes(&self) -> bool {
        let letter = self.syntax.bytes_prefix;
        letter.is_some_and(|letter| self.has(letter))
    }

    /// Whether braces hold code.
    pub fn interpolates(&self) -> bool {
        let mut letters = self.syntax.interpolating_prefixes.chars();
        letters.any(|letter| self.has(letter))
    }

    /// Whether its value depends on its indentation.
    pub fn is_text_block(&self) -> bool {
        self.syntax.text_blocks && self.closing_length == 3
    }

    /// Its label in the linear tree.
    pub fn label(&self) -> &'static str {
        for (&letter, label) in &self.syntax.prefixes {
            if self.has(letter) {
                return label;
            }
        }
        labels::STRING
    }

    /// The value of `written`, which is the literal's content or a piece of it between code.
    pub fn value(&self, written: &'t str) -> Cow<'t, str> {
        let mut text = Cow::Borrowed(written);
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        if self.is_text_block() {
            text = strip_indentation(&text).into();
        }
        if self.interpolates() {
            text = text.replace("{{", "{").replace("}}", "}").into();
        }
        if !self.is_raw() && text.contains('\\') {
            let unescaper = Unescaper {
                syntax: self.syntax,
                is_bytes: self.is_bytes(),
            };
            text = unescaper.unescape(&text).into();
        }
        text
    }
}

/// A text block loses its first line break, its common indentation and the spaces that end its lines.
fn strip_indentation(block: &str) -> String {
    const BLANK: [char; 3] = [' ', '\t', '\x0c'];
    let content = block.split_once('\n').map_or(block, |(_, rest)| rest);
    let lines: Vec<_> = content.split('\n').collect();
    let mut common = usize::MAX;
    for (index, line) in lines.iter().enumerate() {
        let unindented = line.trim_start_matches(BLANK);
        // The line of the closing quotes counts even if it is blank.
        if !unindented.is_empty() || index + 1 == lines.len() {
            common = common.min(line.len() - unindented.len());
        }
    }
    let mut stripped = Vec::new();
    for line in lines {
        let unindented = line.get(common..).unwrap_or_default();
        stripped.push(unindented.trim_end_matches(BLANK));
    }
    stripped.join("\n")
}
