//! Holes inside a template's strings.

use super::Refusal;
use super::document::{Document, holding};
use super::fragment::Fragment;
use crate::language::Literal;
use crate::tree::Span;

/// The literal whose whole content `capture` is.
fn literal_around<'a>(document: &Document<'a>, capture: Span) -> Option<(Span, Literal<'a>)> {
    let span = holding(&document.leaves.strings, capture)?;
    let literal = Literal::read(span.of(document.text), &document.profile.lexicon);
    (capture.start - span.start == literal.opening.len() as u32
        && span.end - capture.end == literal.closing().len() as u32)
        .then_some((span, literal))
}

/// For a template's `"$S"`, the opening and the closing to use. The content keeps its own quotes,
/// so that it needs no escaping, and each prefix letter that the pattern did not state.
pub fn delimiters(
    document: &Document<'_>,
    capture: Span,
    pattern: &str,
    name: &str,
    wanted: &Literal<'_>,
) -> Option<(String, String)> {
    let (_, found) = literal_around(document, capture)?;
    let stated = stated_prefix(pattern, name)?;
    let is_among = |letters: &str, letter: &char| {
        letters
            .chars()
            .any(|other| other.eq_ignore_ascii_case(letter))
    };
    let added = wanted
        .prefix
        .chars()
        .filter(|letter| !is_among(found.prefix, letter));
    let kept = found
        .prefix
        .chars()
        .filter(|letter| !is_among(stated, letter) || is_among(wanted.prefix, letter));
    let prefix: String = added.chain(kept).collect();
    let quotes = &found.opening[found.prefix.len()..];
    Some((prefix + quotes, found.closing().to_owned()))
}

fn stated_prefix<'a>(pattern: &'a str, name: &str) -> Option<&'a str> {
    let before_hole = pattern
        .split_once(&format!("${name}"))?
        .0
        .trim_end_matches(['"', '\'', '#']);
    Some(
        &before_hole[before_hole
            .trim_end_matches(|c: char| c.is_ascii_alphabetic())
            .len()..],
    )
}

/// Bytes must not become text unasked, and a text block's content depends on its indentation.
pub fn check_kind(
    document: &Document<'_>,
    capture: Span,
    pattern: &str,
    name: &str,
    target: &Literal<'_>,
) -> Result<(), Refusal> {
    let Some((_, origin)) = literal_around(document, capture) else {
        return Ok(());
    };
    let stated = stated_prefix(pattern, name)
        .unwrap_or_default()
        .to_ascii_lowercase();
    let changes_type = ['b', 'c']
        .into_iter()
        .any(|letter| origin.has(letter) && !target.has(letter) && !stated.contains(letter));
    let is_text_block = document.profile.lexicon.strings.text_blocks && origin.closing().len() == 3;
    if changes_type || is_text_block {
        Err(Refusal::Requotes(capture))
    } else {
        Ok(())
    }
}

/// A capture as a part of the content of the template's string.
pub fn embed(
    document: &Document<'_>,
    capture: Span,
    text: &str,
    target: &Literal<'_>,
) -> Result<Fragment, Refusal> {
    let origin = literal_around(document, capture).map(|(_, literal)| literal);
    let interpolates = |literal: &Literal<'_>| literal.interpolates();
    let mut text = text.to_owned();
    match (
        origin.as_ref().is_some_and(interpolates),
        interpolates(target),
    ) {
        (true, false) if text.contains(['{', '}']) => return Err(Refusal::Requotes(capture)),
        (false, true) => text = text.replace('{', "{{").replace('}', "}}"),
        _ => {}
    }
    let has_escapes = origin.is_some_and(|literal| !literal.has('r'));
    let quote = target.closing().chars().next().unwrap_or('"');
    if target.has('r') {
        let is_safe = !(text.contains(target.closing()) || has_escapes && text.contains('\\'));
        return if is_safe {
            Ok(fixed(&text))
        } else {
            Err(Refusal::Requotes(capture))
        };
    }
    let (mut escaped, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match c {
            '\\' if has_escapes => escaped.extend([c].into_iter().chain(chars.next())),
            '\n' => escaped.push_str("\\n"),
            '\r' => {}
            _ if c == quote || c == '\\' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    Ok(fixed(&escaped))
}

fn fixed(text: &str) -> Fragment {
    let mut fragment = Fragment::default();
    fragment.push_fixed(text);
    fragment
}
