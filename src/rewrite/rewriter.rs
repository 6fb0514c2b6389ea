//! Rewriting all the matches of one file, the inner ones first.

use std::cmp::Reverse;

use super::change_maker::{ChangeMaker, NewChange};
use super::check::Checker;
use super::edit::{Edit, Rewrite};
use super::refusal::Refusal;
use super::request::Request;
use super::text::{Change, OriginalFile};
use crate::language::{Concrete, Language};
use crate::source::Source;
use crate::tree::Span;

/// The size in bytes above which an edit inside another counts as long.
const LONG_EDIT: usize = 8 << 10;

/// One thread's parsers for checking results.
#[derive(Default)]
pub struct Rewriter {
    checkers: Vec<Checker>,
    /// Whether long edits inside others keep their own text, which takes quadratic memory.
    pub keeps_inner_edits: bool,
}

impl Rewriter {
    /// `concrete` is the whole tree of `source`, with fields.
    pub fn rewrite(
        &mut self,
        source: &Source,
        concrete: &Concrete,
        requests: &[Request<'_>],
    ) -> Rewrite {
        let code = source.code();
        let file = OriginalFile::new(source, &code, concrete);
        let mut progress = FileProgress {
            file: &file,
            keeps_inner_edits: self.keeps_inner_edits,
            outcomes: vec![Err(Refusal::Conflict); requests.len()],
            outermost: Vec::new(),
        };
        let checker = self.checker_for(concrete.language());
        let order = apart_or_nested(requests);
        let mut maker = ChangeMaker::new(&file, checker, requests, &order);
        for &index in order.iter().rev() {
            let request = &requests[index];
            let inner = progress.take_changes_inside(request.found.span);
            match maker.change(index, &inner) {
                Ok(new) => progress.accept(request, new, &inner),
                Err(refusal) => progress.refuse(index, refusal, inner),
            }
        }
        let mut rewrite = progress.finish();
        if breaks_file(checker, &file, &rewrite.edits) {
            refuse_all(&mut rewrite);
        }
        rewrite
    }

    fn checker_for(&mut self, language: Language) -> &mut Checker {
        let is_for_language = |checker: &Checker| checker.language() == language;
        let known = self.checkers.iter().position(is_for_language);
        let index = known.unwrap_or(self.checkers.len());
        if known.is_none() {
            self.checkers.push(Checker::new(language));
        }
        &mut self.checkers[index]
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
        kept.extend(request.captured());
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

/// Whether the edits together add a syntax error, though each was checked by itself.
fn breaks_file(checker: &mut Checker, file: &OriginalFile<'_>, edits: &[Edit]) -> bool {
    if edits.is_empty() {
        return false;
    }
    let mut result = String::new();
    let mut copied = 0;
    for edit in edits {
        result.push_str(&file.text[copied..edit.span.start as usize]);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    result.push_str(&file.text[copied..]);
    let faults = checker.faults(&[&Source::from_text(result).code()]);
    faults > 0 && faults > checker.faults(&[file.code])
}

fn refuse_all(rewrite: &mut Rewrite) {
    rewrite.edits.clear();
    for outcome in &mut rewrite.outcomes {
        if outcome.is_ok() {
            *outcome = Err(Refusal::BreaksFile);
        }
    }
}

/// The indices of the requests by their start, with outer matches first. A request that crosses an
/// earlier one, or repeats its span, is left out.
fn apart_or_nested(requests: &[Request<'_>]) -> Vec<usize> {
    let mut by_start: Vec<_> = (0..requests.len()).collect();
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
