//! Rust that the parser rejects: syntax that is newer than the grammar, or not yet stable.

use super::operands;
use crate::language::lexicon::{Lexicon, TokenClass, Tokens};
use crate::language::repair::{Blanked, EMPTY_STATEMENT, Repair, Restore};
use crate::tree::Span;

const AS_ATTRIBUTE: &str = "§ fn f() {}";
const AS_BOUNDS: &str = "trait T { type A §; }";
const AS_VISIBILITY: &str = "§ fn f() {}";
const AS_TYPE: &str = "type T = §;";
const AS_TOKENS: &str = "m!{ § }";

/// The items that a blanked word or visibility belongs to.
const ITEMS: &[&str] = &[
    "associated_type",
    "const_item",
    "function_item",
    "function_signature_item",
    "impl_item",
    "static_item",
    "trait_item",
    "type_item",
];

/// The nodes that hold their attributes as children. Other attributes stand before their node.
const HOLD_ATTRIBUTES: &[&str] = &[
    "closure_expression",
    "field_initializer",
    "match_arm",
    "shorthand_field_initializer",
];

const PRIMITIVE_TYPES: [&str; 17] = [
    "bool", "char", "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "str", "u128", "u16",
    "u32", "u64", "u8", "usize",
];

/// Keywords after which an expression or a pattern begins.
const BEFORE_OPERAND: [&str; 12] = [
    "break", "const", "else", "for", "if", "in", "let", "match", "mut", "return", "while", "yield",
];

pub fn repair(code: &str, lexicon: &Lexicon) -> Repair {
    let mut repairer = Repairer {
        tokens: Tokens::of(code, 0..code.len(), lexicon),
        repair: Repair::default(),
    };
    repairer.comments();
    let mut index = 0;
    while repairer.tokens.indices().contains(&index) {
        index = repairer.at(index);
    }
    repairer.repair
}

struct Repairer<'a> {
    tokens: Tokens<'a>,
    repair: Repair,
}

impl Repairer<'_> {
    /// The parser can lose count in a comment that holds another, and can see one in `////*`.
    fn comments(&mut self) {
        const MARK: u32 = 2;
        for &comment in &self.tokens.comments {
            let is_block = comment.of(self.tokens.code).starts_with("/*");
            let inner = Span {
                start: comment.start + MARK,
                end: comment.end - if is_block { MARK } else { 0 },
            };
            if inner.of(self.tokens.code).contains("/*") {
                self.repair.fill(inner, b' ');
            }
        }
    }

    /// Repairs what begins at a token, and returns the index to go on from.
    fn at(&mut self, index: usize) -> usize {
        if let Some(bracket) = self.macro_bracket(index) {
            let name = self.tokens.text(index);
            if name == "try" || PRIMITIVE_TYPES.contains(&name) {
                self.repair.rename(self.tokens.span(index));
            }
            operands::macro_statement(&self.tokens, index, bracket, &mut self.repair);
            return self.token_tree(bracket);
        }
        match self.tokens.text(index) {
            // `r#box` and `'auto` are names.
            _ if self.is_glued_to(index, ["#", "'"]) && self.tokens.is(index, TokenClass::Word) => {
            }
            "#" => return self.attribute(index),
            "macro" | "trait" => return self.opaque_item(index).unwrap_or(index + 1),
            "type" => self.associated_type(index),
            "." => return operands::range(&self.tokens, index, &mut self.repair),
            "break" | "return" | "yield" => operands::jump(&self.tokens, index, &mut self.repair),
            "~" | "[" => return self.maybe_const(index),
            "as" => self.compared_cast(index + 1),
            "where" => self.where_clause(index),
            "fn" | "Fn" | "FnMut" | "FnOnce" => self.parameter_types(index + 1),
            "-" => self.negative_argument(index),
            _ if self.tokens.is(index, TokenClass::Number) => self.numbered_field(index),
            _ => self.word(index),
        }
        index + 1
    }

    fn is_glued_to(&self, index: usize, signs: [&str; 2]) -> bool {
        let touches = self.tokens.span(index.wrapping_sub(1)).end == self.tokens.span(index).start;
        touches && signs.contains(&self.tokens.before(index))
    }

    /// The bracket of the macro call or definition whose name is at `index`.
    fn macro_bracket(&self, index: usize) -> Option<usize> {
        let tokens = &self.tokens;
        let name = tokens.text(index);
        let is_name = tokens.is(index, TokenClass::Word) && !BEFORE_OPERAND.contains(&name);
        if !is_name || tokens.text(index + 1) != "!" || tokens.before(index) == "'" {
            return None;
        }
        let bracket = index + if name == "macro_rules" { 3 } else { 2 };
        matches!(tokens.text(bracket), "(" | "[" | "{").then_some(bracket)
    }

    /// Among tokens there is no syntax to repair, but there are tokens that the parser lacks.
    fn token_tree(&mut self, bracket: usize) -> usize {
        let end = self.tokens.after(bracket);
        let is_definition = self.tokens.text(bracket.wrapping_sub(3)) == "macro_rules";
        for index in bracket..end {
            let is_foreign = match self.tokens.text(index) {
                "~" => true,
                "$" => is_definition && self.tokens.text(index + 1) != "(",
                _ => false,
            };
            if is_foreign {
                self.repair
                    .mask(self.tokens.span(index), "@", Restore::Token);
            }
        }
        end
    }

    fn word(&mut self, index: usize) {
        let tokens = &self.tokens;
        let span = tokens.span(index);
        let next = tokens.text(index + 1);
        let is_before_word = tokens.is(index + 1, TokenClass::Word) && next != "as";
        match (tokens.text(index), next) {
            ("safe", "fn") => {
                let modifier = Blanked::Modifier("function_modifiers");
                self.repair.blank(span, modifier, ITEMS);
            }
            ("safe" | "unsafe", "static") | ("auto" | "const", "trait") => {
                self.repair.blank(span, Blanked::Token, ITEMS);
            }
            ("default", "type" | "impl") => self.repair.blank(span, Blanked::Token, ITEMS),
            ("default", "const" | "unsafe") if !self.is_function_ahead(index) => {
                self.repair.blank(span, Blanked::Token, ITEMS);
            }
            ("const", _) if self.is_const_bound(index) => {
                self.repair.blank(span, Blanked::Token, &[]);
            }
            ("box", _) if self.is_boxed_field(index) => {
                self.repair.blank(span, Blanked::Token, &["field_pattern"]);
            }
            ("box", _) if self.tokens.before(index) != "." => {
                self.repair.mask(span, "&", Restore::Token);
            }
            ("raw", "const" | "mut") => {}
            ("default" | "raw" | "union", _) if !is_before_word => self.repair.rename(span),
            _ => {}
        }
    }

    /// `A { box ref b, .. }`
    fn is_boxed_field(&self, keyword: usize) -> bool {
        let tokens = &self.tokens;
        let mut name = keyword + 1;
        while matches!(tokens.text(name), "ref" | "mut") {
            name += 1;
        }
        matches!(tokens.before(keyword), "{" | ",")
            && tokens.text(tokens.level_end(keyword)) == "}"
            && matches!(tokens.text(name + 1), "," | "}")
    }

    fn is_function_ahead(&self, index: usize) -> bool {
        (1..=4).any(|ahead| self.tokens.text(index + ahead) == "fn")
    }

    /// `impl const Trait` and `T: const Trait`, but not the `const N: usize` of a parameter.
    fn is_const_bound(&self, index: usize) -> bool {
        let tokens = &self.tokens;
        let has_type = tokens.text(index + 2) == ":" && !tokens.rest(index + 2).starts_with("::");
        matches!(tokens.before(index), "impl" | ">" | ":" | "+")
            && tokens.is(index + 1, TokenClass::Word)
            && !has_type
    }

    /// `~const Trait` and `[const] Trait`.
    fn maybe_const(&mut self, index: usize) -> usize {
        let last = match (self.tokens.text(index), self.tokens.text(index + 2)) {
            _ if self.tokens.text(index + 1) != "const" => return index + 1,
            ("~", _) => index + 1,
            (_, "]") => index + 2,
            _ => return index + 1,
        };
        for token in index..=last {
            self.repair
                .blank(self.tokens.span(token), Blanked::Token, &[]);
        }
        last + 1
    }

    /// The parser takes attributes before items and statements, and only in some other places.
    fn attribute(&mut self, first: usize) -> usize {
        let tokens = &self.tokens;
        if tokens.text(first + 1) == "!" {
            return tokens.after(first + 2);
        }
        let mut attributes = Vec::new();
        let mut next = first;
        while tokens.text(next) == "#" && tokens.text(next + 1) == "[" {
            let end = tokens.after(next + 1);
            attributes.push(tokens.span_of(next, end - 1));
            next = end;
        }
        let begins_field =
            tokens.text(next) == "ref" || matches!(tokens.text(next + 1), ":" | "," | "}");
        let is_known_place = match tokens.before(first) {
            "" | ";" | "}" | "]" => true,
            "{" => !begins_field,
            _ => false,
        };
        if !is_known_place {
            for span in attributes {
                self.repair
                    .blank(span, Blanked::Fragment(AS_ATTRIBUTE), HOLD_ATTRIBUTES);
            }
        }
        next.max(first + 1)
    }

    /// A `macro` item and the alias of a trait stay tokens, as the rules of `macro_rules!` do.
    fn opaque_item(&mut self, keyword: usize) -> Option<usize> {
        let tokens = &self.tokens;
        let (kind, last) = if tokens.text(keyword) == "macro" {
            let body = tokens
                .level_from(keyword + 2)
                .take(2)
                .find(|&at| tokens.text(at) == "{")?;
            ("macro_definition", tokens.partner(body)?)
        } else {
            let mut header = tokens.level_from(keyword + 1);
            let end = header.find(|&at| matches!(tokens.text(at), ";" | "{"))?;
            (
                "trait_item",
                Some(end).filter(|&end| tokens.text(end) == ";")?,
            )
        };
        let span = tokens.span_of(self.visibility_before(keyword), last);
        let context = AS_TOKENS;
        self.repair
            .mask(span, EMPTY_STATEMENT, Restore::Opaque { context, kind });
        Some(last + 1)
    }

    /// Where the visibility of an item begins. Without one, that is at its keyword.
    fn visibility_before(&self, keyword: usize) -> usize {
        let previous = keyword.wrapping_sub(1);
        let word = match self.tokens.partner(previous) {
            Some(opening) if self.tokens.text(previous) == ")" => opening.wrapping_sub(1),
            _ => previous,
        };
        if self.tokens.text(word) == "pub" {
            word
        } else {
            keyword
        }
    }

    /// `type A: Bound = Default;` in a trait, and `pub type A;` in an `extern` block.
    fn associated_type(&mut self, keyword: usize) {
        let tokens = &self.tokens;
        let mut angles = 0_usize;
        let mut colon = None;
        let mut bounds_end = None;
        for index in tokens.level_from(keyword + 1) {
            match tokens.text(index) {
                "<" => angles += 1,
                ">" if tokens.before(index) != "-" => angles = angles.saturating_sub(1),
                ":" if angles == 0 && bounds_end.is_none() => colon = colon.or(Some(index)),
                "where" => bounds_end = bounds_end.or(Some(index)),
                "=" if angles == 0 => {
                    let Some(colon) = colon else { return };
                    let span = tokens.span_of(colon, bounds_end.unwrap_or(index) - 1);
                    return self.repair.blank(span, Blanked::Fragment(AS_BOUNDS), &[]);
                }
                ";" | "type" => break,
                _ => {}
            }
        }
        let visibility = self.visibility_before(keyword);
        if visibility < keyword {
            let span = tokens.span_of(visibility, keyword - 1);
            self.repair
                .blank(span, Blanked::Fragment(AS_VISIBILITY), ITEMS);
        }
    }

    /// After the type of a cast, the parser takes each `<` for the start of its arguments.
    fn compared_cast(&mut self, mut name: usize) {
        let tokens = &self.tokens;
        while tokens.rest(name + 1).starts_with("::") {
            name += 3;
        }
        let sign = name + 1;
        let has_no_arguments = tokens.text(name) == "_";
        let (last, stand_in) = match tokens.rest(sign).as_bytes() {
            [b'<', b'=', ..] => (sign + 1, "=="),
            [b'<', b'<', ..] if has_no_arguments => (sign + 1, ">>"),
            [b'<', ..] if has_no_arguments => (sign, ">"),
            _ => return,
        };
        let span = tokens.span_of(sign, last);
        self.repair.mask(span, stand_in, Restore::Token);
    }

    /// In `fn([_])` the parser takes the `_` for a pattern.
    fn parameter_types(&mut self, bracket: usize) {
        let tokens = &self.tokens;
        if tokens.text(bracket) != "(" {
            return;
        }
        for index in bracket..tokens.after(bracket) {
            match tokens.text(index) {
                // What follows is left to that type's turn, or is an expression.
                "fn" | "Fn" | "FnMut" | "FnOnce" | "{" => break,
                "_" if tokens.text(index + 1) != ":" => self.repair.rename(tokens.span(index)),
                _ => {}
            }
        }
    }

    /// Before the colon of a `where` clause, the parser takes only some kinds of type.
    fn where_clause(&mut self, keyword: usize) {
        let tokens = &self.tokens;
        let mut start = keyword + 1;
        let mut angles = 0_usize;
        for index in tokens.level_from(start) {
            let is_path = tokens.rest(index).starts_with("::") || tokens.before(index) == ":";
            match tokens.text(index) {
                "<" => angles += 1,
                ">" if tokens.before(index) != "-" => angles = angles.saturating_sub(1),
                "," if angles == 0 => start = index + 1,
                ":" if angles == 0 && !is_path && self.is_unusual_type(start) => {
                    let span = tokens.span_of(start, index - 1);
                    self.repair.mask(span, "x", Restore::Fragment(AS_TYPE));
                }
                "{" | ";" | "where" => break,
                _ => {}
            }
        }
    }

    fn is_unusual_type(&self, start: usize) -> bool {
        let first = self.tokens.text(start);
        matches!(
            first,
            "!" | "(" | "dyn" | "extern" | "fn" | "impl" | "unsafe"
        ) || self.macro_bracket(start).is_some()
    }

    /// `A<-1>`
    fn negative_argument(&mut self, index: usize) {
        let tokens = &self.tokens;
        let is_argument = matches!(tokens.before(index), "<" | ",")
            && tokens.is(index + 1, TokenClass::Number)
            && tokens.text(index + 2) == ">";
        if is_argument {
            let span = tokens.span(index);
            self.repair
                .mask(span, "", Restore::Prefix("negative_literal"));
        }
    }

    /// `A { 0: x }` as a pattern.
    fn numbered_field(&mut self, index: usize) {
        let tokens = &self.tokens;
        if matches!(tokens.before(index), "{" | ",") && tokens.text(index + 1) == ":" {
            let span = tokens.span(index);
            self.repair
                .mask(span, "x", Restore::Leaf("integer_literal"));
        }
    }
}
