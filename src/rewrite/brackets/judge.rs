//! Judging one choice of brackets by parsing its text.

use super::catch_alls::turns_value_into_catch_all;
use super::choice::{BracketChoice, BracketedText};
use super::judgement::Judgement;
use super::place::ParsedPlace;
use crate::rewrite::check::{LocalChecker, Site, Surroundings};
use crate::rewrite::place::Placed;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::TemplateShape;

/// Judges the choices for one replacement.
pub struct BracketJudge<'j, 'a> {
    checker: &'j mut LocalChecker<'a>,
    placed: &'j Placed,
    site: Site,
    /// Whether the replacement stands among a macro's tokens, where there are no nodes to keep.
    is_among_tokens: bool,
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
            site: Site::new(placed.span, around),
            is_among_tokens,
        })
    }

    /// About how many bytes each judgement parses.
    pub fn cost(&self) -> usize {
        let text = &self.placed.composed.fragment.text;
        self.site.around.length_with(text)
    }

    /// The text of a choice, as it would stand in the file.
    pub fn write(&self, choice: &BracketChoice) -> BracketedText {
        let mut text = BracketedText::new(self.placed, choice);
        text.keep_apart_from(&self.site.around, self.checker.file.lexicon);
        text
    }

    pub fn judge(&mut self, choice: &BracketChoice) -> Result<Judgement, Refusal> {
        let text = self.write(choice);
        let code = &text.fragment.text;
        if let Some(fault) = self.site.new_fault(self.checker, code)? {
            return Ok(Judgement::Faulty(fault));
        }
        let around = &self.site.around;
        let parsed = self.checker.latest();
        let whole = around.span_of(0..code.len());
        if turns_value_into_catch_all(self.checker.file, self.placed.span, parsed, whole) {
            return Ok(Judgement::CatchAll);
        }
        if self.is_among_tokens {
            return Ok(Judgement::Right);
        }
        let mut worst = Judgement::Right;
        for (index, range) in text.places.iter().enumerate() {
            let rest = code[range.end..].chars();
            let place = ParsedPlace {
                parsed,
                span: around.span_of(range.clone()),
                has_brackets: choice.has(index),
                next_character: rest.chain(around.after.chars()).next(),
            };
            let judgement = match self.placed.composed.operands.get(index) {
                Some(operand) => place.judge_operand(operand),
                None => place.judge_whole(self.placed, self.checker.file),
            };
            worst = worst.max(judgement);
        }
        if self.tears_enclosing_code(code) {
            worst = worst.max(Judgement::Misread);
        }
        Ok(worst)
    }

    /// A replacement can be whole and still cut its surroundings in two. In Rust, `a * 2` is two
    /// statements once `a` is a block.
    fn tears_enclosing_code(&self, code: &str) -> bool {
        let parsed = self.checker.latest();
        if self.placed.shape != TemplateShape::Node || parsed.concrete().has_errors {
            return false;
        }
        let mut enclosing = self.site.around.enclosing_nodes(code);
        enclosing.any(|node| !parsed.is_node(node))
    }
}

/// Surroundings in which a match among a macro's tokens can be judged as code. There are some if
/// the match is a node among its neighbours, and its replacement is an expression other than a name.
fn as_expression(
    checker: &mut LocalChecker<'_>,
    placed: &Placed,
) -> Result<Option<Surroundings>, Refusal> {
    let lexicon = checker.file.lexicon;
    let is_name = lexicon.is_word(&placed.composed.fragment.text);
    if placed.shape != TemplateShape::Node || is_name {
        return Ok(None);
    }
    let Some(near) = Surroundings::among_tokens(checker.file, placed.span) else {
        return Ok(None);
    };
    let old = placed.span.of(checker.file.code);
    let new = format!("({})", placed.composed.fragment.text);
    let is_expression = checker.tree_faults(&near, &new)?.is_clean()
        && checker.tree_faults(&near, old)?.is_clean()
        && checker.latest().is_node(near.span_of(0..old.len()));
    Ok(is_expression.then_some(near))
}
