//! The text that is parsed for a snippet.

use crate::language::profile::{Context, Form};
use crate::pattern::holes::WrittenHole;
use crate::tree::Span;

/// A snippet inside its context, with a form for each hole.
#[derive(Debug, Default)]
pub struct Draft<'s> {
    /// What is parsed. A hole is a name here: `$X` is `_X`.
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
    pub written: WrittenHole<'s>,
    /// A hole without a form is a bare name.
    pub form: Option<&'static Form>,
    /// Where the hole and its form went.
    pub span: Span,
}

impl DraftHole<'_> {
    pub fn is_operator(&self) -> bool {
        self.form.is_some_and(Form::is_operator)
    }
}

/// A draft is no reading of its snippet.
#[derive(Clone, Copy, Debug)]
pub struct Misfit {
    /// The offset in the snippet at which it stops making sense.
    pub offset: u32,
}

impl<'s> Draft<'s> {
    /// `forms` has the form of each hole.
    pub fn new(
        snippet: &str,
        context: &Context,
        holes: &[WrittenHole<'s>],
        forms: impl Iterator<Item = Option<&'static Form>>,
    ) -> Self {
        let (before, after) = context.text.split_once('§').unwrap_or_default();
        let (completion, after) = split_completion(after);
        let mut draft = Self::default();
        draft.push(before);
        draft.snippet.start = draft.end();
        let mut copied = 0;
        for (&hole, form) in holes.iter().zip(forms) {
            draft.push(&snippet[copied..hole.span.start as usize]);
            draft.push_hole(snippet, hole, form);
            copied = hole.span.end as usize;
        }
        draft.push(&snippet[copied..]);
        draft.snippet.end = draft.end();
        draft.push(completion);
        draft.completed = draft.end();
        draft.push(after);
        draft
    }

    fn end(&self) -> u32 {
        self.code.len() as u32
    }

    fn push(&mut self, text: &str) {
        self.code.push_str(text);
        self.text.push_str(text);
    }

    fn push_hole(&mut self, snippet: &str, written: WrittenHole<'s>, form: Option<&'static Form>) {
        let around = form.and_then(|form| form.text.split_once('§'));
        let (mut opening, closing) = around.unwrap_or_default();
        let mut name = written.span.of(snippet);
        if let Some(operator) = form.filter(|form| form.is_operator()) {
            opening = &operator.text;
            name = "";
        }
        let start = self.end();
        self.push(opening);
        self.code.push_str(&name.replace('$', "_"));
        self.text.push_str(name);
        self.push(closing);
        let end = self.end();
        self.holes.push(DraftHole {
            written,
            form,
            span: Span { start, end },
        });
    }

    /// The offset in the snippet for one in the draft.
    pub fn in_snippet(&self, offset: u32) -> u32 {
        let offset = offset.clamp(self.snippet.start, self.snippet.end);
        let begun = self.holes.partition_point(|hole| hole.span.start <= offset);
        let Some(hole) = self.holes[..begun].last() else {
            return offset - self.snippet.start;
        };
        if offset < hole.span.end {
            hole.written.span.start
        } else {
            hole.written.span.end + (offset - hole.span.end)
        }
    }

    pub fn span_in_snippet(&self, span: Span) -> Span {
        Span {
            start: self.in_snippet(span.start),
            end: self.in_snippet(span.end),
        }
    }

    /// `offset` is one in the draft.
    pub fn misfit_at(&self, offset: u32) -> Misfit {
        Misfit {
            offset: self.in_snippet(offset),
        }
    }
}

/// Splits what follows the snippet in a context into the completion in `«»` and the rest.
fn split_completion(after_snippet: &str) -> (&str, &str) {
    let opened = after_snippet.strip_prefix('«');
    let parts = opened.and_then(|rest| rest.split_once('»'));
    parts.unwrap_or(("", after_snippet))
}
