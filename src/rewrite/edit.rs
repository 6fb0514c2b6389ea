//! The result of rewriting a file.

use super::refusal::Refusal;
use crate::source::Source;
use crate::tree::Span;

/// New text for a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// What becomes of one file's matches.
#[derive(Debug, Default)]
pub struct Rewrite {
    /// For each request, its edit or the reason why there is none. An edit includes those of the
    /// matches inside it.
    pub outcomes: Vec<Result<Edit, Refusal>>,
    /// The outermost edits and the additions, in order. They do not overlap.
    pub edits: Vec<Edit>,
    /// The edits that belong to no match: imports, and renamed variables in strings.
    pub additions: Vec<Edit>,
}

impl Rewrite {
    /// The indices of the requests whose edits change `text`, which is the file's.
    pub fn changing(&self, text: &str) -> impl Iterator<Item = usize> {
        let changes = move |edit: &Edit| edit.text != edit.span.of(text);
        let indices = 0..self.outcomes.len();
        indices.filter(move |&index| self.outcomes[index].as_ref().is_ok_and(changes))
    }

    /// The index of an edit in whose span an addition would lie.
    pub(super) fn edit_around(&self, addition: Span) -> Option<usize> {
        let next = self
            .edits
            .partition_point(|edit| edit.span.end <= addition.start);
        (self.edits.get(next)?.span.start < addition.end).then_some(next)
    }

    /// None of the additions may lie in an edit.
    pub(super) fn add(&mut self, additions: Vec<Edit>) {
        self.edits.extend(additions.iter().cloned());
        self.edits.sort_by_key(|edit| edit.span);
        self.additions = additions;
    }
}

/// The file's bytes with the edits made. Every other byte stays as it is.
pub fn apply(source: &Source, edits: &[Edit]) -> Vec<u8> {
    let stored = source.stored();
    let mut result = Vec::new();
    let mut copied = 0;
    for edit in edits {
        result.extend_from_slice(&stored[copied..source.stored_offset(edit.span.start)]);
        result.extend_from_slice(&source.encode(&edit.text).unwrap_or_default());
        copied = source.stored_offset(edit.span.end);
    }
    result.extend_from_slice(&stored[copied..]);
    result
}
