//! Code that can be indented anew without touching the inside of its strings.

/// Text whose line breaks are all `\n`, but for those inside strings, which stay as they were.
#[derive(Clone, Debug, Default)]
pub struct Fragment {
    pub text: String,
    /// The offsets of the line feeds and carriage returns inside strings, in order.
    fixed: Vec<usize>,
}

pub const BLANK: [char; 2] = [' ', '\t'];
pub const SPACE: [char; 3] = [' ', '\t', '\n'];

pub fn indentation_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(BLANK).len()]
}

impl Fragment {
    pub fn of(code: &str) -> Self {
        let mut fragment = Self::default();
        fragment.push(code);
        fragment
    }

    /// Adds code that holds no part of a string.
    pub fn push(&mut self, code: &str) {
        match code.contains('\r') {
            true => self
                .text
                .push_str(&code.replace("\r\n", "\n").replace('\r', "\n")),
            false => self.text.push_str(code),
        }
    }

    /// Adds text that must stay as it is.
    pub fn push_fixed(&mut self, text: &str) {
        self.fixed.extend(
            text.match_indices(['\n', '\r'])
                .map(|(offset, _)| self.text.len() + offset),
        );
        self.text.push_str(text);
    }

    pub fn append(&mut self, other: &Self) {
        self.fixed
            .extend(other.fixed.iter().map(|offset| self.text.len() + offset));
        self.text.push_str(&other.text);
    }

    pub fn insert(&mut self, at: usize, code: &str) {
        self.fixed
            .iter_mut()
            .filter(|offset| **offset >= at)
            .for_each(|offset| *offset += code.len());
        self.text.insert_str(at, code);
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.fixed.retain(|&offset| offset < length);
    }

    pub fn trim_end(&mut self, characters: &[char]) {
        self.truncate(self.text.trim_end_matches(characters).len());
    }

    pub fn slice(&self, start: usize, end: usize) -> Self {
        let fixed = self
            .fixed
            .iter()
            .filter(|offset| (start..end).contains(offset))
            .map(|offset| offset - start);
        Self {
            text: self.text[start..end].to_owned(),
            fixed: fixed.collect(),
        }
    }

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
        self.breaks()
            .next_back()
            .map(|offset| &self.text[offset + 1..])
    }

    /// Whether a new line has begun, with nothing but indentation on it.
    pub fn is_on_fresh_line(&self) -> bool {
        self.last_line().is_some_and(|line| line.trim().is_empty())
    }

    /// Goes on in a new line, in place of any white space at the end.
    pub fn break_line(&mut self, indentation: &str) {
        self.trim_end(&SPACE);
        self.push(&format!("\n{indentation}"));
    }

    /// Moves every line but the first from a depth of `from` to one of `to`.
    pub fn reindented(&self, from: &str, to: &str) -> Self {
        if from == to {
            return self.clone();
        }
        let (mut result, mut copied) = (Self::default(), 0);
        for start in self.breaks().map(|offset| offset + 1) {
            self.copy(copied..start, &mut result);
            let old = indentation_of(&self.text[start..]);
            copied = start + old.len();
            if !self.text[copied..].starts_with('\n') {
                result.text.push_str(
                    &to[..to
                        .len()
                        .saturating_sub(from.len().saturating_sub(old.len()))],
                );
                result
                    .text
                    .push_str(old.get(from.len()..).unwrap_or_default());
            }
        }
        self.copy(copied..self.text.len(), &mut result);
        result
    }

    fn copy(&self, range: std::ops::Range<usize>, into: &mut Self) {
        let within = self.fixed.partition_point(|&offset| offset < range.start)
            ..self.fixed.partition_point(|&offset| offset < range.end);
        into.fixed.extend(
            self.fixed[within]
                .iter()
                .map(|offset| into.text.len() + offset - range.start),
        );
        into.text.push_str(&self.text[range]);
    }

    /// The text with a file's line ends.
    pub fn finish(&self, line_end: &str) -> String {
        let (mut result, mut copied) = (String::new(), 0);
        for offset in self.breaks() {
            result.extend([&self.text[copied..offset], line_end]);
            copied = offset + 1;
        }
        result + &self.text[copied..]
    }
}
