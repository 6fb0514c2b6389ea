//! One pass over the matches of a file, the inner ones first.

use std::cmp::Reverse;

use super::change_maker::{ChangeMaker, NewChange};
use super::check::{Checker, Leniency};
use super::edit::{Edit, Rewrite};
use super::refusal::{Refusal, RuledOut};
use super::request::Request;
use super::text::{Change, OriginalFile};
use crate::tree::Span;

/// The size in bytes above which an edit inside another counts as long.
const LONG_EDIT: usize = 8 << 10;

pub struct Attempt<'a> {
    pub file: &'a OriginalFile<'a>,
    pub requests: &'a [Request<'a>],
    pub keeps_inner_edits: bool,
    /// By request, the reason not to try it.
    pub ruled_out: Vec<Option<Refusal>>,
    pub leniency: Leniency,
    /// Whether the latest run let a misuse pass.
    pub was_lenient: bool,
}

impl Attempt<'_> {
    pub fn rule_out(&mut self, all: &[RuledOut]) {
        for RuledOut { request, refusal } in all {
            self.ruled_out[*request] = Some(refusal.clone());
        }
    }

    /// Each edit of the result has been checked by itself.
    pub fn run(&mut self, checker: &mut Checker) -> Rewrite {
        let mut progress = FileProgress {
            file: self.file,
            keeps_inner_edits: self.keeps_inner_edits,
            outcomes: Vec::new(),
            outermost: Vec::new(),
        };
        let mut wanted = Vec::new();
        for (index, refusal) in self.ruled_out.iter().enumerate() {
            progress
                .outcomes
                .push(Err(refusal.clone().unwrap_or(Refusal::Conflict)));
            if refusal.is_none() {
                wanted.push(index);
            }
        }
        let order = apart_or_nested(self.requests, wanted);
        let mut maker = ChangeMaker::new(self.file, checker, self.requests, &order);
        maker.leniency = self.leniency.clone();
        for &index in order.iter().rev() {
            let request = &self.requests[index];
            let inner = progress.take_changes_inside(request.found.span);
            match maker.change(index, &inner) {
                Ok(new) => progress.accept(request, new, &inner),
                Err(refusal) => progress.refuse(index, refusal, inner),
            }
        }
        self.was_lenient = maker.was_lenient;
        progress.finish()
    }
}

/// The results so far, while a file's matches are rewritten from the last to the first.
struct FileProgress<'a> {
    file: &'a OriginalFile<'a>,
    keeps_inner_edits: bool,
    outcomes: Vec<Result<Edit, Refusal>>,
    /// The changes that no other holds yet, in the reverse order of the file.
    outermost: Vec<Change>,
}

impl FileProgress<'_> {
    /// Removes the changes inside the next match, and returns them in the order of the file.
    fn take_changes_inside(&mut self, matched: Span) -> Vec<Change> {
        let is_after = |change: &Change| change.matched.start >= matched.end;
        let last_after = self.outermost.iter().rposition(is_after);
        let first_inside = last_after.map_or(0, |last| last + 1);
        self.outermost.drain(first_inside..).rev().collect()
    }

    fn accept(&mut self, request: &Request<'_>, new: NewChange, inner: &[Change]) {
        let NewChange { change, mut kept } = new;
        if request.edited.is_none() {
            kept.extend(request.captured());
        }
        for absorbed in inner {
            let outcome = &mut self.outcomes[absorbed.request];
            let is_kept = kept.iter().any(|span| span.contains(absorbed.matched));
            if !is_kept && !change.deletes() {
                *outcome = Err(Refusal::Conflict);
            }
            let drops_text = !self.keeps_inner_edits && absorbed.replacement.len() > LONG_EDIT;
            if drops_text && let Ok(edit) = outcome {
                edit.text = String::new();
            }
        }
        self.outcomes[change.request] = Ok(edit_of(self.file, &change));
        self.outermost.push(change);
    }

    /// The changes inside a match that is left alone still stand.
    fn refuse(&mut self, request: usize, refusal: Refusal, inner: Vec<Change>) {
        self.outcomes[request] = Err(refusal);
        self.outermost.extend(inner.into_iter().rev());
    }

    fn finish(mut self) -> Rewrite {
        let mut edits: Vec<Edit> = Vec::new();
        for change in self.outermost.iter().rev() {
            let free_from = edits.last().map_or(0, |last| last.span.end);
            if free_from > change.matched.start {
                self.outcomes[change.request] = Err(Refusal::Conflict);
                continue;
            }
            let mut edit = edit_of(self.file, change);
            // Two neighbours may both claim the space between them. The first one gets it.
            edit.span.start = edit.span.start.max(free_from);
            edits.push(edit);
        }
        edits.retain(|edit| edit.text != edit.span.of(self.file.text));
        Rewrite {
            outcomes: self.outcomes,
            edits,
            additions: Vec::new(),
        }
    }
}

fn edit_of(file: &OriginalFile<'_>, change: &Change) -> Edit {
    let line_end = file.lines.line_end_at(change.span.start);
    Edit {
        span: change.span,
        text: change.replacement.with_line_ends(line_end),
    }
}

/// The indices of the requests by their start, with outer matches first. A request that crosses an
/// earlier one, or repeats its span, is left out.
fn apart_or_nested(requests: &[Request<'_>], mut by_start: Vec<usize>) -> Vec<usize> {
    by_start.sort_by_key(|&index| {
        let span = requests[index].found.span;
        (span.start, Reverse(span.end))
    });
    let mut order = Vec::new();
    let mut enclosing: Vec<Span> = Vec::new();
    for index in by_start {
        let span = requests[index].found.span;
        let has_ended = |outer: &Span| outer.end <= span.start;
        while enclosing.last().is_some_and(has_ended) {
            enclosing.pop();
        }
        let holds_more = |outer: &Span| outer.contains(span) && *outer != span;
        if enclosing.last().is_none_or(holds_more) {
            enclosing.push(span);
            order.push(index);
        }
    }
    order
}
