//! The scanner for languages with indentation. A unit is a logical line with the lines indented
//! below it, its decorators and its further clauses, up to the next line of code.

use super::literals::{line_end, prefix, quoted_end};
use super::{DEPTH_LIMIT, Outline, Unit, begins_with_any, marked};
use crate::language::profile::Profile;
use crate::tree::Span;

static MARKED: [bool; 256] = marked(b"(){}[]#\"'\\\n");

struct Level {
    indentation: usize,
    unit: u32,
    /// Whether its last line was a decorator.
    goes_on: bool,
}

pub fn scan(code: &[u8], profile: &Profile, outline: &mut Outline) -> Option<()> {
    let (mut levels, mut line, mut opens_block) = (Vec::<Level>::new(), 0, false);
    while line < code.len() {
        let blank = &code[line..][..code[line..]
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count()];
        let first = line + blank.len();
        match code.get(first) {
            Some(b'\x0c' | b'\\') => return None,
            None | Some(b'\n' | b'\r' | b'#') => {
                line = logical_line_end(code, first, profile, outline)?.0;
                continue;
            }
            Some(_) => {}
        }
        // The parser counts a tab as eight spaces, wherever it stands.
        let indentation = blank
            .iter()
            .map(|&byte| if byte == b'\t' { 8 } else { 1 })
            .sum();
        let is_deeper = levels
            .last()
            .map_or(indentation > 0, |level| indentation > level.indentation);
        while let Some(level) = levels.pop_if(|level| level.indentation > indentation) {
            outline.units[level.unit as usize].span.end = line as u32;
        }
        let sibling = levels.pop_if(|level| level.indentation == indentation);
        if is_deeper != opens_block
            || (!is_deeper && sibling.is_none() && !outline.units.is_empty())
            || levels.len() >= DEPTH_LIMIT
        {
            return None;
        }
        let unit = match sibling {
            Some(level)
                if level.goes_on
                    || begins_with_any(&code[first..], &profile.outline.continuations) =>
            {
                level.unit
            }
            _ => {
                let lead = if outline.units.is_empty() {
                    0
                } else {
                    line as u32
                };
                sibling
                    .iter()
                    .for_each(|level| outline.units[level.unit as usize].span.end = line as u32);
                outline.units.push(Unit {
                    lead,
                    span: Span::new(line, line),
                    parent: levels.last().map(|level| level.unit),
                    support: None,
                });
                outline.units.len() as u32 - 1
            }
        };
        levels.push(Level {
            indentation,
            unit,
            goes_on: code[first] == b'@',
        });
        (line, opens_block) = logical_line_end(code, first, profile, outline)?;
    }
    levels
        .iter()
        .for_each(|level| outline.units[level.unit as usize].span.end = code.len() as u32);
    Some(())
}

/// Where the next line begins, and whether this one ends in a colon.
fn logical_line_end(
    code: &[u8],
    start: usize,
    profile: &Profile,
    outline: &mut Outline,
) -> Option<(usize, bool)> {
    let (mut at, mut brackets, mut comment) = (start, 0_usize, None);
    loop {
        at = code
            .get(at..)?
            .iter()
            .position(|&byte| MARKED[usize::from(byte)])
            .map_or(code.len(), |offset| at + offset);
        match code.get(at) {
            None | Some(b'\n') if brackets == 0 => {
                let ends_in_colon = code[start..comment.unwrap_or(at)]
                    .trim_ascii_end()
                    .ends_with(b":");
                return Some(((at + 1).min(code.len()), ends_in_colon));
            }
            None => return None,
            Some(b'(' | b'[' | b'{') => brackets += 1,
            Some(b')' | b']' | b'}') => brackets = brackets.checked_sub(1)?,
            Some(b'\\') => {
                at += if code[at + 1..].starts_with(b"\r\n") {
                    2
                } else {
                    1
                }
            }
            Some(b'#') => {
                outline
                    .prose
                    .push((Span::new(at, line_end(code, at)), false));
                comment = (brackets == 0).then_some(at);
                at = line_end(code, at) - 1;
            }
            Some(b'"' | b'\'') => {
                let (end, letters) = (quoted_end(code, at, profile)?, prefix(code, at));
                if !letters.iter().any(|letter| b"fFtT".contains(letter)) {
                    outline.prose.push((Span::new(at, end), true));
                } else if has_open_brace(&code[at..end]) {
                    // The quote that seemed to end it begins a string inside it.
                    return None;
                }
                at = end - 1;
            }
            Some(_) => {}
        }
        at += 1;
    }
}

fn has_open_brace(mut text: &[u8]) -> bool {
    let mut depth = 0_usize;
    while let Some(offset) = memchr::memchr2(b'{', b'}', text) {
        let is_doubled = depth == 0 && text.get(offset + 1) == Some(&text[offset]);
        if !is_doubled {
            depth = if text[offset] == b'{' {
                depth + 1
            } else {
                depth.saturating_sub(1)
            };
        }
        text = &text[offset + 1 + usize::from(is_doubled)..];
    }
    depth > 0
}
