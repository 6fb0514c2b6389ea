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
    /// The outermost edits, in order. They do not overlap.
    pub edits: Vec<Edit>,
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
