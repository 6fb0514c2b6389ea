//! The search for forms with which a snippet parses in one context.
//!
//! A hole is parsed as a name. Where a name cannot stand, as among a class's members, it takes one
//! of the profile's forms instead. The place of the first error says which hole needs one, so the
//! search tries few of the combinations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::draft::{Draft, Misfit};
use super::forms::{HoleForms, HoleSpelling, possible_forms};
use super::placement::Placement;
use super::placer::place;
use crate::language::profile::Context;
use crate::pattern::holes::WrittenHole;
use crate::syntax::{Parser, Syntax};
use crate::tree::Span;

/// The search gives up after this many drafts, and some more for each hole.
const DRAFT_LIMIT: usize = 64;
const DRAFTS_PER_HOLE: usize = 24;

/// How many holes before an error are given other forms.
const SUSPECT_LIMIT: usize = 3;
/// How many holes before an error are looked at to find those.
const LOOK_BACK: usize = 4 * SUSPECT_LIMIT;

/// A draft that parses. Its trees are in the `Syntax` that was lent to the search.
pub struct ParsedDraft<'s> {
    pub draft: Draft<'s>,
    pub placement: Placement,
}

/// Whether the caller needs the true offset of a [`Misfit`], which is slow to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorPlace {
    Wanted,
    Unwanted,
}

pub struct FormSearch<'a, 's> {
    pub snippet: &'s str,
    pub holes: &'a [WrittenHole<'s>],
    pub context: &'static Context,
    pub spelling: HoleSpelling,
    pub error_place: ErrorPlace,
    pub parser: &'a mut Parser,
    pub syntax: &'a mut Syntax,
}

/// For each hole, an index into its forms.
type Assignment = Vec<usize>;

/// An assignment that waits for its turn. The greatest goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Proposal {
    /// The offset of the error that it is meant to mend.
    mends: u32,
    /// How many were proposed before it.
    number: Reverse<usize>,
    assignment: Assignment,
}

impl<'s> FormSearch<'_, 's> {
    /// The first draft that fits beyond doubt, or else the first that fits at all. If none does,
    /// the misfit is the one that got furthest.
    pub fn run(&mut self) -> Result<ParsedDraft<'s>, Misfit> {
        let profile = self.syntax.language().profile();
        let forms = possible_forms(self.snippet, self.holes, self.spelling, profile);
        let mut proposed = FxHashSet::default();
        let mut queue = BinaryHeap::from([Proposal {
            mends: 0,
            number: Reverse(0),
            assignment: vec![0; forms.len()],
        }]);
        let mut doubtful = None;
        let mut furthest = 0;
        for _ in 0..DRAFT_LIMIT + DRAFTS_PER_HOLE * forms.len() {
            let Some(proposal) = queue.pop() else {
                break;
            };
            let error = match self.attempt(&proposal.assignment, &forms) {
                Ok(parsed) => {
                    let Some(offset) = parsed.placement.doubtful_hole else {
                        return Ok(parsed);
                    };
                    doubtful.get_or_insert_with(|| proposal.assignment.clone());
                    offset
                }
                Err(misfit) => misfit.offset,
            };
            furthest = furthest.max(error);
            if error < proposal.mends {
                continue;
            }
            for assignment in self.alternatives(&proposal.assignment, error, &forms) {
                if proposed.insert(assignment.clone()) {
                    queue.push(Proposal {
                        mends: error,
                        number: Reverse(proposed.len()),
                        assignment,
                    });
                }
            }
        }
        match doubtful {
            // Later attempts have overwritten its trees.
            Some(assignment) => self.attempt(&assignment, &forms),
            None => Err(Misfit { offset: furthest }),
        }
    }

    fn attempt(
        &mut self,
        assignment: &[usize],
        forms: &[HoleForms],
    ) -> Result<ParsedDraft<'s>, Misfit> {
        let choices = forms.iter().zip(assignment);
        let chosen = choices.clone().map(|(forms, &index)| forms[index]);
        let draft = Draft::new(self.snippet, self.context, self.holes, chosen);

        // The search itself needs the place of an error only to choose a hole for another form.
        let has_forms_left = choices
            .clone()
            .any(|(forms, &index)| index + 1 < forms.len());
        let finds_errors = has_forms_left || self.error_place == ErrorPlace::Wanted;
        self.parser
            .parse_snippet(&draft.code, self.syntax, finds_errors)
            .map_err(|offset| draft.misfit_at(offset as u32))?;
        if let Some(misread) = self.syntax.concrete.root().misread(&draft.code) {
            return Err(draft.misfit_at(misread.span().start));
        }

        let mut every_macro = |_| true;
        self.parser
            .normalise(&draft.code, &draft.text, self.syntax, &mut every_macro);
        let placement = place(&draft, self.context, self.syntax)?;
        Ok(ParsedDraft { draft, placement })
    }

    /// The assignments that give a later form to one of the holes just before an error. The holes
    /// after that one are bare names again.
    fn alternatives(
        &self,
        assignment: &[usize],
        error: u32,
        forms: &[HoleForms],
    ) -> Vec<Assignment> {
        let suspects = self.suspects(error, forms);
        let most_forms = suspects.iter().map(|&hole| forms[hole].len()).max();
        let mut alternatives = Vec::new();
        // The profile lists the likeliest forms first, so the forms are the outer loop.
        for form in 0..most_forms.unwrap_or(0) {
            for &hole in &suspects {
                if assignment[hole] < form && form < forms[hole].len() {
                    let mut other = assignment.to_vec();
                    other[hole..].fill(0);
                    other[hole] = form;
                    alternatives.push(other);
                }
            }
        }
        alternatives
    }

    /// The holes whose form may have caused an error, the nearest first.
    fn suspects(&self, error: u32, forms: &[HoleForms]) -> Vec<usize> {
        let begun = self.holes.partition_point(|hole| hole.span.start <= error);
        let mut suspects = Vec::new();
        for hole in (0..begun).rev().take(LOOK_BACK) {
            let between = Span {
                start: self.holes[hole].span.end,
                end: error,
            };
            if forms[hole].len() > 1 && !leaves_brackets(between.of(self.snippet)) {
                suspects.push(hole);
            }
            if suspects.len() == SUSPECT_LIMIT {
                break;
            }
        }
        suspects
    }
}

/// Whether the text surely closes a bracket that was open before it. The parser then got past the
/// whole list, so a hole in that list is not at fault.
fn leaves_brackets(text: &str) -> bool {
    let may_have_string_or_comment = text.contains(['"', '\'', '/', '#']);
    if may_have_string_or_comment {
        return false;
    }
    let mut depth = 0;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        if depth < 0 {
            return true;
        }
    }
    false
}
