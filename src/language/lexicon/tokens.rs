//! A text as a list of tokens, for repairs that must find syntax which the parser cannot.

use std::ops::Range;

use super::description::Lexicon;
use super::scan::Lexeme;
use crate::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    /// A name or a keyword.
    Word,
    /// Digits, and the letters that follow them. A dot or a sign in a number is a token by itself.
    Number,
    /// A string or a character, with its prefix.
    Literal,
    /// One character of any other kind. Operators of several characters are several tokens.
    Sign,
}

#[derive(Clone, Copy, Debug)]
struct Token {
    class: TokenClass,
    span: Span,
    /// For a bracket, the index of its partner.
    partner: Option<usize>,
    /// The innermost bracket that is open before it.
    group: Option<usize>,
}

/// Tokens go by their indices. Beyond either end, each reads as an empty text.
pub struct Tokens<'t> {
    pub code: &'t str,
    tokens: Vec<Token>,
    pub comments: Vec<Span>,
}

impl<'t> Tokens<'t> {
    /// The tokens of a part of `code`. A quote or a comment that never ends is a sign.
    pub fn of(code: &'t str, part: Range<usize>, lexicon: &Lexicon) -> Self {
        /// Each such quote costs a search to the end of the text.
        const MOST_UNENDED: usize = 16;
        let mut all = Self {
            code,
            tokens: Vec::new(),
            comments: Vec::new(),
        };
        let bytes = &code.as_bytes()[..part.end];
        let mut unended = 0;
        let mut at = part.start;
        if at == 0 && code.starts_with("#!/") {
            at = code.find('\n').unwrap_or(code.len());
        }
        while at < bytes.len() && unended < MOST_UNENDED {
            let is_in_word = |&&byte: &&u8| lexicon.may_be_word_byte(byte) || byte == b'$';
            let word_end = at + bytes[at..].iter().take_while(is_in_word).count();
            if word_end > at {
                all.push_word(Span::new(at, word_end));
                at = word_end;
                continue;
            }
            let lexeme = lexicon.lexeme_at(bytes, at);
            unended += usize::from(lexeme.is_err());
            let (lexeme, end) = lexeme.unwrap_or((Lexeme::Other, at + 1));
            all.push_lexeme(lexeme, Span::new(at, end), lexicon);
            at = end;
        }
        all.pair_brackets();
        all
    }

    fn push(&mut self, class: TokenClass, span: Span) {
        self.tokens.push(Token {
            class,
            span,
            partner: None,
            group: None,
        });
    }

    fn push_word(&mut self, span: Span) {
        if self.code.as_bytes()[span.start as usize].is_ascii_digit() {
            self.push(TokenClass::Number, span);
        } else {
            self.push(TokenClass::Word, span);
        }
    }

    fn push_lexeme(&mut self, lexeme: Lexeme, mut span: Span, lexicon: &Lexicon) {
        let first = self.code.as_bytes()[span.start as usize];
        match lexeme {
            Lexeme::Comment => self.comments.push(span),
            Lexeme::Other if first.is_ascii_whitespace() => {}
            Lexeme::Other if span.range().len() == 1 => self.push(TokenClass::Sign, span),
            Lexeme::Other | Lexeme::String | Lexeme::Interpolated => {
                let is_prefix = |last: &mut Token| {
                    let word = last.span.of(self.code).as_bytes();
                    last.span.end == span.start && lexicon.is_string_prefix(word)
                };
                if let Some(prefix) = self.tokens.pop_if(is_prefix) {
                    span.start = prefix.span.start;
                }
                self.push(TokenClass::Literal, span);
            }
        }
    }

    fn pair_brackets(&mut self) {
        let mut open = Vec::new();
        for index in 0..self.tokens.len() {
            self.tokens[index].group = open.last().copied();
            match self.text(index) {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => {
                    let Some(opening) = open.pop() else { continue };
                    self.tokens[opening].partner = Some(index);
                    self.tokens[index].partner = Some(opening);
                }
                _ => {}
            }
        }
    }

    pub fn indices(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    pub fn span(&self, index: usize) -> Span {
        self.tokens.get(index).map_or(Span::default(), |it| it.span)
    }

    /// From the start of one token to the end of another.
    pub fn span_of(&self, first: usize, last: usize) -> Span {
        self.span(first).to(self.span(last))
    }

    pub fn text(&self, index: usize) -> &'t str {
        self.span(index).of(self.code)
    }

    /// The text of the token before this one.
    pub fn before(&self, index: usize) -> &'t str {
        self.text(index.wrapping_sub(1))
    }

    pub fn is(&self, index: usize, class: TokenClass) -> bool {
        self.tokens.get(index).is_some_and(|it| it.class == class)
    }

    /// The text from this token on. It shows an operator of several characters whole.
    pub fn rest(&self, index: usize) -> &'t str {
        match self.tokens.get(index) {
            Some(token) => &self.code[token.span.start as usize..],
            None => "",
        }
    }

    /// The other bracket of a pair.
    pub fn partner(&self, index: usize) -> Option<usize> {
        self.tokens.get(index)?.partner
    }

    /// The index after this token, or after the whole group that it opens.
    pub fn after(&self, index: usize) -> usize {
        self.partner(index).unwrap_or(index).max(index) + 1
    }

    /// The bracket that closes the group in which a token stands, or the end of the text.
    pub fn level_end(&self, index: usize) -> usize {
        let opening = self.tokens.get(index).and_then(|token| token.group);
        let closing = opening.and_then(|opening| self.partner(opening));
        closing.unwrap_or(self.tokens.len())
    }

    /// The tokens from `start` on that are in no deeper brackets, up to the end of their group.
    pub fn level_from(&self, start: usize) -> impl Iterator<Item = usize> {
        let all = std::iter::successors(Some(start), |&index| Some(self.after(index)));
        all.take_while(|&index| !matches!(self.text(index), "" | ")" | "]" | "}"))
    }
}
