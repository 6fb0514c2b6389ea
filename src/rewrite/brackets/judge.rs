//! Judging one choice of brackets by parsing its text.

use super::choice::{BracketChoice, BracketedText};
use crate::language::{Node, Role};
use crate::rewrite::check::{LocalChecker, ParsedText, Surroundings};
use crate::rewrite::compose::Operand;
use crate::rewrite::place::Placed;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::TemplateShape;
use crate::tree::Span;

/// The variants go from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Judgement {
    Right,
    /// There are whole siblings where a node was wanted. It will do if brackets are impossible.
    Passable,
    /// The text parses, but an operand or the whole is torn apart.
    Misread,
    /// The text has a syntax error that the old code did not have.
    Faulty,
}

/// Judges the choices for one replacement.
pub struct BracketJudge<'j, 'a> {
    checker: &'j mut LocalChecker<'a>,
    placed: &'j Placed,
    around: Surroundings,
    /// Whether the replacement stands among a macro's tokens, where there are no nodes to keep.
    is_among_tokens: bool,
    /// The faults of the old code in these surroundings, once they have been needed.
    faults_before: Option<usize>,
}

impl<'j, 'a> BracketJudge<'j, 'a> {
    pub fn new(checker: &'j mut LocalChecker<'a>, placed: &'j Placed) -> Result<Self, Refusal> {
        let mut is_among_tokens = checker.file.concrete.is_among_tokens(placed.span);
        let around = if is_among_tokens && let Some(near) = as_expression(checker, placed)? {
            is_among_tokens = false;
            near
        } else {
            checker.surroundings(placed.span)
        };
        Ok(Self {
            checker,
            placed,
            around,
            is_among_tokens,
            faults_before: None,
        })
    }

    /// About how many bytes each judgement parses.
    pub fn cost(&self) -> usize {
        self.around.length_with(&self.placed.composed.fragment.text)
    }

    /// The text of a choice, as it would stand in the file.
    pub fn write(&self, choice: &BracketChoice) -> BracketedText {
        let mut text = BracketedText::new(self.placed, choice);
        text.keep_apart_from(&self.around, self.checker.file.lexicon);
        text
    }

    pub fn judge(&mut self, choice: &BracketChoice) -> Result<Judgement, Refusal> {
        let text = self.write(choice);
        if self.adds_faults(&text.fragment.text)? {
            return Ok(Judgement::Faulty);
        }
        if self.is_among_tokens {
            return Ok(Judgement::Right);
        }
        let mut worst = Judgement::Right;
        for (index, range) in text.places.iter().enumerate() {
            let rest = text.fragment.text[range.end..].chars();
            let place = ParsedPlace {
                parsed: self.checker.latest(),
                span: self.around.span_of(range.clone()),
                has_brackets: choice.has(index),
                next_character: rest.chain(self.around.after.chars()).next(),
            };
            let judgement = match self.placed.composed.operands.get(index) {
                Some(operand) => place.judge_operand(operand),
                None => place.judge_whole(self.placed),
            };
            worst = worst.max(judgement);
        }
        Ok(worst)
    }

    /// Whether `text` is less valid than the old code. If it is not, the checker has parsed it last.
    fn adds_faults(&mut self, text: &str) -> Result<bool, Refusal> {
        let old = self.placed.span.of(self.checker.file.code);
        let mut statements_before = None;
        if self.placed.line_break_would_end_it {
            self.faults(old)?;
            statements_before = Some(self.count_statements());
        }
        let faults = self.faults(text)?;
        // A comment that came along could split `return` and its value into two statements.
        if statements_before.is_some_and(|before| self.count_statements() > before) {
            return Ok(true);
        }
        if faults == 0 {
            return Ok(false);
        }
        if let Some(before) = self.faults_before {
            return Ok(faults > before);
        }
        let before = self.faults(old)?;
        self.faults_before = Some(before);
        if faults > before {
            return Ok(true);
        }
        // The caller needs the tree of the new text, which that of the old one has just replaced.
        self.faults(text)?;
        Ok(false)
    }

    fn faults(&mut self, text: &str) -> Result<usize, Refusal> {
        self.checker.faults(&self.around, text)
    }

    fn count_statements(&self) -> usize {
        let is_statement = |node: &Node<'_>| node.has_role(Role::ExpressionStatement);
        self.checker.latest().nodes().filter(is_statement).count()
    }
}

/// Surroundings in which a match among a macro's tokens can be judged as code. There are some if
/// the match is a node among its neighbours, and its replacement is an expression.
fn as_expression(
    checker: &mut LocalChecker<'_>,
    placed: &Placed,
) -> Result<Option<Surroundings>, Refusal> {
    if placed.shape != TemplateShape::Node {
        return Ok(None);
    }
    let Some(near) = Surroundings::among_tokens(checker.file, placed.span) else {
        return Ok(None);
    };
    let old = placed.span.of(checker.file.code);
    let new = format!("({})", placed.composed.fragment.text);
    let is_expression = checker.faults(&near, &new)? == 0
        && checker.faults(&near, old)? == 0
        && checker.latest().is_node(near.span_of(0..old.len()));
    Ok(is_expression.then_some(near))
}

/// An operand or the whole replacement, in the text that was parsed.
struct ParsedPlace<'p> {
    parsed: &'p ParsedText,
    /// It includes the brackets.
    span: Span,
    has_brackets: bool,
    next_character: Option<char>,
}

impl ParsedPlace<'_> {
    fn judge_operand(&self, operand: &Operand) -> Judgement {
        if let Some(kind) = operand.required_kind
            && self.parsed.count_kind(kind, self.content()) == 0
        {
            return Judgement::Misread;
        }
        let is_called = !self.has_brackets && self.next_character == Some('(');
        let changes_meaning = operand.is_uncallable && is_called;
        if (!changes_meaning && self.is_one_node()) || self.parsed.is_among_tokens(self.span) {
            Judgement::Right
        } else if self.parsed.is_siblings(self.span) {
            Judgement::Passable
        } else {
            Judgement::Misread
        }
    }

    fn judge_whole(&self, placed: &Placed) -> Judgement {
        let parsed = self.parsed;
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
