//! Holes inside a template's strings.

use crate::language::{Literal, Role};
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{OriginalFile, holding};
use crate::tree::Span;

/// Writes `capture` for a slot that is inside the template's `string`.
pub fn write_into_string(
    writer: &mut TemplateWriter<'_>,
    slot: &Slot,
    string: Span,
    capture: Span,
) -> Result<(), Refusal> {
    let file = writer.file;
    if has_escaped_quote(file, capture) {
        return Err(Refusal::Requotes(capture));
    }
    let reading = writer.request.found.reading;
    let pattern = reading.map_or("", |reading| &reading.snippet);
    let requoting = Requoting {
        origin: literal_around(file, capture),
        stated_prefix: stated_prefix(file, pattern, &slot.name),
        target: Literal::read(string.of(&writer.template.text), file.lexicon),
    };
    let content = writer.render(capture);
    let target = &requoting.target;
    let quotes_length = target.opening.len() + target.closing().len();
    let is_whole_content = string.range().len() == quotes_length + slot.span.range().len();
    let quotes = match adjacent_quotes(file, capture) {
        // Their prefixes may differ, so they can only move as they are.
        Some(_) if !is_whole_content || !requoting.keeps_prefix() => {
            return Err(Refusal::Requotes(capture));
        }
        Some(quotes) => Some(quotes),
        None => requoting.own_quotes(),
    };
    if is_whole_content && let Some(quotes) = quotes {
        // The template's opening quotes have been copied already, and give way.
        let output = writer.output();
        output.truncate(output.len().saturating_sub(target.opening.len()));
        output.push(&quotes.opening);
        output.append(&content);
        output.push(quotes.closing);
        writer.skip_to(string.end);
        return Ok(());
    }
    if requoting.changes_value(&file.profile.rewrite.type_prefixes) {
        return Err(Refusal::Requotes(capture));
    }
    let embedded = requoting.embed(&content.text);
    let embedded = embedded.ok_or(Refusal::Requotes(capture))?;
    writer.output().push_fixed(&embedded);
    Ok(())
}

/// The literal whose whole content `capture` is.
fn literal_around<'a>(file: &OriginalFile<'a>, capture: Span) -> Option<Literal<'a>> {
    let span = holding(&file.leaves.strings, capture)?;
    let literal = Literal::read(span.of(file.text), file.lexicon);
    (literal.content(span) == capture).then_some(literal)
}

/// Whether a Unicode escape spells a quote of the string around the capture.
fn has_escaped_quote(file: &OriginalFile<'_>, capture: Span) -> bool {
    let Some(string) = holding(&file.leaves.strings, capture) else {
        return false;
    };
    let written = string.of(file.text);
    let translated = file.lexicon.without_unicode_escapes(written);
    let literal = Literal::read(&translated, file.lexicon);
    !written.starts_with(literal.opening) || !written.ends_with(literal.closing())
}

/// The first and the last quotes, if the capture is the content of several adjacent strings.
fn adjacent_quotes<'a>(file: &OriginalFile<'a>, capture: Span) -> Option<Quotes<'a>> {
    let mut around = file.concrete.around(capture).into_iter();
    let strings = around.rfind(|node| node.has_role(Role::AdjacentStrings))?;
    let first = strings.code().next()?;
    let last = strings.code().last()?;
    let opening = Literal::read(first.text(file.text), file.lexicon);
    let closing = Literal::read(last.text(file.text), file.lexicon);
    let content = opening
        .content(first.span())
        .to(closing.content(last.span()));
    (content == capture).then(|| Quotes {
        opening: opening.opening.to_owned(),
        closing: closing.closing(),
    })
}

/// The prefix letters that the pattern writes before the quotes around a hole.
fn stated_prefix<'p>(file: &OriginalFile<'_>, pattern: &'p str, hole: &str) -> Option<&'p str> {
    let (before_hole, _) = pattern.split_once(&format!("${hole}"))?;
    let marks = &file.profile.rewrite.string_marks;
    let before_quotes = before_hole.trim_end_matches(|c| marks.contains(c));
    let before_prefix = before_quotes.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    Some(&before_quotes[before_prefix.len()..])
}

/// The move of a capture into a string of the template.
struct Requoting<'a> {
    /// The literal that the capture was the content of. Other code has none.
    origin: Option<Literal<'a>>,
    /// There is none if the pattern does not have the hole.
    stated_prefix: Option<&'a str>,
    target: Literal<'a>,
}

struct Quotes<'a> {
    /// It includes the prefix.
    opening: String,
    closing: &'a str,
}

impl<'a> Requoting<'a> {
    /// The quotes for a template's `"$S"`. The content keeps its own, so that it needs no escaping.
    /// It also keeps each prefix letter that the pattern did not state.
    fn own_quotes(&self) -> Option<Quotes<'a>> {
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
        opening.push_str(&origin.opening[origin.prefix.len()..]);
        Some(Quotes {
            opening,
            closing: origin.closing(),
        })
    }

    /// Whether the template has the prefix that the pattern states.
    fn keeps_prefix(&self) -> bool {
        let is_same = |stated: &str| stated.eq_ignore_ascii_case(self.target.prefix);
        self.stated_prefix.is_some_and(is_same)
    }

    /// Bytes must not become text unasked, and a text block's value depends on its indentation.
    fn changes_value(&self, type_prefixes: &str) -> bool {
        let Some(origin) = self.origin else {
            return false;
        };
        let stated = self.stated_prefix.unwrap_or_default();
        let is_lost_unasked =
            |letter| origin.has(letter) && !self.target.has(letter) && !has_letter(stated, letter);
        type_prefixes.chars().any(is_lost_unasked) || origin.is_text_block()
    }

    /// The content as a part of the target's, unless the target has no way to write it.
    fn embed(&self, content: &str) -> Option<String> {
        let interpolated = self.origin.is_some_and(|origin| origin.interpolates());
        let interpolates = self.target.interpolates();
        if interpolated && !interpolates && content.contains(['{', '}']) {
            return None;
        }
        let content = if interpolates && !interpolated {
            content.replace('{', "{{").replace('}', "}}")
        } else {
            content.to_owned()
        };
        if !self.target.is_raw() {
            return Some(self.escape(&content));
        }
        let ends_early = content.contains(self.target.closing());
        let loses_escapes = self.content_has_escapes() && content.contains('\\');
        (!ends_early && !loses_escapes).then_some(content)
    }

    /// Whether a backslash in the content begins an escape.
    fn content_has_escapes(&self) -> bool {
        self.origin.is_some_and(|origin| !origin.is_raw())
    }

    fn escape(&self, content: &str) -> String {
        let quote = self.target.closing().chars().next().unwrap_or('"');
        let has_escapes = self.content_has_escapes();
        let mut escaped = String::new();
        let mut characters = content.chars();
        while let Some(c) = characters.next() {
            if c == '\\' && has_escapes {
                escaped.push(c);
                escaped.extend(characters.next());
            } else if c == '\n' {
                escaped.push_str("\\n");
            } else if c == '\r' {
                continue;
            } else if c == '\\' || c == quote {
                escaped.push('\\');
                escaped.push(c);
            } else {
                escaped.push(c);
            }
        }
        escaped
    }
}

fn has_letter(prefix: &str, letter: char) -> bool {
    prefix.chars().any(|c| c.eq_ignore_ascii_case(&letter))
}
