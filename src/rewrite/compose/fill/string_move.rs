//! The move of a capture into a string of the template.

use super::requote::{Quoting, requote};
use crate::language::{Braces, Lexicon, Literal};

pub struct StringMove<'a> {
    pub lexicon: &'static Lexicon,
    /// The literal that the capture was the content of. Other code has none.
    pub origin: Option<Literal<'a>>,
    pub origin_braces: Braces,
    /// There is none if the pattern does not have the hole.
    pub stated_prefix: Option<&'a str>,
    /// Whether the pattern calls the method that formats the literal.
    pub is_formatted: bool,
    pub target: Literal<'a>,
    pub target_braces: Braces,
}

pub struct Quotes<'a> {
    /// It includes the prefix.
    pub opening: String,
    pub closing: &'a str,
}

impl<'a> StringMove<'a> {
    /// The quotes for a template's `"$S"`. The content keeps its own, so that it needs no escaping.
    /// It also keeps each prefix letter that the pattern did not state.
    pub fn own_quotes(&self) -> Option<Quotes<'a>> {
        let origin = self.origin?;
        let stated = self.stated_prefix?;
        let mut opening = String::new();
        for letter in self.target.prefix.chars() {
            if !origin.has(letter) {
                opening.push(letter);
            }
        }
        for letter in origin.prefix.chars() {
            if !has_letter(stated, letter) || self.target.has(letter) {
                opening.push(letter);
            }
        }
        // Marks beside the quotes belong to a raw string, and come and go with its prefix.
        let raw_prefix = self.lexicon.strings.raw_prefix;
        let is_raw = raw_prefix.is_some_and(|letter| has_letter(&opening, letter));
        let has_marks = !self.lexicon.strings.hash_prefixes.is_empty();
        let model = if has_marks && is_raw != origin.is_raw() {
            self.target
        } else {
            origin
        };
        if has_marks
            && is_raw
            && let Some(letter) = raw_prefix
        {
            // The letter must stand directly before the marks.
            opening.retain(|other| other != letter);
            opening.push(letter);
        }
        opening.push_str(&model.opening[model.prefix.len()..]);
        Some(Quotes {
            opening,
            closing: model.closing(),
        })
    }

    /// Whether the template has the prefix that the pattern states.
    pub fn keeps_prefix(&self) -> bool {
        let is_same = |stated: &str| stated.eq_ignore_ascii_case(self.target.prefix);
        self.stated_prefix.is_some_and(is_same)
    }

    /// Bytes must not become text unasked, and a text block's value depends on its indentation.
    pub fn changes_value(&self, type_prefixes: &str) -> bool {
        let Some(origin) = self.origin else {
            return false;
        };
        let stated = self.stated_prefix.unwrap_or_default();
        let is_lost_unasked =
            |letter| origin.has(letter) && !self.target.has(letter) && !has_letter(stated, letter);
        type_prefixes.chars().any(is_lost_unasked) || origin.is_text_block()
    }

    /// The content as a part of the target's, unless the target has no way to write it.
    pub fn embed(&self, content: &str) -> Option<String> {
        self.requote(content, self.quoting_of(&self.target))
    }

    /// The content for its own new quotes, unless they have no way to write it.
    pub fn convert(&self, content: &str, quotes: &Quotes<'_>) -> Option<String> {
        let empty = format!("{}{}", quotes.opening, quotes.closing);
        let new = Literal::read(&empty, self.lexicon);
        let from = self.origin_quoting();
        let mut to = self.quoting_of(&new);
        let was_bytes = self.origin.is_some_and(|origin| origin.is_bytes());
        if was_bytes != new.is_bytes() && from.has_escapes && has_unicode_escape(content) {
            return None;
        }
        if new.interpolates() && !from.has_fields && content.contains(['{', '}']) {
            // Nothing tells whether the braces are meant as text or as code, unless they were fields.
            if !self.is_formatted {
                return None;
            }
            to.has_fields = false;
        }
        if from.has_escapes == to.has_escapes && from.has_fields == to.has_fields {
            return Some(content.to_owned());
        }
        self.requote(content, to)
    }

    fn requote(&self, content: &str, to: Quoting<'_>) -> Option<String> {
        let is_escape = |letter| self.lexicon.strings.begins_escape(letter);
        requote(content, self.origin_quoting(), to, is_escape)
    }

    /// Code that is no string's content is plain text.
    fn origin_quoting(&self) -> Quoting<'a> {
        let Some(origin) = self.origin else {
            return Quoting {
                has_escapes: false,
                has_fields: false,
                closing: "",
            };
        };
        Quoting {
            has_escapes: !origin.is_raw(),
            has_fields: origin.interpolates() || has_fields(self.origin_braces, self.target_braces),
            closing: origin.closing(),
        }
    }

    fn quoting_of<'t>(&self, new: &Literal<'t>) -> Quoting<'t> {
        Quoting {
            has_escapes: !new.is_raw(),
            has_fields: new.interpolates() || has_fields(self.target_braces, self.origin_braces),
            closing: new.closing(),
        }
    }
}

/// A macro that is not known is taken to read its string as the other side does.
fn has_fields(own: Braces, other: Braces) -> bool {
    own == Braces::Fields || (own == Braces::Unknown && other == Braces::Fields)
}

fn has_unicode_escape(content: &str) -> bool {
    let mut pieces = content.split("\\\\");
    pieces.any(|piece| {
        ["\\u", "\\U", "\\N"]
            .iter()
            .any(|escape| piece.contains(escape))
    })
}

fn has_letter(prefix: &str, letter: char) -> bool {
    prefix.chars().any(|c| c.eq_ignore_ascii_case(&letter))
}
