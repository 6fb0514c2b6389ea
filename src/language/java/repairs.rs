//! Java that the parser rejects or misreads.

use super::operands::AS_EXPRESSION;
use crate::language::lexicon::{Lexicon, TokenClass, Tokens};
use crate::language::repair::{Blanked, Repair, Restore};
use crate::tree::Span;

const AS_TYPE: &str = "§ x;";
const AS_BOUNDS: &str = "x = (T §) x;";
const AS_ANNOTATION: &str = "§ final T x;";
const AS_MODIFIERS: &str = "§ T x;";
const AS_PATTERN: &str = "switch (x) { case § -> {} }";

pub fn repair(code: &str, lexicon: &Lexicon) -> Repair {
    let mut repairer = Repairer {
        tokens: Tokens::of(code, 0..code.len(), lexicon),
        repair: Repair::default(),
    };
    for index in repairer.tokens.indices() {
        repairer.at(index);
    }
    repairer.repair
}

struct Repairer<'a> {
    tokens: Tokens<'a>,
    repair: Repair,
}

impl Repairer<'_> {
    fn at(&mut self, index: usize) {
        let tokens = &self.tokens;
        let span = tokens.span(index);
        let next = tokens.text(index + 1);
        match tokens.text(index) {
            // Since Java 25 other statements may come before the call of a constructor.
            "super" | "this" if self.has_leading_type_arguments(index) => {}
            "super" if next == "(" => self.repair.mask(span, "x", Restore::Leaf("super")),
            "this" if next == "(" => self.repair.mask(span, "x", Restore::Leaf("this")),
            "module" if tokens.before(index) == "import" && next != "." => {
                self.repair.mask(span, "static", Restore::Token);
            }
            "module" | "open" | "record" | "sealed" | "when" | "with" => self.soft_keyword(index),
            "default" if tokens.before(index) == "," => self.repair.mask(span, "x", Restore::Token),
            "case" => self.case_label(index + 1),
            "instanceof" => self.record_pattern(self.after_modifiers(index + 1)),
            "@" => self.annotation(index),
            "(" => {
                self.assigned_parentheses(index);
                self.intersection_cast(index);
            }
            text if text.starts_with("\"\"\"") => self.text_block(span),
            _ if tokens.is(index, TokenClass::Number) => self.number(span),
            _ => {}
        }
    }

    /// `<T>this(a)` can be no call of a method, which needs a receiver for that.
    fn has_leading_type_arguments(&self, keyword: usize) -> bool {
        self.tokens.before(keyword) == ">" && self.tokens.before(keyword.wrapping_sub(1)) != "-"
    }

    /// These words are names, unless another word follows them.
    fn soft_keyword(&mut self, index: usize) {
        let tokens = &self.tokens;
        let is_guard = tokens.text(index) == "when"
            && (tokens.before(index) == ")" || tokens.is(index.wrapping_sub(1), TokenClass::Word));
        let next = index + 1;
        let has_word = tokens.is(next, TokenClass::Word) && tokens.text(next) != "instanceof";
        if !has_word && !is_guard && tokens.text(next) != "@" {
            self.repair.rename(tokens.span(index));
        }
    }

    /// In a text block the parser can take `//` for a comment, and stumbles over some quotes.
    fn text_block(&mut self, block: Span) {
        const QUOTES: u32 = 3;
        let content = Span {
            start: block.start + QUOTES,
            end: block.end - QUOTES,
        };
        self.repair.fill(content, b'_');
    }

    /// The parser takes only single underscores in most numbers.
    fn number(&mut self, span: Span) {
        for (offset, _) in span.of(self.tokens.code).match_indices("__") {
            let start = span.start as usize + offset;
            self.repair.fill(Span::new(start, start + 2), b'0');
        }
    }

    /// `(a) = 1`
    fn assigned_parentheses(&mut self, opening: usize) {
        let after = self.tokens.after(opening);
        let rest = self.tokens.rest(after);
        let operator = rest.trim_start_matches(['+', '-', '*', '/', '%', '&', '|', '^', '<', '>']);
        let is_comparison = ["==", "<=", ">="].iter().any(|sign| rest.starts_with(sign));
        let previous = opening.wrapping_sub(1);
        let is_call = self.tokens.is(previous, TokenClass::Word)
            && !matches!(
                self.tokens.text(previous),
                "assert" | "case" | "do" | "else" | "return" | "throw" | "yield"
            );
        if operator.starts_with('=') && !is_comparison && !is_call {
            let span = self.tokens.span_of(opening, after - 1);
            self.repair
                .mask(span, "x", Restore::Fragment(AS_EXPRESSION));
        }
    }

    /// The parser can decide too early that `(A & B)` is an operation.
    fn intersection_cast(&mut self, opening: usize) {
        let tokens = &self.tokens;
        let after = tokens.after(opening);
        let Some(and) = self
            .after_type(opening + 1)
            .filter(|&at| tokens.text(at) == "&")
        else {
            return;
        };
        let is_operand = matches!(tokens.text(after), "~" | "(" | "switch")
            || (tokens.text(after) == "!" && tokens.text(after + 1) != "=");
        let is_header = matches!(tokens.before(opening), "if" | "while");
        if is_operand && !is_header {
            let span = tokens.span_of(and, after.wrapping_sub(2));
            self.repair.blank(span, Blanked::Fragment(AS_BOUNDS), &[]);
        }
    }

    /// The parser expects the annotations of `T @A ... x` after the dots.
    fn annotation(&mut self, at_sign: usize) {
        let after = self.after_modifiers(at_sign);
        if self.tokens.rest(after).starts_with("...") {
            let span = self
                .tokens
                .span_of(at_sign, self.after_annotation(at_sign) - 1);
            self.repair
                .blank(span, Blanked::Fragment(AS_ANNOTATION), &[]);
        }
    }

    /// The labels after a `case`. Since Java 22 they may be several patterns.
    fn case_label(&mut self, first: usize) {
        let tokens = &self.tokens;
        let mut patterns = Vec::new();
        let mut start = first;
        while let Some(end) = self.pattern_end(start) {
            patterns.push((start, end));
            if tokens.text(end) != "," {
                break;
            }
            start = end + 1;
        }
        for &(start, end) in &patterns {
            if patterns.len() > 1 {
                let span = self.tokens.span_of(start, end - 1);
                self.repair.mask(span, "x", Restore::Fragment(AS_PATTERN));
            }
            self.pattern(start);
        }
    }

    /// The index after the pattern at `start`, if there is one.
    fn pattern_end(&self, start: usize) -> Option<usize> {
        let after_type = self.after_type(self.after_modifiers(start))?;
        let is_pattern =
            self.tokens.text(after_type) == "(" || self.tokens.is(after_type, TokenClass::Word);
        is_pattern.then(|| self.tokens.after(after_type))
    }

    /// The parser takes no modifiers in a pattern, and no qualified name for a record.
    fn pattern(&mut self, start: usize) {
        let mut pending = vec![start];
        while let Some(start) = pending.pop() {
            let name = self.after_modifiers(start);
            if name > start {
                let span = self.tokens.span_of(start, name - 1);
                let into = &["type_pattern", "record_pattern_component"];
                self.repair
                    .blank(span, Blanked::Fragment(AS_MODIFIERS), into);
            }
            pending.extend(self.components(name));
        }
    }

    fn record_pattern(&mut self, name: usize) {
        for component in self.components(name) {
            self.pattern(component);
        }
    }

    /// If a record pattern begins at `name`, masks a qualified name and returns where its parts begin.
    fn components(&mut self, name: usize) -> Vec<usize> {
        let tokens = &self.tokens;
        let Some(opening) = self.after_type(name).filter(|&end| tokens.text(end) == "(") else {
            return Vec::new();
        };
        if tokens.text(name + 1) == "." {
            let span = tokens.span_of(name, opening - 1);
            self.repair.mask(span, "x", Restore::Fragment(AS_TYPE));
        }
        let mut starts = Vec::new();
        let mut start = opening + 1;
        loop {
            starts.push(start);
            let end = self.pattern_end(start).unwrap_or(start + 1);
            if self.tokens.text(end) != "," {
                return starts;
            }
            start = end + 1;
        }
    }

    fn after_modifiers(&self, mut index: usize) -> usize {
        /// A longer list is left to the parser, so that each `@` costs little.
        const MOST: usize = 16;
        for _ in 0..MOST {
            index = match self.tokens.text(index) {
                "final" => index + 1,
                "@" => self.after_annotation(index),
                _ => break,
            };
        }
        index
    }

    fn after_annotation(&self, at_sign: usize) -> usize {
        let mut index = at_sign + 2;
        while self.tokens.text(index) == "." && self.tokens.is(index + 1, TokenClass::Word) {
            index += 2;
        }
        match self.tokens.text(index) {
            "(" => self.tokens.after(index),
            _ => index,
        }
    }

    /// The index after the type at `start`, with its dots, arguments and dimensions.
    fn after_type(&self, start: usize) -> Option<usize> {
        let tokens = &self.tokens;
        if !tokens.is(start, TokenClass::Word) {
            return None;
        }
        let mut index = start + 1;
        let mut angles = 0_usize;
        loop {
            match tokens.text(index) {
                "<" => angles += 1,
                ">" if angles > 0 => angles -= 1,
                "." if angles == 0 => index += 1,
                "[" => {}
                "" | ";" | "{" | "}" | ")" => return (angles == 0).then_some(index),
                _ if angles > 0 => {}
                _ => return Some(index),
            }
            index = tokens.after(index);
        }
    }
}
