//! Taking one match through the steps from its request to a checked change.

use super::brackets::{BracketFinder, Signature};
use super::check::{Checker, Leniency, LocalChecker, Site};
use super::delete::{Deletions, check_deletable};
use super::edit::Edit;
use super::place::{Placed, RenamedFields, add_spared_semicolon, place};
use super::refusal::{Refusal, ReplacementExcerpt, SyntaxFault};
use super::request::Request;
use super::text::{Change, NewCode, OriginalFile};
use crate::language::Role;
use crate::tree::Span;

/// Composing is about this many times cheaper than parsing, for each byte.
const BYTES_COMPOSED_PER_BYTE_PARSED: usize = 64;

pub struct NewChange {
    pub change: Change,
    /// The spans of the original whose code the change holds.
    pub kept: Vec<Span>,
}

/// Makes the changes of one file, and holds what they share.
pub struct ChangeMaker<'a> {
    file: &'a OriginalFile<'a>,
    requests: &'a [Request<'a>],
    has_one_template: bool,
    checker: LocalChecker<'a>,
    brackets: BracketFinder,
    deletions: Deletions,
    /// What may be let pass in a change that would otherwise be refused.
    pub leniency: Leniency,
    /// Whether some change has needed that.
    pub was_lenient: bool,
    renamed_fields: RenamedFields<'a>,
}

impl<'a> ChangeMaker<'a> {
    /// `wanted` holds the indices of the requests that will be asked for.
    pub fn new(
        file: &'a OriginalFile<'a>,
        checker: &'a mut Checker,
        requests: &'a [Request<'a>],
        wanted: &[usize],
    ) -> Self {
        let mut deleted = Vec::new();
        for &index in wanted {
            let request = &requests[index];
            if request.is_deletion() && check_deletable(file, request).is_ok() {
                deleted.push(file.widen_to_statement(request.found.span));
            }
        }
        let has_one_template = requests
            .windows(2)
            .all(|pair| std::ptr::eq(pair[0].template, pair[1].template));
        Self {
            file,
            requests,
            has_one_template,
            checker: LocalChecker::new(file, checker),
            brackets: BracketFinder::default(),
            deletions: Deletions::new(deleted),
            leniency: Leniency::None,
            was_lenient: false,
            renamed_fields: RenamedFields::of(file, wanted.iter().map(|&index| &requests[index])),
        }
    }

    /// The change for the request at `index`. `inner` holds the changes inside its match, in order.
    pub fn change(&mut self, index: usize, inner: &[Change]) -> Result<NewChange, Refusal> {
        let request = &self.requests[index];
        let length = request.found.span.range().len();
        let cost = length / BYTES_COMPOSED_PER_BYTE_PARSED;
        self.checker.spend(cost)?;
        if let Some(edit) = request.edited {
            return self.take_as_written(index, edit);
        }
        if request.is_deletion() {
            return self.delete(index);
        }
        let mut placed = place(self.file, request, inner)?;
        if placed.length_without_terminator == 0 {
            return self.delete(index);
        }
        self.renamed_fields
            .spell_out_shorthand(self.file, &mut placed);
        let change = self.replace(index, &placed, inner);
        if let Err(Refusal::DoesNotParse(_, SyntaxFault::Misuse(misuse))) = &change
            && self.leniency.lets_pass(misuse)
        {
            return self.replace_leniently(index, &placed, inner).or(change);
        }
        if matches!(change, Err(Refusal::DoesNotParse(..)))
            && add_spared_semicolon(self.file, &mut placed)
        {
            return self.replace(index, &placed, inner).or(change);
        }
        change
    }

    fn replace(
        &mut self,
        index: usize,
        placed: &Placed,
        inner: &[Change],
    ) -> Result<NewChange, Refusal> {
        let file = self.file;
        let request = &self.requests[index];
        let signature = || Signature::of(file, request, inner);
        let bracketed = self.brackets.find(&mut self.checker, placed, signature)?;
        file.check_encoding(&bracketed.in_place.text)?;
        let matched = request.found.span;
        let root = request.template.outline.nodes().next();
        let roles = &file.profile.roles;
        let change = Change {
            request: index,
            matched,
            span: placed.span,
            replacement: bracketed.in_place,
            bare: (placed.span == matched).then_some(bracketed.bare),
            binds_like_the_others: self.has_one_template && !request.template.is_only_hole(),
            is_lookalike: root.is_some_and(|root| roles.includes(Role::Lookalike, &root.label)),
        };
        Ok(NewChange {
            change,
            kept: placed.composed.kept.clone(),
        })
    }

    /// Leaves misuses to the check of the whole file, since other changes may mend them.
    fn replace_leniently(
        &mut self,
        index: usize,
        placed: &Placed,
        inner: &[Change],
    ) -> Result<NewChange, Refusal> {
        self.checker.leniency = self.leniency.clone();
        let change = self.replace(index, placed, inner);
        self.checker.leniency = Leniency::None;
        self.was_lenient |= change.is_ok();
        change
    }

    fn take_as_written(&mut self, index: usize, edit: &Edit) -> Result<NewChange, Refusal> {
        let mut site = Site::new(edit.span, self.checker.surroundings(edit.span));
        if let Some(fault) = site.new_fault(&mut self.checker, &edit.text)? {
            return Err(Refusal::DoesNotParse(
                ReplacementExcerpt::of(&edit.text),
                fault,
            ));
        }
        self.file.check_encoding(&edit.text)?;
        let mut replacement = NewCode::default();
        replacement.push_fixed(&edit.text);
        let change = Change {
            request: index,
            matched: self.requests[index].found.span,
            span: edit.span,
            replacement,
            bare: None,
            binds_like_the_others: false,
            is_lookalike: false,
        };
        Ok(NewChange {
            change,
            kept: Vec::new(),
        })
    }

    fn delete(&mut self, index: usize) -> Result<NewChange, Refusal> {
        let request = &self.requests[index];
        check_deletable(self.file, request)?;
        let matched = request.found.span;
        let target = self.file.widen_to_statement(matched);
        let cut = self.deletions.delete(&mut self.checker, target)?;
        let change = Change {
            request: index,
            matched,
            span: cut.span,
            replacement: cut.remainder,
            bare: None,
            binds_like_the_others: false,
            is_lookalike: false,
        };
        Ok(NewChange {
            change,
            kept: Vec::new(),
        })
    }
}
