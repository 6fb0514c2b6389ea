//! A file as the parser gets it.

use std::borrow::Cow;
use std::ops::Deref;

use crate::tree::Span;

/// A text with the same offsets as its file's. It reads as a `str`.
///
/// All that is outside the stretches of code is blank, so that filters see only code. A carriage
/// return that ends a line by itself is a line feed, because the parsers know no such line end.
#[derive(Debug)]
pub struct Code<'a> {
    text: Cow<'a, str>,
    stretches: Option<&'a [Span]>,
}

impl<'a> Code<'a> {
    /// Without `stretches`, the whole text is code. They are in order and do not overlap.
    pub fn new(text: &'a str, stretches: Option<&'a [Span]>) -> Self {
        let mut code = match stretches {
            Some(stretches) => Cow::Owned(blank_between(text, stretches)),
            None => Cow::Borrowed(text),
        };
        let bytes = text.as_bytes();
        for offset in memchr::memchr_iter(b'\r', bytes) {
            if bytes.get(offset + 1) != Some(&b'\n') {
                code.to_mut().replace_range(offset..=offset, "\n");
            }
        }
        Self {
            text: code,
            stretches,
        }
    }

    /// The stretches, unless the whole text is code.
    pub fn stretches(&self) -> Option<&'a [Span]> {
        self.stretches
    }
}

impl Deref for Code<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// The line ends stay, so that lines keep their numbers.
fn blank_between(text: &str, stretches: &[Span]) -> String {
    let mut code = String::with_capacity(text.len());
    let mut stretches = stretches.iter().peekable();
    for (offset, c) in text.char_indices() {
        let offset = offset as u32;
        while stretches.next_if(|next| next.end <= offset).is_some() {}
        let is_code = stretches.peek().is_some_and(|next| next.start <= offset);
        if is_code || c == '\n' || c == '\r' {
            code.push(c);
        } else {
            code.extend(std::iter::repeat_n(' ', c.len_utf8()));
        }
    }
    code
}
