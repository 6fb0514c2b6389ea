//! Giving a pattern of one line the line breaks that Python needs.
//!
//! All that follows the colon of a header is its body, up to a clause such as `else:`.

use crate::language::lexicon::{Lexeme, Lexicon};
use crate::tree::Span;

const INDENT: &str = "    ";

/// The keywords that begin a statement with a body.
const HEADERS: [&str; 8] = ["async", "class", "def", "for", "if", "try", "while", "with"];

/// None if the pattern needs no break, or if its blocks could nest in several ways.
pub fn unfold(pattern: &str, lexicon: &Lexicon) -> Option<String> {
    let pattern = pattern.trim();
    if pattern.contains('\n') {
        return None;
    }
    let tokens = outer_tokens(pattern, lexicon)?;
    let mut lines = LineWriter::default();
    let mut copied = 0;
    for (index, span) in tokens.iter().enumerate() {
        let next = tokens.get(index + 1).map(|next| next.of(pattern));
        lines.line.push_str(&pattern[copied..span.start as usize]);
        lines.take(span.of(pattern), next)?;
        copied = span.end as usize;
    }
    lines.end_line();
    lines.needs_breaks.then_some(lines.text)
}

/// The words, holes, strings and signs outside brackets. A pair of brackets is one token.
fn outer_tokens(pattern: &str, lexicon: &Lexicon) -> Option<Vec<Span>> {
    let is_in_word = |c| c == '$' || lexicon.is_word_character(c);
    let mut tokens: Vec<Span> = Vec::new();
    let mut depth = 0_usize;
    let mut start = 0;
    while let Some(first) = pattern[start..].chars().next() {
        let rest = &pattern[start..];
        let end = match lexicon.lexeme_at(pattern.as_bytes(), start).ok()? {
            (Lexeme::Comment, _) => return None,
            (Lexeme::Other, _) if is_in_word(first) => {
                pattern.len() - rest.trim_start_matches(is_in_word).len()
            }
            (Lexeme::Other, _) if rest.starts_with(":=") => start + 2,
            (Lexeme::Other, _) => start + first.len_utf8(),
            (_, end) => end,
        };
        if depth > 0 {
            tokens.last_mut()?.end = end as u32;
        } else if !first.is_whitespace() {
            tokens.push(Span::new(start, end));
        }
        match first {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        start = end;
    }
    Some(tokens)
}

#[derive(Default)]
struct LineWriter<'p> {
    text: String,
    line: String,
    /// The keywords of the headers whose bodies are open, the outermost first.
    open: Vec<&'p str>,
    /// The keyword of this line, if it is a header.
    header: Option<&'p str>,
    /// How many lambdas of this line still wait for their colon.
    lambdas: usize,
    /// Whether the innermost body has a statement.
    body_has_begun: bool,
    needs_breaks: bool,
}

impl<'p> LineWriter<'p> {
    fn take(&mut self, token: &'p str, next: Option<&str>) -> Option<()> {
        if self.header.is_none() {
            if let Some(owners) = owners_of_clause(token, next) {
                self.begin_clause(token, owners)?;
            } else if token == "@" && self.may_begin_statement() {
                self.begin_statement()?;
            } else if HEADERS.contains(&token) && self.may_begin_statement() {
                self.begin_statement()?;
                self.header = Some(token);
            }
        } else if self.header == Some("async") {
            self.header = Some(token);
        }
        self.line.push_str(token);
        match token {
            "lambda" => self.lambdas += 1,
            ":" if self.lambdas > 0 => self.lambdas -= 1,
            ":" => self.begin_body(),
            _ => {}
        }
        Some(())
    }

    fn may_begin_statement(&self) -> bool {
        let line = self.line.trim();
        line.is_empty()
            || line.starts_with('@')
            || line.ends_with(';')
            || (is_run_of_any(line) && !self.open.is_empty())
    }

    fn begin_statement(&mut self) -> Option<()> {
        let line = self.line.trim();
        let follows_statement = self.body_has_begun || !(line.is_empty() || line.starts_with('@'));
        if follows_statement && self.open.len() > 1 {
            return None;
        }
        self.end_line();
        self.needs_breaks |= !self.text.is_empty();
        Some(())
    }

    fn begin_clause(&mut self, keyword: &'p str, owners: &[&str]) -> Option<()> {
        self.end_line();
        self.header = Some(keyword);
        if self.text.is_empty() {
            return Some(());
        }
        let owner = self.open.iter().rposition(|open| owners.contains(open))?;
        self.open.truncate(owner);
        self.needs_breaks = true;
        Some(())
    }

    fn begin_body(&mut self) {
        if let Some(keyword) = self.header.take() {
            self.end_line();
            self.open.push(keyword);
            self.body_has_begun = false;
        }
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        let code = line.trim().trim_end_matches(';');
        if code.is_empty() {
            return;
        }
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text += &INDENT.repeat(self.open.len());
        self.text += code;
        self.body_has_begun |= !code.starts_with('@');
    }
}

/// The keywords that a clause can follow, if `token` begins one.
fn owners_of_clause(token: &str, next: Option<&str>) -> Option<&'static [&'static str]> {
    match token {
        "elif" => Some(&["elif", "if"]),
        "else" if next == Some(":") => Some(&["elif", "except", "for", "if", "while"]),
        "except" => Some(&["except", "try"]),
        "finally" => Some(&["else", "except", "try"]),
        _ => None,
    }
}

fn is_run_of_any(line: &str) -> bool {
    line.starts_with("$$$") && !line.contains([' ', '.', '(', '['])
}
