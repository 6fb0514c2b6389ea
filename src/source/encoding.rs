//! Telling from a file's first bytes which encoding it has, and whether it is text at all.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// Python's names for some encodings, each with the name that `encoding_rs` knows.
const PYTHON_NAMES: [(&str, &str); 5] = [
    ("cp932", "sjis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("mac_roman", "mac"),
];

fn first_bytes(bytes: &[u8], count: usize) -> &[u8] {
    &bytes[..bytes.len().min(count)]
}

fn has_zero(bytes: &[u8]) -> bool {
    memchr::memchr(0, bytes).is_some()
}

/// Recognises UTF-16 without a byte-order mark. Source code is mostly ASCII, so the high byte of
/// most units is zero, and the low byte of hardly any.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE_BYTES: usize = 256;
    /// How many times as often as the low bytes the high bytes must be zero.
    const LEAST_RATIO: usize = 16;

    let sample = first_bytes(bytes, SAMPLE_BYTES);
    if !has_zero(sample) {
        return None;
    }
    let zeros_from = |first: usize| {
        let every_second = sample.iter().skip(first).step_by(2);
        every_second.filter(|&&byte| byte == 0).count()
    };
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    let looks_like_ascii = |high_zeros: usize, low_zeros: usize| {
        let units = sample.len() / 2;
        high_zeros > units / 2 && low_zeros * LEAST_RATIO <= high_zeros
    };
    if looks_like_ascii(odd_zeros, even_zeros) {
        Some(UTF_16LE)
    } else if looks_like_ascii(even_zeros, odd_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The encoding that a comment such as `# -*- coding: latin-1 -*-` names.
pub fn of_coding_line(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE_BYTES: usize = 512;

    let sample = String::from_utf8_lossy(first_bytes(bytes, SAMPLE_BYTES));
    let sample = sample.replace("\r\n", "\n");
    let encoding = encoding_named(&declared_name(&sample)?.to_ascii_lowercase())?;
    // The comment was just read as ASCII, so it cannot be right about any other kind of encoding.
    encoding.is_ascii_compatible().then_some(encoding)
}

/// A coding line counts only in the first two lines, and only before any code.
fn declared_name(text: &str) -> Option<&str> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    for line in text.split(['\n', '\r']).take(2) {
        let line = line.trim_start();
        if !line.is_empty() && !line.starts_with('#') {
            return None;
        }
        let parts = line
            .split_once("coding:")
            .or_else(|| line.split_once("coding="));
        if let Some((_, rest)) = parts {
            return rest.trim_start().split(|c| !is_in_name(c)).next();
        }
    }
    None
}

fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let mut translated = name.to_owned();
    for (python_name, known_name) in PYTHON_NAMES {
        translated = translated.replace(python_name, known_name);
    }
    let spellings = [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['_', '-'], ""),
        translated,
    ];
    spellings
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// A string literal may hold a zero byte, so one alone proves nothing. A file is binary if it has
/// many other control characters too.
pub fn is_binary(text: &str) -> bool {
    const SAMPLE_BYTES: usize = 8192;
    /// Text may have this many control characters, and one more for each `BYTES_A_CONTROL` bytes.
    const FREE_CONTROLS: usize = 2;
    const BYTES_A_CONTROL: usize = 50;

    let sample = first_bytes(text.as_bytes(), SAMPLE_BYTES);
    if !has_zero(sample) {
        return false;
    }
    let controls = sample.iter().filter(|&&byte| is_odd_control(byte)).count();
    controls > FREE_CONTROLS + sample.len() / BYTES_A_CONTROL
}

/// Whether this is a control character other than white space and escape, which text does have.
fn is_odd_control(byte: u8) -> bool {
    matches!(byte, 0..=8 | 14..=26 | 28..=31)
}
