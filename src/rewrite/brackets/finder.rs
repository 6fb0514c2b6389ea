//! The search for a choice of brackets that is right.

use rustc_hash::FxHashMap;

use super::choice::{BracketChoice, BracketedText};
use super::judge::BracketJudge;
use super::judgement::Judgement;
use super::signature::Signature;
use crate::rewrite::check::LocalChecker;
use crate::rewrite::place::Placed;
use crate::rewrite::refusal::{Refusal, ReplacementExcerpt};
use crate::rewrite::text::NewCode;

/// In a sum of thousands of terms, each match would be parsed with all the others. Past this many
/// bytes, one check serves all matches with its signature. The whole file is still checked in the end.
const LARGE_EXPRESSION: usize = 8 << 10;

/// A replacement with the fewest brackets that keep every operand one node.
pub struct Bracketed {
    /// The text for the place of the match, where the whole must be one node too.
    pub in_place: NewCode,
    /// The text without brackets around the whole.
    pub bare: NewCode,
}

/// Finds the brackets for the replacements of one file.
#[derive(Default)]
pub struct BracketFinder {
    /// The choices that were made for matches in large expressions.
    known: FxHashMap<Signature, BracketChoice>,
}

impl BracketFinder {
    pub fn find(
        &mut self,
        checker: &mut LocalChecker<'_>,
        placed: &Placed,
        signature: impl FnOnce() -> Option<Signature>,
    ) -> Result<Bracketed, Refusal> {
        let mut judge = BracketJudge::new(checker, placed)?;
        let is_large = judge.cost() > LARGE_EXPRESSION;
        let choice = if is_large && let Some(signature) = signature() {
            self.recall_or_choose(signature, &mut judge, placed)?
        } else {
            choose(&mut judge, placed)?
        };
        Ok(Bracketed {
            in_place: judge.write(&choice).fragment,
            bare: BracketedText::new(placed, &choice.without_whole()).fragment,
        })
    }

    fn recall_or_choose(
        &mut self,
        signature: Signature,
        judge: &mut BracketJudge<'_, '_>,
        placed: &Placed,
    ) -> Result<BracketChoice, Refusal> {
        if let Some(known) = self.known.get(&signature)
            && known.places() == placed.composed.operands.len() + 1
        {
            return Ok(known.clone());
        }
        let choice = choose(judge, placed)?;
        self.known.insert(signature, choice.clone());
        Ok(choice)
    }
}

fn choose(judge: &mut BracketJudge<'_, '_>, placed: &Placed) -> Result<BracketChoice, Refusal> {
    let none = BracketChoice::none(placed);
    let without_brackets = judge.judge(&none)?;
    if without_brackets == Judgement::Right {
        return Ok(none);
    }
    for candidate in BracketChoice::candidates(placed) {
        if judge.judge(&candidate)? == Judgement::Right {
            return without_needless_brackets(judge, candidate);
        }
    }
    let excerpt = || ReplacementExcerpt::of(&placed.composed.fragment.text);
    match without_brackets {
        Judgement::Right | Judgement::Passable => Ok(none),
        Judgement::Misread => Err(Refusal::Misread(excerpt())),
        Judgement::CatchAll => Err(Refusal::CatchAll(excerpt())),
        Judgement::Faulty(fault) => Err(Refusal::DoesNotParse(excerpt(), fault)),
    }
}

/// Takes away each pair of brackets without which the choice is still right.
fn without_needless_brackets(
    judge: &mut BracketJudge<'_, '_>,
    mut choice: BracketChoice,
) -> Result<BracketChoice, Refusal> {
    for place in (0..choice.places()).rev() {
        if !choice.has(place) {
            continue;
        }
        choice.remove(place);
        if judge.judge(&choice)? != Judgement::Right {
            choice.add(place);
        }
    }
    Ok(choice)
}
