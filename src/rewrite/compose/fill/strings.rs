//! Holes inside a template's strings.

use super::requote::complete_octal_escape;
use super::string_move::{Quotes, StringMove};
use crate::language::{Braces, Literal, Role};
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{CLOSERS, NewCode, OriginalFile, holding};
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
    let origin = literal_around(file, capture);
    let mut string_move = StringMove {
        lexicon: file.lexicon,
        origin,
        origin_braces: braces_around(file, capture),
        stated_prefix: stated_prefix(file, pattern, &slot.name),
        is_formatted: is_formatted(file, pattern, &slot.name),
        target: Literal::read(string.of(&writer.template.text), file.lexicon),
        target_braces: slot.braces,
    };
    let mut content = writer.render(capture);
    let target = string_move.target;
    let quotes_length = target.opening.len() + target.closing().len();
    let is_whole_content = string.range().len() == quotes_length + slot.span.range().len();
    let rest = writer.template.after(string.end);
    let format_method = file.profile.rewrite.format_method.as_ref();
    if is_whole_content && keeps_arguments(file, holding(&file.leaves.strings, capture), rest) {
        string_move.origin_braces = Braces::Text;
        string_move.target_braces = Braces::Text;
    } else if !is_whole_content && format_method.is_some_and(|method| rest.starts_with(method)) {
        string_move.target_braces = Braces::Fields;
        if string_move.is_formatted {
            string_move.origin_braces = Braces::Fields;
        }
    }
    let quotes = match adjacent_quotes(file, capture) {
        // Their prefixes may differ, so they can only move as they are.
        Some(_) if !is_whole_content || !string_move.keeps_prefix() => {
            return Err(Refusal::Requotes(capture));
        }
        Some(quotes) => Some(quotes),
        None => string_move.own_quotes(),
    };
    if is_whole_content && let Some(quotes) = quotes {
        if origin.is_some() {
            let converted = string_move.convert(&content.text, &quotes);
            let converted = converted.ok_or(Refusal::Requotes(capture))?;
            content = NewCode::default();
            content.push_fixed(&converted);
        }
        // The template's opening quotes have been copied already, and give way.
        let output = writer.output();
        output.truncate(output.len().saturating_sub(target.opening.len()));
        output.push(&quotes.opening);
        output.append(&content);
        output.push(quotes.closing);
        writer.skip_to(string.end);
        return Ok(());
    }
    if string_move.changes_value(&file.profile.rewrite.type_prefixes) {
        return Err(Refusal::Requotes(capture));
    }
    let embedded = string_move.embed(&content.text);
    let mut embedded = embedded.ok_or(Refusal::Requotes(capture))?;
    let digit_may_follow = writer
        .rest()
        .starts_with(|c: char| c == '$' || c.is_ascii_digit());
    if file.lexicon.strings.octal && !target.is_raw() && digit_may_follow {
        complete_octal_escape(&mut embedded);
    }
    writer.output().push_fixed(&embedded);
    Ok(())
}

/// Writes a whole captured literal anew if it enters or leaves the place of a format string.
pub fn convert_literal(
    writer: &TemplateWriter<'_>,
    slot: &Slot,
    capture: Span,
) -> Result<Option<NewCode>, Refusal> {
    let file = writer.file;
    let written = capture.of(file.text);
    let rest = writer.template.after(slot.span.end);
    if holding(&file.leaves.strings, capture) != Some(capture)
        || !written.contains(['{', '}'])
        || keeps_arguments(file, Some(capture), rest)
    {
        return Ok(None);
    }
    let origin_braces = braces_around(file, capture);
    if origin_braces == slot.braces {
        return Ok(None);
    }
    let literal = Literal::read(written, file.lexicon);
    let string_move = StringMove {
        lexicon: file.lexicon,
        origin: Some(literal),
        origin_braces,
        stated_prefix: None,
        is_formatted: false,
        target: literal,
        target_braces: slot.braces,
    };
    let quotes = Quotes {
        opening: literal.opening.to_owned(),
        closing: literal.closing(),
    };
    let content = string_move.convert(literal.content(capture).of(file.text), &quotes);
    let content = content.ok_or(Refusal::Requotes(capture))?;
    let mut code = NewCode::default();
    code.push_fixed(&[literal.opening, &content, literal.closing()].concat());
    Ok(Some(code))
}

/// Whether arguments follow the string before and after the rewrite. Its braces are then meant for
/// them in both places.
fn keeps_arguments(file: &OriginalFile<'_>, string: Option<Span>, rest_of_template: &str) -> bool {
    let next = string.and_then(|string| file.token_after(string.end));
    let after_next = next.and_then(|comma| file.token_after(comma.end));
    file.token_text(next) == ","
        && !file.token_text(after_next).starts_with(CLOSERS)
        && rest_of_template.starts_with(',')
}

fn braces_around(file: &OriginalFile<'_>, capture: Span) -> Braces {
    let mut around = file.concrete.around(capture).into_iter();
    match around.rfind(|node| node.is_string()) {
        Some(string) => file.dialect.braces_in(string, file.code),
        None => Braces::Text,
    }
}

/// Whether the pattern has the hole's string formatted, as in `"$S".format(x)`.
fn is_formatted(file: &OriginalFile<'_>, pattern: &str, hole: &str) -> bool {
    let rewrite = &file.profile.rewrite;
    let Some((_, after_hole)) = pattern.split_once(&format!("${hole}")) else {
        return false;
    };
    let after_quotes = after_hole.trim_start_matches(|c| rewrite.string_marks.contains(c));
    let method = rewrite.format_method.as_ref();
    method.is_some_and(|method| after_quotes.starts_with(method))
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
