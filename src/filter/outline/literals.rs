//! Where comments and strings end. Each function gives nothing if the end never comes.

use memchr::{memchr, memchr2, memchr3, memmem};

use super::is_word_byte;
use crate::language::profile::Profile;

pub fn line_end(code: &[u8], at: usize) -> usize {
    memchr(b'\n', &code[at..]).map_or(code.len(), |offset| at + offset)
}

pub fn block_comment_end(code: &[u8], start: usize, nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        let slash = at + memchr(b'/', code.get(at..)?)?;
        if slash > at && code[slash - 1] == b'*' {
            (at, depth) = (slash + 1, depth - 1);
        } else if nests && code.get(slash + 1) == Some(&b'*') {
            (at, depth) = (slash + 2, depth + 1);
        } else {
            at = slash + 1;
        }
    }
    Some(at)
}

/// The letters just before `at`.
pub fn prefix(code: &[u8], at: usize) -> &[u8] {
    let length = code[..at]
        .iter()
        .rev()
        .take(8)
        .take_while(|&&byte| is_word_byte(byte))
        .count();
    &code[at - length..at]
}

/// The end of the literal whose quote is at `start`. After a lifetime's quote, that is at once.
pub fn quoted_end(code: &[u8], start: usize, profile: &Profile) -> Option<usize> {
    let (quote, rest) = (code[start], &code[start + 1..]);
    if quote == b'\'' && profile.outline.lifetimes && rest.first() != Some(&b'\\') {
        let length = rest
            .first()
            .map_or(1, |byte| byte.leading_ones().max(1) as usize);
        return Some(
            start
                + if rest.get(length) == Some(&b'\'') {
                    length + 2
                } else {
                    1
                },
        );
    }
    if quote == b'"' && profile.outline.raw_hashes {
        let hashes = code[..start]
            .iter()
            .rev()
            .take_while(|&&byte| byte == b'#')
            .count();
        if matches!(prefix(code, start - hashes), b"r" | b"br" | b"cr") {
            let closing = [b"\"", &code[start - hashes..start]].concat();
            return Some(start + 1 + memmem::find(rest, &closing)? + closing.len());
        }
    }
    let length = if profile.strings.triple_quotes && rest.starts_with(&[quote; 2]) {
        3
    } else {
        1
    };
    let is_one_line = length == 1 && (profile.strings.triple_quotes || quote == b'\'');
    let mut at = start + length;
    loop {
        let rest = code.get(at..)?;
        at += if is_one_line {
            memchr3(quote, b'\\', b'\n', rest)
        } else {
            memchr2(quote, b'\\', rest)
        }?;
        at += match code[at] {
            b'\n' => return None,
            b'\\' if code[at + 1..].starts_with(b"\r\n") => 3,
            b'\\' => 2,
            _ if code[at..].starts_with(&[quote; 3][..length]) => return Some(at + length),
            _ => 1,
        };
    }
}
