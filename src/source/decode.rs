//! From stored bytes to text, with a way back for every offset.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::syntax::Code;
use crate::tree::Span;

/// A file's text as UTF-8, without its byte-order mark.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// Offsets in the text and in the file. From each pair on, the two advance alike.
    anchors: Vec<(u32, u32)>,
    /// The file's bytes, unless they are the text's.
    stored: Option<Vec<u8>>,
    encoding: &'static Encoding,
    /// The stretches of code, unless the whole text is code.
    stretches: Option<Vec<Span>>,
}

/// The bytes are no text.
#[derive(Clone, Copy, Debug)]
pub struct Binary;

impl Source {
    pub fn from_text(text: String) -> Self {
        Self {
            text,
            anchors: Vec::new(),
            stored: None,
            encoding: UTF_8,
            stretches: None,
        }
    }

    /// Goes by the byte-order mark, then by a coding line if the language has them. Otherwise the
    /// bytes are UTF-8, and any that are not are Windows-1252.
    pub fn decode(bytes: Vec<u8>, has_coding_line: bool) -> Result<Self, Binary> {
        let declared = || has_coding_line.then(|| coding_line(&bytes)).flatten();
        let (encoding, mark) = Encoding::for_bom(&bytes)
            .or_else(|| Some((unmarked_utf16(&bytes).or_else(declared)?, 0)))
            .unwrap_or((UTF_8, 0));
        let source = match encoding == UTF_8 {
            true if mark == 0 => String::from_utf8(bytes).map_or_else(
                |error| Self::mostly_utf8(error.as_bytes(), 0),
                Self::from_text,
            ),
            true => Self::mostly_utf8(&bytes, mark),
            false => Self::transcoded(&bytes, mark, encoding),
        };
        if is_binary(&source.text) {
            Err(Binary)
        } else {
            Ok(source)
        }
    }

    fn empty(bytes: &[u8], mark: usize, encoding: &'static Encoding) -> Self {
        Self {
            text: String::with_capacity(bytes.len()),
            anchors: vec![(0, mark as u32)],
            stored: Some(bytes.to_vec()),
            stretches: None,
            encoding,
        }
    }

    fn mostly_utf8(bytes: &[u8], mark: usize) -> Self {
        let has_utf8 = mark > 0 || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        let mut source = Self::empty(bytes, mark, if has_utf8 { UTF_8 } else { WINDOWS_1252 });
        let mut read = mark;
        for chunk in bytes[mark..].utf8_chunks() {
            source.text.push_str(chunk.valid());
            read += chunk.valid().len();
            for byte in chunk.invalid().chunks(1) {
                source
                    .text
                    .push_str(&WINDOWS_1252.decode_without_bom_handling(byte).0);
                read += 1;
                source.anchor(read);
            }
        }
        source
    }

    fn transcoded(bytes: &[u8], mark: usize, encoding: &'static Encoding) -> Self {
        let mut source = Self::empty(bytes, mark, encoding);
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut decoded = String::with_capacity(32);
        for (index, byte) in bytes.chunks(1).enumerate().skip(mark) {
            decoded.clear();
            // The buffer has room for all that one byte can complete.
            let _ = decoder.decode_to_string(byte, &mut decoded, index + 1 == bytes.len());
            if !decoded.is_empty() {
                source.text.push_str(&decoded);
                source.anchor(index + 1);
            }
        }
        source
    }

    fn anchor(&mut self, stored: usize) {
        if self.stored_offset(self.text.len() as u32) != stored {
            self.anchors.push((self.text.len() as u32, stored as u32));
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text for a parser.
    pub fn code(&self) -> Code<'_> {
        Code::new(&self.text, self.stretches.as_deref())
    }

    /// Says that only these stretches of the text are code, or with none that all of it is.
    pub fn set_stretches(&mut self, stretches: Option<Vec<Span>>) {
        self.stretches = stretches;
    }

    pub fn stored(&self) -> &[u8] {
        self.stored.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    /// The text as this file would store it, if its encoding has every character.
    pub fn encode<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        let units = |bytes: fn(u16) -> [u8; 2]| Some(text.encode_utf16().flat_map(bytes).collect());
        match self.encoding.encode(text) {
            _ if self.encoding == UTF_16LE => units(u16::to_le_bytes),
            _ if self.encoding == UTF_16BE => units(u16::to_be_bytes),
            (bytes, _, is_lossy) => (!is_lossy).then_some(bytes),
        }
    }

    pub fn stored_range(&self, span: Span) -> Range<usize> {
        self.stored_offset(span.start)..self.stored_offset(span.end)
    }

    /// The offset in the stored file for one in the text.
    pub fn stored_offset(&self, offset: u32) -> usize {
        let (in_text, stored) = self.anchors
            [..self.anchors.partition_point(|anchor| anchor.0 <= offset)]
            .last()
            .copied()
            .unwrap_or_default();
        stored as usize + (offset - in_text) as usize
    }
}

/// Source code is mostly ASCII, so in UTF-16 most of every second byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    memchr::memchr(0, start)?;
    let zeros = |parity: usize| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let is_side =
        |parity: usize| zeros(parity) * 4 > start.len() && zeros(1 - parity) * 16 <= zeros(parity);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(parity, _)| is_side(parity))
        .map(|(_, encoding)| encoding)
}

/// The encoding named as in `# -*- coding: latin-1 -*-`.
fn coding_line(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(512)]).replace("\r\n", "\n");
    let comments = start
        .split(['\n', '\r'])
        .take(2)
        .map(str::trim_start)
        .take_while(|line| line.is_empty() || line.starts_with('#'));
    let named = comments
        .into_iter()
        .find_map(|line| {
            line.split_once("coding:")
                .or_else(|| line.split_once("coding="))
        })?
        .1
        .trim_start();
    let name = named
        .split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c))
        .next()?
        .to_ascii_lowercase();
    let spellings = [
        name.clone(),
        name.replace('_', "-"),
        name.replace(['_', '-'], ""),
        name.replace("cp932", "sjis")
            .replace("cp936", "gbk")
            .replace("cp949", "euc-kr")
            .replace("cp950", "big5")
            .replace("mac_roman", "mac"),
    ];
    spellings
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .filter(|encoding| encoding.is_ascii_compatible())
}

/// A string may hold a zero byte, but text does not have them among other control characters.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(8192)];
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=26 | 28..=31);
    memchr::memchr(0, start).is_some()
        && start.iter().filter(is_control).count() > 2 + start.len() / 50
}
