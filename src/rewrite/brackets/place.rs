//! Whether one part of a replacement is read as it was meant.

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
        if operand.shape == OperandShape::Value {
            return self.judge_value();
        }
        if !self.has_kind(operand.required_kind) {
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

    fn judge_value(&self) -> Judgement {
        let code = self.parsed.code();
        let mut catch_alls = catch_alls(self.parsed.concrete().around(self.span).pop(), code);
        if catch_alls.any(|(_, pattern)| self.span.contains(pattern.span())) {
            Judgement::CatchAll
        } else {
            Judgement::Right
        }
    }

    pub fn judge_whole(&self, placed: &Placed, file: &OriginalFile<'_>) -> Judgement {
        let parsed = self.parsed;
        if !self.has_kind(placed.required_kind) {
            return Judgement::Misread;
        }
        if self.turns_value_into_catch_all(placed.span, file) {
            return Judgement::CatchAll;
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

    /// Whether a part of a case's pattern gains a variable while it loses a literal or a name.
    fn turns_value_into_catch_all(&self, old: Span, file: &OriginalFile<'_>) -> bool {
        let code = self.parsed.code();
        let new_node = self.parsed.concrete().around(self.span).pop();
        let new_count = count_catch_alls_of_outer_case(new_node, self.span, code);
        if new_count == 0 {
            return false;
        }
        let old_node = file.concrete.around(old).pop();
        if new_count <= count_catch_alls_of_outer_case(old_node, old, file.code) {
            return false;
        }
        let new_text = self.span.of(code);
        let is_word = |c| file.lexicon.is_word_character(c);
        let is_value = |token: &&str| token.contains(char::is_alphanumeric) || token.contains('"');
        let is_kept = |token: &str| new_text.split(|c| !is_word(c)).any(|word| word == token);
        let old_tokens = file.tokens_in(old).iter().map(|token| token.of(file.code));
        let mut values = old_tokens.filter(is_value);
        values.any(|token| {
            !is_kept(token) && (token.chars().all(is_word) || !new_text.contains(token))
        })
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

/// Each name at or below a node that matches any value, with the pattern that it is a part of.
fn catch_alls<'c>(
    innermost: Option<Node<'c>>,
    code: &'c str,
) -> impl Iterator<Item = (Node<'c>, Node<'c>)> {
    let with_same_text = innermost.into_iter().flat_map(|node| {
        let outward = node.and_ancestors();
        outward.take_while(move |outer| outer.span() == node.span())
    });
    let below = with_same_text.last().into_iter().flat_map(Node::subtree);
    below.filter_map(move |name| {
        let dialect = name.language().dialect().rewriting();
        Some((name, dialect.pattern_around_catch_all(name, code)?))
    })
}

/// Those in `span` that belong to a case which the span is only a part of.
fn count_catch_alls_of_outer_case(node: Option<Node<'_>>, span: Span, code: &str) -> usize {
    let is_of_outer_case = |(name, pattern): &(Node<'_>, Node<'_>)| {
        let alternatives = pattern.parent().unwrap_or(*pattern);
        span.contains(name.span()) && alternatives.span().contains(span)
    };
    catch_alls(node, code).filter(is_of_outer_case).count()
}
