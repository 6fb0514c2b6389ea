//! String literals by value. In the linear tree a string has one child, its content: a leaf with
//! the value, or a node with the pieces of text and the code between them.

use std::borrow::Cow;
use std::str::Chars;

use super::normalise::Plan;
use crate::language::Node;
use crate::language::profile::StringProfile;
use crate::tree::{Sort, Span};

/// The parts of a literal as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'t> {
    /// The prefix and the quotes.
    pub opening: &'t str,
    pub prefix: &'t str,
    written: &'t str,
    closing_length: usize,
}

impl<'t> Literal<'t> {
    pub fn read(written: &'t str, profile: &StringProfile) -> Self {
        let after_prefix = written.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let quoted = after_prefix.trim_start_matches('#');
        let triple = profile.triple_quotes
            && quoted.len() >= 6
            && (quoted.starts_with("\"\"\"") || quoted.starts_with("'''"));
        let closing_length = after_prefix.len() - quoted.len() + if triple { 3 } else { 1 };
        let prefix = &written[..written.len() - after_prefix.len()];
        Self {
            opening: written
                .get(..prefix.len() + closing_length)
                .unwrap_or(written),
            prefix,
            written,
            closing_length,
        }
    }

    pub fn closing(&self) -> &'t str {
        self.written
            .get(self.written.len().saturating_sub(self.closing_length)..)
            .unwrap_or_default()
    }

    pub fn has(&self, letter: char) -> bool {
        self.prefix.chars().any(|c| c.eq_ignore_ascii_case(&letter))
    }

    pub fn label<'p>(&self, profile: &'p StringProfile) -> &'p str {
        profile
            .prefixes
            .iter()
            .find(|(letter, _)| self.has(**letter))
            .map_or("string", |(_, label)| label)
    }

    fn value(&self, written: &'t str, profile: &StringProfile) -> Cow<'t, str> {
        let mut text = Cow::Borrowed(written);
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        if profile.text_blocks && self.closing_length == 3 {
            text = strip_indentation(&text).into();
        }
        if profile.interpolation.is_some() && (self.has('f') || self.has('t')) {
            text = text.replace("{{", "{").replace("}}", "}").into();
        }
        if !self.has('r') && text.contains('\\') {
            text = unescape(&text, profile, self.has('b')).into();
        }
        text
    }
}

pub(super) fn plan(node: Node<'_>, profile: &StringProfile, plan: &mut Plan<'_>) {
    let (text, whole) = (plan.text, node.span());
    let literal = Literal::read(whole.of(text), profile);
    let start = whole.start + literal.opening.len() as u32;
    let content = Span {
        start,
        end: whole
            .end
            .saturating_sub(literal.closing_length as u32)
            .max(start),
    };
    let piece = |plan: &mut Plan<'_>, span: Span| {
        plan.leaf(
            Sort::Text,
            &literal.value(span.of(text), profile),
            node,
            span,
        )
    };
    let mut code = node
        .children()
        .filter(|child| Some(child.kind()) == profile.interpolation.as_deref())
        .peekable();
    plan.open_as(literal.label(profile), node, whole.start);
    if code.peek().is_none() {
        piece(plan, content);
    } else {
        plan.open_as("interpolated", node, content.start);
        let mut covered = content.start;
        for part in code.map(Some).chain([None]) {
            let before = Span {
                start: covered,
                end: part.map_or(content.end, |part| part.span().start),
            };
            if !before.is_empty() {
                piece(plan, before);
            }
            if let Some(part) = part {
                plan.node(part);
                covered = part.span().end;
            }
        }
        plan.close(content.end);
    }
    plan.close(whole.end);
}

/// A text block loses its first line break, its common indentation and the spaces that end its lines.
fn strip_indentation(block: &str) -> String {
    let lines: Vec<_> = block
        .split_once('\n')
        .map_or(block, |(_, rest)| rest)
        .split('\n')
        .collect();
    let blank = [' ', '\t', '\x0c'];
    let counted = lines
        .iter()
        .enumerate()
        .filter(|(index, line)| index + 1 == lines.len() || !line.trim_matches(blank).is_empty());
    let common = counted
        .map(|(_, line)| line.len() - line.trim_start_matches(blank).len())
        .min()
        .unwrap_or(0);
    let stripped: Vec<_> = lines
        .iter()
        .map(|line| {
            line.get(common..)
                .unwrap_or_default()
                .trim_end_matches(blank)
        })
        .collect();
    stripped.join("\n")
}

fn unescape(text: &str, profile: &StringProfile, bytes: bool) -> String {
    let mut value = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let mut ahead = chars.clone();
        if c != '\\' {
            value.push(c);
        } else if let Some(next_line) = chars.as_str().strip_prefix('\n') {
            chars = if profile.continuation_skips_space {
                next_line.trim_start()
            } else {
                next_line
            }
            .chars();
        } else if let Some(escaped) = escape(&mut ahead, profile, bytes) {
            value.push(escaped);
            chars = ahead;
        } else {
            value.push(c);
        }
    }
    value
}

/// Reads what follows a backslash, if it is an escape.
fn escape(chars: &mut Chars<'_>, profile: &StringProfile, bytes: bool) -> Option<char> {
    let rest = chars.as_str();
    let code = match chars.next()? {
        quoted @ ('\\' | '\'' | '"') => return Some(quoted),
        '0'..='7' if profile.octal => {
            *chars = rest.chars();
            number(
                chars,
                rest.bytes()
                    .take(3)
                    .take_while(|digit| (b'0'..=b'7').contains(digit))
                    .count(),
                8,
            )?
        }
        'x' => number(chars, 2, 16)?,
        'u' | 'U' if bytes => return None,
        'U' => number(chars, 8, 16)?,
        'u' if rest.starts_with("u{") => {
            let (digits, after) = rest[2..].split_once('}')?;
            *chars = after.chars();
            u32::from_str_radix(digits, 16).ok()?
        }
        'u' => match number(chars, 4, 16)? {
            high @ 0xD800..=0xDBFF => {
                *chars = chars.as_str().strip_prefix("\\u")?.chars();
                return char::decode_utf16([high as u16, number(chars, 4, 16)? as u16])
                    .next()?
                    .ok();
            }
            code => code,
        },
        letter => return profile.escapes.get(&letter).copied(),
    };
    char::from_u32(code)
}

fn number(chars: &mut Chars<'_>, length: usize, radix: u32) -> Option<u32> {
    let (digits, after) = chars.as_str().split_at_checked(length)?;
    *chars = after.chars();
    u32::from_str_radix(digits, radix).ok()
}
