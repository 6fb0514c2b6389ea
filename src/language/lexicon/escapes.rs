//! What the backslashes in a string stand for.

use super::description::StringSyntax;

impl StringSyntax {
    /// Whether a backslash before this character is more than a backslash.
    pub fn begins_escape(&self, letter: char) -> bool {
        matches!(
            letter,
            '\\' | '\'' | '"' | '\n' | '\r' | 'x' | 'u' | 'U' | 'N'
        ) || (self.octal && letter.is_digit(8))
            || self.escapes.contains_key(&letter)
    }
}

pub struct Unescaper<'a> {
    pub syntax: &'a StringSyntax,
    /// Bytes have no Unicode escapes.
    pub is_bytes: bool,
}

impl Unescaper<'_> {
    /// The text with each escape replaced. A backslash that begins no escape stays.
    pub fn unescape(&self, text: &str) -> String {
        let mut value = String::with_capacity(text.len());
        let mut rest = text;
        while let Some((plain, escaped)) = rest.split_once('\\') {
            value.push_str(plain);
            if let Some(next_line) = escaped.strip_prefix('\n') {
                rest = next_line;
                if self.syntax.continuation_skips_space {
                    rest = rest.trim_start();
                }
            } else {
                let (character, after) = self.escape(escaped).unwrap_or(('\\', escaped));
                value.push(character);
                rest = after;
            }
        }
        value.push_str(rest);
        value
    }

    /// The character that `text` stands for after a backslash, and the text after the escape.
    fn escape<'t>(&self, text: &'t str) -> Option<(char, &'t str)> {
        let letter = text.chars().next()?;
        let rest = &text[letter.len_utf8()..];
        let (code, after) = match letter {
            '\\' | '\'' | '"' => return Some((letter, rest)),
            '0'..='7' if self.syntax.octal => octal(text)?,
            'x' => hexadecimal(rest, 2)?,
            'u' | 'U' if self.is_bytes => return None,
            'U' => hexadecimal(rest, 8)?,
            'u' => unicode(rest)?,
            _ => return Some((*self.syntax.escapes.get(&letter)?, rest)),
        };
        Some((char::from_u32(code)?, after))
    }
}

fn octal(text: &str) -> Option<(u32, &str)> {
    let is_digit = |byte: &u8| matches!(byte, b'0'..=b'7');
    let length = text.bytes().take(3).take_while(is_digit).count();
    let (digits, after) = text.split_at(length);
    Some((u32::from_str_radix(digits, 8).ok()?, after))
}

fn hexadecimal(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, after) = text.split_at_checked(length)?;
    Some((u32::from_str_radix(digits, 16).ok()?, after))
}

/// What follows `\u`: digits in braces, four digits, or the two halves of a surrogate pair.
fn unicode(text: &str) -> Option<(u32, &str)> {
    if let Some(braced) = text.strip_prefix('{') {
        let (digits, after) = braced.split_once('}')?;
        return Some((u32::from_str_radix(digits, 16).ok()?, after));
    }
    let (first, after) = hexadecimal(text, 4)?;
    if !(0xD800..=0xDBFF).contains(&first) {
        return Some((first, after));
    }
    let (second, after) = hexadecimal(after.strip_prefix("\\u")?, 4)?;
    let mut decoded = char::decode_utf16([first as u16, second as u16]);
    Some((decoded.next()?.ok()?.into(), after))
}
