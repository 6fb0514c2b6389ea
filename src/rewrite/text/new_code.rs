//! Code that can be indented anew without touching the inside of its strings.

use std::ops::Range;

/// The white space within a line.
pub const BLANK: [char; 2] = [' ', '\t'];
/// The white space of a fragment, outside its strings.
pub const SPACE: [char; 3] = [' ', '\t', '\n'];
/// The characters with which a file's lines end.
pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn indentation_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(BLANK).len()]
}

/// Text whose line breaks are all `\n`, except for those inside strings, which stay as they were.
#[derive(Clone, Debug, Default)]
pub struct NewCode {
    pub text: String,
    /// The offsets of the line feeds and carriage returns inside strings, in order.
    fixed: Vec<usize>,
}

/// Writing.
impl NewCode {
    pub fn of(code: &str) -> Self {
        let mut fragment = Self::default();
        fragment.push(code);
        fragment
    }

    /// Adds code that holds no part of a string.
    pub fn push(&mut self, code: &str) {
        if code.contains('\r') {
            let with_line_feeds = code.replace("\r\n", "\n").replace('\r', "\n");
            self.text.push_str(&with_line_feeds);
        } else {
            self.text.push_str(code);
        }
    }

    /// Adds text that must stay as it is.
    pub fn push_fixed(&mut self, text: &str) {
        for (offset, _) in text.match_indices(LINE_ENDS) {
            self.fixed.push(self.text.len() + offset);
        }
        self.text.push_str(text);
    }

    /// Adds a line break and the next line's indentation.
    pub fn push_line_break(&mut self, indentation: &str) {
        self.text.push('\n');
        self.text.push_str(indentation);
    }

    /// Goes on in a new line, in place of any white space at the end.
    pub fn break_line(&mut self, indentation: &str) {
        self.trim_end(&SPACE);
        self.push_line_break(indentation);
    }

    pub fn append(&mut self, other: &Self) {
        self.append_part(other, 0..other.len());
    }

    fn append_part(&mut self, other: &Self, part: Range<usize>) {
        let first = other.fixed.partition_point(|&offset| offset < part.start);
        let end = other.fixed.partition_point(|&offset| offset < part.end);
        for offset in &other.fixed[first..end] {
            self.fixed.push(self.text.len() + offset - part.start);
        }
        self.text.push_str(&other.text[part]);
    }

    pub fn insert(&mut self, at: usize, code: &str) {
        for offset in &mut self.fixed {
            if *offset >= at {
                *offset += code.len();
            }
        }
        self.text.insert_str(at, code);
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.fixed.retain(|&offset| offset < length);
    }

    pub fn trim_end(&mut self, characters: &[char]) {
        self.truncate(self.text.trim_end_matches(characters).len());
    }
}

/// Reading.
impl NewCode {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn slice(&self, part: Range<usize>) -> Self {
        let mut slice = Self::default();
        slice.append_part(self, part);
        slice
    }

    /// The offsets of the line breaks outside strings.
    fn breaks(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.text
            .match_indices('\n')
            .map(|(offset, _)| offset)
            .filter(|offset| self.fixed.binary_search(offset).is_err())
    }

    pub fn is_multiline(&self) -> bool {
        self.breaks().next().is_some()
    }

    /// The last line, unless it is the first.
    pub fn last_line(&self) -> Option<&str> {
        let last_break = self.breaks().next_back()?;
        Some(&self.text[last_break + 1..])
    }

    /// Whether a new line has begun, with nothing but indentation on it.
    pub fn is_on_fresh_line(&self) -> bool {
        self.last_line().is_some_and(|line| line.trim().is_empty())
    }

    /// Moves every line but the first from a depth of `from` to one of `to`.
    pub fn reindented(&self, from: &str, to: &str) -> Self {
        if from == to {
            return self.clone();
        }
        let mut result = Self::default();
        let mut copied = 0;
        for line_break in self.breaks() {
            let line_start = line_break + 1;
            result.append_part(self, copied..line_start);
            let old = indentation_of(&self.text[line_start..]);
            copied = line_start + old.len();
            let is_blank_line = self.text[copied..].starts_with('\n');
            if is_blank_line {
                continue;
            }
            // The line stays as much shallower or deeper than `to` as it was than `from`.
            let shallower = from.len().saturating_sub(old.len());
            let deeper = old.get(from.len()..).unwrap_or_default();
            result.push(&to[..to.len().saturating_sub(shallower)]);
            result.push(deeper);
        }
        result.append_part(self, copied..self.len());
        result
    }

    /// The text with `line_end` for each line break outside strings.
    pub fn with_line_ends(&self, line_end: &str) -> String {
        let mut result = String::new();
        let mut copied = 0;
        for line_break in self.breaks() {
            result.push_str(&self.text[copied..line_break]);
            result.push_str(line_end);
            copied = line_break + 1;
        }
        result + &self.text[copied..]
    }
}
