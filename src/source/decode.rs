//! From stored bytes to text, with a way back for every offset.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::encoding::{is_binary, of_coding_line, unmarked_utf16};
use crate::syntax::Code;
use crate::tree::Span;

/// A file's text as UTF-8, without its byte-order mark.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// In order.
    anchors: Vec<OffsetPair>,
    /// The file's bytes, unless they are the text's.
    stored: Option<Vec<u8>>,
    encoding: &'static Encoding,
    /// The stretches of code, unless the whole text is code.
    stretches: Option<Vec<Span>>,
}

/// One place as an offset in the text and in the file. Up to the next pair, the two advance alike.
#[derive(Clone, Copy, Debug, Default)]
struct OffsetPair {
    in_text: u32,
    in_file: u32,
}

/// The bytes are no text.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("it is a binary file")]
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

    /// Goes by the byte-order mark, or by the look of UTF-16. Otherwise the bytes are UTF-8, and any
    /// that are not are Windows-1252.
    pub fn decode(bytes: Vec<u8>) -> Result<Self, Binary> {
        Self::decode_as_declared(bytes, |_| None)
    }

    /// Like `decode`, but a coding line comes before the guess that the bytes are UTF-8.
    pub(super) fn decode_with_coding_line(bytes: Vec<u8>) -> Result<Self, Binary> {
        Self::decode_as_declared(bytes, of_coding_line)
    }

    fn decode_as_declared(
        bytes: Vec<u8>,
        declared: fn(&[u8]) -> Option<&'static Encoding>,
    ) -> Result<Self, Binary> {
        let (encoding, mark_length) = Encoding::for_bom(&bytes).unwrap_or_else(|| {
            let encoding = unmarked_utf16(&bytes).or_else(|| declared(&bytes));
            (encoding.unwrap_or(UTF_8), 0)
        });
        let source = if encoding != UTF_8 {
            Self::transcoded(&bytes, mark_length, encoding)
        } else if mark_length > 0 {
            Self::mostly_utf8(&bytes, mark_length)
        } else {
            match String::from_utf8(bytes) {
                Ok(text) => Self::from_text(text),
                Err(error) => Self::mostly_utf8(error.as_bytes(), 0),
            }
        };
        if is_binary(&source.text) {
            return Err(Binary);
        }
        Ok(source)
    }

    /// A source whose text is still to be decoded from `bytes`.
    fn without_text(bytes: &[u8], mark_length: usize, encoding: &'static Encoding) -> Self {
        let start = OffsetPair {
            in_text: 0,
            in_file: mark_length as u32,
        };
        Self {
            text: String::with_capacity(bytes.len()),
            anchors: vec![start],
            stored: Some(bytes.to_vec()),
            encoding,
            stretches: None,
        }
    }

    fn mostly_utf8(bytes: &[u8], mark_length: usize) -> Self {
        let has_utf8 =
            mark_length > 0 || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        let encoding = if has_utf8 { UTF_8 } else { WINDOWS_1252 };
        let mut source = Self::without_text(bytes, mark_length, encoding);
        let mut read = mark_length;
        for chunk in bytes[mark_length..].utf8_chunks() {
            source.text.push_str(chunk.valid());
            read += chunk.valid().len();
            for byte in chunk.invalid().chunks(1) {
                let (character, _) = WINDOWS_1252.decode_without_bom_handling(byte);
                source.text.push_str(&character);
                read += 1;
                source.anchor_end_at(read);
            }
        }
        source
    }

    /// The decoder is given one byte at a time, so that the end of each character is known.
    fn transcoded(bytes: &[u8], mark_length: usize, encoding: &'static Encoding) -> Self {
        /// This is room for all the text that one byte can complete.
        const BUFFER_BYTES: usize = 32;

        let mut source = Self::without_text(bytes, mark_length, encoding);
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut decoded = String::with_capacity(BUFFER_BYTES);
        for (index, byte) in bytes.chunks(1).enumerate().skip(mark_length) {
            let read = index + 1;
            let is_last = read == bytes.len();
            decoded.clear();
            let _ = decoder.decode_to_string(byte, &mut decoded, is_last);
            if !decoded.is_empty() {
                source.text.push_str(&decoded);
                source.anchor_end_at(read);
            }
        }
        source
    }

    /// Notes that the text so far ends at this offset in the file.
    fn anchor_end_at(&mut self, in_file: usize) {
        let in_text = self.text.len() as u32;
        if self.stored_offset(in_text) != in_file {
            self.anchors.push(OffsetPair {
                in_text,
                in_file: in_file as u32,
            });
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

    /// The bytes of the file.
    pub fn stored(&self) -> &[u8] {
        self.stored.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    /// The text as this file would store it, if its encoding has every character.
    pub fn encode<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        // `encoding_rs` can read UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            return Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, is_lossy) = self.encoding.encode(text);
        if is_lossy { None } else { Some(bytes) }
    }

    pub fn stored_range(&self, span: Span) -> Range<usize> {
        self.stored_offset(span.start)..self.stored_offset(span.end)
    }

    /// The offset in the stored file for one in the text.
    pub fn stored_offset(&self, offset: u32) -> usize {
        let passed = self
            .anchors
            .partition_point(|anchor| anchor.in_text <= offset);
        let anchor = self.anchors[..passed].last().copied().unwrap_or_default();
        anchor.in_file as usize + (offset - anchor.in_text) as usize
    }
}
