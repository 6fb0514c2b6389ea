//! Python that the parser rejects or misreads.

use std::ops::Range;

use crate::language::concrete::Node;
use crate::language::lexicon::{Lexicon, TokenClass, Tokens};
use crate::language::repair::{Blanked, Repair, Restore};
use crate::tree::Span;

const KEYWORDS: [&str; 32] = [
    "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif",
    "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda",
    "nonlocal", "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
];

const AS_VALUE: &str = "x = §\n";

pub fn is_misread(suspect: Node<'_>, code: &str) -> bool {
    match suspect.kind() {
        // `f"{n:=5}"` has a format, and no assignment.
        "interpolation" => suspect.text(code).contains(":="),
        // `type(a).b = c` is no alias.
        "type_alias_statement" => {
            let name = suspect.code().nth(1);
            name.is_some_and(|name| !name.text(code).starts_with(is_name_start))
        }
        // A comma at the end of a line has joined it to the next.
        "pattern_list" => suspect.text(code).contains('\n'),
        // The statements of Python 2 may be expressions: `print -1`.
        _ => true,
    }
}

fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn repair(code: &str, lexicon: &Lexicon) -> Repair {
    let mut repair = Repair::default();
    let mut parts = Vec::from([0..code.len(); 1]);
    while let Some(part) = parts.pop() {
        let mut repairer = Repairer {
            tokens: Tokens::of(code, part.clone(), lexicon),
            repair: &mut repair,
            is_in_string: part.start > 0,
        };
        repairer.run();
        parts.extend(repairer.code_in_strings(lexicon));
    }
    repair
}

/// Works on the file, or on one piece of code in a string.
struct Repairer<'a> {
    tokens: Tokens<'a>,
    repair: &'a mut Repair,
    is_in_string: bool,
}

impl Repairer<'_> {
    fn run(&mut self) {
        let mut brackets = usize::from(self.is_in_string);
        let mut statement_start = 0;
        for index in self.tokens.indices() {
            let begins_statement = brackets == 0 && self.begins_line(index);
            if begins_statement {
                self.final_tuple(statement_start, index);
                statement_start = index;
            } else if brackets > 0 {
                self.join_dedented_line(index, statement_start);
            }
            match self.tokens.text(index) {
                "(" | "{" => brackets += 1,
                "[" => {
                    brackets += 1;
                    self.square_bracket(index, statement_start);
                }
                ")" | "]" | "}" => brackets = brackets.saturating_sub(1),
                "*" => self.star(index, statement_start),
                "print" | "exec" | "type" | "match" => self.soft_keyword(index, begins_statement),
                _ => {}
            }
        }
    }

    /// The pieces of code in this part's strings. A `:=` after one begins its format.
    fn code_in_strings(&mut self, lexicon: &Lexicon) -> Vec<Range<usize>> {
        let code = self.tokens.code;
        let mut pieces = Vec::new();
        for index in self.tokens.indices() {
            if self.tokens.is(index, TokenClass::Literal) {
                pieces.extend(lexicon.code_in_string(code.as_bytes(), self.tokens.span(index)));
            }
        }
        for piece in &pieces {
            let end = piece.end as usize;
            if code[end..].starts_with(":=") {
                self.repair.rename(Span::new(end + 1, end + 2));
            }
        }
        pieces.into_iter().map(Span::range).collect()
    }

    /// The white space and comments before a token.
    fn gap_before(&self, index: usize) -> Span {
        let start = self.tokens.span(index.wrapping_sub(1)).end;
        let end = self.tokens.span(index).start;
        Span { start, end }
    }

    fn begins_line(&self, index: usize) -> bool {
        let has_break = || self.gap_before(index).of(self.tokens.code).contains('\n');
        index == 0 || (self.tokens.before(index) != "\\" && has_break())
    }

    /// The width of what stands before a token on its line.
    fn column(&self, index: usize) -> usize {
        let gap = self.gap_before(index).of(self.tokens.code);
        let indentation = gap.rsplit('\n').next().unwrap_or_default();
        let width = |byte| if byte == b'\t' { 8 } else { 1 };
        indentation.bytes().map(width).sum()
    }

    /// Inside brackets indentation means nothing, but the parser ends the block at a line that has
    /// too little. The line is joined to the one before.
    fn join_dedented_line(&mut self, index: usize, statement_start: usize) {
        let gap = self.gap_before(index);
        if index == 0 || !self.begins_line(index) {
            return;
        }
        let comments = &self.tokens.comments;
        let first = comments.partition_point(|comment| comment.start < gap.start);
        let inside = &comments[first..comments.partition_point(|comment| comment.start < gap.end)];
        let is_dedented = self.column(index) < self.column(statement_start);
        if !is_dedented && inside.is_empty() && !self.is_in_string {
            return;
        }
        self.repair.fill(gap, b' ');
        for &comment in inside {
            self.repair.blank(comment, Blanked::Leaf("comment"), &[]);
        }
    }

    fn ends_operand(&self, index: usize) -> bool {
        let text = self.tokens.text(index);
        match text {
            "" => false,
            ")" | "]" | "}" | "." => true,
            _ => !self.tokens.is(index, TokenClass::Sign) && !KEYWORDS.contains(&text),
        }
    }

    /// Outside calls and displays, the parser takes a star only before a name.
    fn star(&mut self, index: usize, statement_start: usize) {
        let tokens = &self.tokens;
        let previous = index.wrapping_sub(1);
        let is_double = tokens.rest(index).starts_with("**") || tokens.before(index) == "*";
        let is_subject = previous == statement_start
            && tokens.text(previous) == "match"
            && self.line_ends_in_colon(previous);
        let starts_operand = !self.ends_operand(previous) || self.begins_line(index) || is_subject;
        if is_double
            || !starts_operand
            || matches!(tokens.before(index), "except" | "import" | "\\")
        {
            return;
        }
        let needs_mask = match tokens.text(index + 1) {
            "(" | "[" | "{" | "-" | "+" | "~" | "." => true,
            "None" | "True" | "False" | "await" => true,
            // In a type the name must stand alone.
            _ if matches!(tokens.before(index), ":" | "=") && self.is_in_brackets(index) => true,
            _ => {
                tokens.is(index + 1, TokenClass::Number)
                    || tokens.is(index + 1, TokenClass::Literal)
            }
        };
        // In brackets a new line may as well begin with a product.
        let may_be_product = self.ends_operand(previous) && self.is_in_brackets(index);
        if needs_mask && !may_be_product {
            self.repair
                .mask(tokens.span(index), "", Restore::Prefix("list_splat"));
        }
    }

    /// A tuple at the end of a line could be the target of an assignment, so the parser reads on into
    /// the next line if that fits. Such a tuple is parsed by itself.
    fn final_tuple(&mut self, statement_start: usize, next_line: usize) {
        let tokens = &self.tokens;
        let may_go_on = tokens.before(next_line) == ","
            || matches!(tokens.text(next_line), "(" | "[")
            || tokens.is(next_line, TokenClass::Literal);
        if !may_go_on {
            return;
        }
        let mut first = statement_start;
        let mut has_comma = false;
        let mut has_keyword = false;
        for index in tokens.level_from(first).take_while(|&at| at < next_line) {
            let text = tokens.text(index);
            if text == "lambda" {
                return;
            }
            has_comma |= text == ",";
            let is_old_statement =
                matches!(text, "print" | "exec") && !tokens.is(index + 1, TokenClass::Sign);
            has_keyword |= is_old_statement || KEYWORDS.contains(&text);
            if self.is_assignment(index) || matches!(text, ";" | ":") {
                first = index + 1;
                has_comma = false;
                has_keyword = false;
            }
        }
        if has_comma && !has_keyword {
            let span = tokens.span_of(first, next_line - 1);
            self.repair.mask(span, "x", Restore::Fragment(AS_VALUE));
        }
    }

    /// Whether the token is an `=`, and no part of a comparison.
    fn is_assignment(&self, index: usize) -> bool {
        self.tokens.text(index) == "="
            && !self.tokens.rest(index).starts_with("==")
            && !matches!(self.tokens.before(index), "=" | "!" | "<" | ">")
    }

    fn is_in_brackets(&self, index: usize) -> bool {
        self.is_in_string || !self.tokens.text(self.tokens.level_end(index)).is_empty()
    }

    fn square_bracket(&mut self, index: usize, statement_start: usize) {
        let name = index.wrapping_sub(1);
        if !self.tokens.is(name, TokenClass::Word) || !self.ends_operand(name) {
            return;
        }
        match (self.tokens.before(name), self.tokens.text(name)) {
            ("def" | "class" | "type", _) => self.type_parameters(index),
            (".", _) => {}
            (_, "case" | "match") if name == statement_start => {}
            _ if self.is_beyond_generics(index) => {
                // A number cannot be a generic type, so the parser reads a subscript.
                let span = self.tokens.span(name);
                self.repair.mask(span, "0", Restore::Leaf("identifier"));
            }
            _ => {}
        }
    }

    /// In an annotation the parser takes `a[…]` for a generic type. That can neither hold all that an
    /// index can, nor stand in every expression.
    fn is_beyond_generics(&self, bracket: usize) -> bool {
        let tokens = &self.tokens;
        let holds_more = tokens
            .level_from(bracket + 1)
            .any(|index| matches!(tokens.text(index), ":" | "*" | "|"));
        let next = tokens.after(bracket);
        let ends_type = matches!(tokens.text(next), "" | "," | ")" | "]")
            || (matches!(tokens.text(next), "=" | ":") && !tokens.rest(next).starts_with("=="));
        holds_more || !ends_type
    }

    /// The parser knows no defaults. A `:` in place of the `=` makes a bound of each.
    fn type_parameters(&mut self, bracket: usize) {
        let mut is_in_lambda = false;
        for index in self.tokens.level_from(bracket + 1) {
            match self.tokens.text(index) {
                "lambda" => is_in_lambda = true,
                ":" => is_in_lambda = false,
                "=" if self.is_assignment(index) && !is_in_lambda => {
                    self.repair
                        .mask(self.tokens.span(index), ":", Restore::Token);
                }
                _ => {}
            }
        }
    }

    /// These words are names, unless what follows makes a statement of them.
    fn soft_keyword(&mut self, index: usize, begins_statement: bool) {
        let tokens = &self.tokens;
        let next = index + 1;
        let is_name = tokens.is(next, TokenClass::Word) && !KEYWORDS.contains(&tokens.text(next));
        let is_keyword = match tokens.text(index) {
            "match" => begins_statement && self.line_ends_in_colon(index),
            "type" => is_name && !self.begins_line(next),
            _ => {
                let begins_operand = is_name
                    || tokens.is(next, TokenClass::Literal)
                    || tokens.is(next, TokenClass::Number);
                begins_operand && !self.begins_line(next)
            }
        };
        if !is_keyword {
            self.repair.rename(tokens.span(index));
        }
    }

    fn line_ends_in_colon(&self, start: usize) -> bool {
        let later = self.tokens.level_from(start + 1);
        let last = later.take_while(|&index| !self.begins_line(index)).last();
        last.is_some_and(|last| self.tokens.text(last) == ":")
    }
}
