//! Whether one part of a replacement is read as it was meant.

use super::catch_alls::is_whole_catch_all;
use super::judgement::Judgement;
use crate::language::Node;
use crate::rewrite::check::ParsedText;
use crate::rewrite::compose::{Operand, OperandShape};
use crate::rewrite::place::Placed;
use crate::rewrite::template::TemplateShape;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// An operand or the whole replacement, in the text that was parsed.
pub struct ParsedPlace<'p> {
    pub parsed: &'p ParsedText,
    /// It includes the brackets.
    pub span: Span,
    pub has_brackets: bool,
    pub next_character: Option<char>,
}

impl ParsedPlace<'_> {
    pub fn judge_operand(&self, operand: &Operand) -> Judgement {
        if operand.shape == OperandShape::Value && is_whole_catch_all(self.parsed, self.span) {
            return Judgement::CatchAll;
        }
        if operand.shape == OperandShape::Value {
            return Judgement::Right;
        }
        if !self.has_kind(operand.required_kind) || self.is_keyword_of_more() {
            return Judgement::Misread;
        }
        let is_called = !self.has_brackets && self.next_character == Some('(');
        let changes_meaning = operand.is_uncallable && is_called;
        if (!changes_meaning && self.is_one_node()) || self.parsed.is_among_tokens(self.span) {
            Judgement::Right
        } else if !self.parsed.is_siblings(self.span) {
            Judgement::Misread
        } else if operand.shape == OperandShape::Siblings {
            Judgement::Right
        } else {
            Judgement::Passable
        }
    }

    pub fn judge_whole(&self, placed: &Placed, file: &OriginalFile<'_>) -> Judgement {
        let parsed = self.parsed;
        if !self.has_kind(placed.required_kind) {
            return Judgement::Misread;
        }
        let was_one_token = file.tokens_in(placed.span).len() == 1;
        if self.turns_field_into_method(placed.span, file)
            || (!was_one_token && self.is_keyword_of_more())
        {
            return Judgement::Misread;
        }
        let is_right = match placed.shape {
            TemplateShape::Node => self.is_one_node(),
            TemplateShape::Run => parsed.is_node(self.span) || parsed.is_list_elements(self.span),
            TemplateShape::Unknown => parsed.is_node(self.span) || parsed.is_siblings(self.span),
        };
        let needs_no_node = placed.replaces_name || placed.shape == TemplateShape::Unknown;
        if is_right {
            Judgement::Right
        } else if needs_no_node || parsed.is_siblings(self.span) {
            Judgement::Passable
        } else {
            Judgement::Misread
        }
    }

    /// Whether a value that was called now reads as the name of a method, as `a.b` does in `a.b()`.
    fn turns_field_into_method(&self, old: Span, file: &OriginalFile<'_>) -> bool {
        let was_name = old
            .of(file.code)
            .ends_with(|c| file.lexicon.is_word_character(c) || c == '>');
        if was_name || self.next_character != Some('(') {
            return false;
        }
        let new = self.parsed.concrete().around(self.span).pop();
        new.is_some_and(|node| file.profile.rewrite.not_callable.select(node))
    }

    /// Whether the place is a keyword that has taken what follows as its operand, as in `return * 2`.
    fn is_keyword_of_more(&self) -> bool {
        let Some(token) = self.parsed.concrete().around(self.span).pop() else {
            return false;
        };
        let has_operand = |parent: Node<'_>| {
            let goes_on =
                parent.span().start == self.span.start && parent.span().end > self.span.end;
            goes_on && !parent.kind_info().pulls.is_empty()
        };
        token.span() == self.span && !token.is_named() && token.parent().is_some_and(has_operand)
    }

    fn has_kind(&self, kind: Option<&str>) -> bool {
        kind.is_none_or(|kind| self.parsed.count_kind(kind, self.content()) > 0)
    }

    /// Whether the place is a node, and its brackets hold a node or the elements of a list.
    fn is_one_node(&self) -> bool {
        let content = self.content();
        self.parsed.is_node(self.span)
            && (self.parsed.is_node(content) || self.parsed.is_list_elements(content))
    }

    /// The span without the brackets.
    fn content(&self) -> Span {
        let bracket_width = u32::from(self.has_brackets);
        Span {
            start: self.span.start + bracket_width,
            end: self.span.end - bracket_width,
        }
    }
}
