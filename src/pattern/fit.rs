//! Making a snippet parse in one context.
//!
//! A hole is parsed as a name, `$X` as `_X`. Where a name cannot stand, as among a class's members,
//! it takes one of the profile's forms instead. The place of the first error says which hole needs
//! one, so the search tries few of the combinations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::holes::{Mark, is_word_character};
use super::placement::{self, Placement};
use crate::language::profile::{Context, Form};
use crate::syntax::{Parser, Syntax};
use crate::tree::Span;

/// A snippet inside its context, with a form for each hole.
#[derive(Debug, Default)]
pub struct Draft<'s> {
    /// What is parsed.
    pub code: String,
    /// The same with the dollar signs left in, for the text of strings.
    pub text: String,
    /// Where the snippet went.
    pub snippet: Span,
    /// The end of the text that completes the snippet.
    pub completed: u32,
    pub holes: Vec<DraftHole<'s>>,
}

#[derive(Clone, Copy, Debug)]
pub struct DraftHole<'s> {
    pub mark: Mark<'s>,
    pub form: Option<&'static Form>,
    /// Where the hole and its form went.
    pub span: Span,
}

impl<'s> Draft<'s> {
    fn new(
        snippet: &str,
        context: &Context,
        holes: impl Iterator<Item = (Mark<'s>, Option<&'static Form>)>,
    ) -> Self {
        let (before, after) = context.text.split_once('§').unwrap_or_default();
        let (completion, after) = after
            .strip_prefix('«')
            .and_then(|rest| rest.split_once('»'))
            .unwrap_or(("", after));
        let mut draft = Self::default();
        let start = draft.push(before);
        let mut copied = 0;
        for (mark, form) in holes {
            let (opening, closing) = form
                .and_then(|form| form.text.split_once('§'))
                .unwrap_or_default();
            let start = draft.push(&snippet[copied..mark.span.start as usize]);
            draft.push(opening);
            draft
                .code
                .push_str(&mark.span.of(snippet).replace('$', "_"));
            draft.text.push_str(mark.span.of(snippet));
            let end = draft.push(closing);
            draft.holes.push(DraftHole {
                mark,
                form,
                span: Span { start, end },
            });
            copied = mark.span.end as usize;
        }
        draft.snippet = Span {
            start,
            end: draft.push(&snippet[copied..]),
        };
        draft.completed = draft.push(completion);
        draft.push(after);
        draft
    }

    fn push(&mut self, text: &str) -> u32 {
        self.code.push_str(text);
        self.text.push_str(text);
        self.code.len() as u32
    }

    /// The offset in the snippet for one in the draft.
    pub fn in_snippet(&self, offset: u32) -> u32 {
        let offset = offset.clamp(self.snippet.start, self.snippet.end);
        match self.holes[..self.holes.partition_point(|hole| hole.span.start <= offset)].last() {
            Some(hole) if offset < hole.span.end => hole.mark.span.start,
            Some(hole) => hole.mark.span.end + (offset - hole.span.end),
            None => offset - self.snippet.start,
        }
    }

    pub fn span_in_snippet(&self, span: Span) -> Span {
        Span {
            start: self.in_snippet(span.start),
            end: self.in_snippet(span.end),
        }
    }
}

/// A draft that parses. The `Syntax` that was lent to the search holds its trees.
pub struct Fit<'s> {
    pub draft: Draft<'s>,
    pub placement: Placement,
}

pub struct Fitter<'a, 's> {
    pub snippet: &'s str,
    pub marks: &'a [Mark<'s>],
    pub context: &'static Context,
    /// Whether a hole may be more than a bare name.
    pub uses_forms: bool,
    /// Whether the place of an error matters, which is slow to find.
    pub finds_errors: bool,
    pub parser: &'a mut Parser,
    pub syntax: &'a mut Syntax,
}

/// For each hole, an index into its forms.
type Assignment = Vec<usize>;

impl<'s> Fitter<'_, 's> {
    /// The best fit, or the furthest offset in the snippet that made sense.
    pub fn fit(&mut self) -> Result<Fit<'s>, u32> {
        let forms: Vec<_> = self.marks.iter().map(|mark| self.forms_for(mark)).collect();
        let mut seen = FxHashSet::default();
        // Assignments to try, first those that mend the furthest error.
        let mut queue = BinaryHeap::from([(0, Reverse(0), vec![0; forms.len()])]);
        let (mut doubtful, mut furthest) = (None, 0);
        for _ in 0..64 + 24 * forms.len() {
            let Some((mended, _, assignment)) = queue.pop() else {
                break;
            };
            let error = match self.attempt(&assignment, &forms) {
                Ok(fit) => {
                    let Some(offset) = fit.placement.doubtful_hole else {
                        return Ok(fit);
                    };
                    doubtful.get_or_insert_with(|| assignment.clone());
                    offset
                }
                Err(offset) => offset,
            };
            furthest = furthest.max(error);
            if error >= mended {
                for other in self.alternatives(&assignment, error, &forms) {
                    if seen.insert(other.clone()) {
                        queue.push((error, Reverse(seen.len()), other));
                    }
                }
            }
        }
        doubtful.map_or(Err(furthest), |assignment| {
            self.attempt(&assignment, &forms)
        })
    }

    fn attempt(
        &mut self,
        assignment: &[usize],
        forms: &[Vec<Option<&'static Form>>],
    ) -> Result<Fit<'s>, u32> {
        let holes = self
            .marks
            .iter()
            .zip(assignment)
            .zip(forms)
            .map(|((&mark, &chosen), forms)| (mark, forms[chosen]));
        let draft = Draft::new(self.snippet, self.context, holes);
        self.parser
            .parse_snippet(&draft.code, self.syntax, self.finds_errors)
            .map_err(|offset| draft.in_snippet(offset as u32))?;
        if let Some(misread) = self.syntax.concrete.root().misread(&draft.code) {
            return Err(draft.in_snippet(misread.span().start));
        }
        self.parser
            .normalise(&draft.code, &draft.text, self.syntax, &mut |_| true);
        let placement = placement::place(&draft, self.context, self.syntax)
            .map_err(|offset| draft.in_snippet(offset))?;
        Ok(Fit { draft, placement })
    }

    /// The assignments that give another form to one of the holes just before an error.
    fn alternatives(
        &self,
        assignment: &[usize],
        error: u32,
        forms: &[Vec<Option<&'static Form>>],
    ) -> Vec<Assignment> {
        const SUSPECTS: usize = 3;
        let before = self.marks.partition_point(|mark| mark.span.start <= error);
        let is_suspect = |&hole: &usize| {
            forms[hole].len() > 1
                && !leaves_brackets(
                    Span {
                        start: self.marks[hole].span.end,
                        end: error,
                    }
                    .of(self.snippet),
                )
        };
        let suspects = (0..before)
            .rev()
            .take(4 * SUSPECTS)
            .filter(is_suspect)
            .take(SUSPECTS);
        let with_form = |hole: usize, form: usize| {
            let mut other = assignment.to_vec();
            other[hole..].fill(0);
            other[hole] = form;
            other
        };
        let mut changes: Vec<_> = suspects
            .flat_map(|hole| {
                (assignment[hole] + 1..forms[hole].len()).map(move |form| (hole, form))
            })
            .collect();
        // The profile lists the likeliest forms first.
        changes.sort_by_key(|&(_, form)| form);
        changes
            .into_iter()
            .map(|(hole, form)| with_form(hole, form))
            .collect()
    }

    /// The forms that its neighbours allow a hole, with the bare name first.
    fn forms_for(&self, mark: &Mark<'_>) -> Vec<Option<&'static Form>> {
        let (before, after) = (
            &self.snippet[..mark.span.start as usize],
            &self.snippet[mark.span.end as usize..],
        );
        let next = after.trim_start_matches([' ', '\t']);
        let begins_word = next.starts_with(|c| is_word_character(c) || c == '@' || c == '$');
        let mut forms = vec![None];
        if !self.uses_forms || !mark.is_many && next.starts_with(['.', '?', '=', '+', '^', '!']) {
            return forms;
        }
        // A comment between the hole and its neighbour says nothing of what may stand here.
        let comments = self.syntax.language().lexicon();
        let line_before = before.trim_end().rsplit('\n').next().unwrap_or_default();
        let previous = before.trim_end().chars().next_back().filter(|_| {
            !comments
                .comment_marks()
                .any(|comment| line_before.contains(comment))
        });
        let follows_hole = self
            .marks
            .iter()
            .any(|other| other.span.end as usize == before.trim_end().len());
        let may_follow = |form: &&Form| {
            follows_hole
                || form
                    .after
                    .as_ref()
                    .is_none_or(|allowed| previous.is_none_or(|c| allowed.contains(c)))
        };
        forms.extend(
            self.syntax
                .language()
                .profile()
                .pattern
                .forms
                .iter()
                .filter(may_follow)
                .map(Some),
        );
        if before.trim().is_empty() && begins_word {
            forms[1..].sort_by_key(|form| form.is_some_and(|form| !form.modifier));
        }
        forms
    }
}

/// Whether the text closes a bracket that was open before it, and goes on. The parser then got
/// past the whole list, so a hole in it is not at fault.
fn leaves_brackets(text: &str) -> bool {
    let mut depth = 0;
    !text.contains(['"', '\'', '/', '#'])
        && text.bytes().any(|byte| {
            depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
            depth < 0
        })
}
