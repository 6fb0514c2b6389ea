//! The change of one match, and the file's text with such changes made.

use super::new_code::NewCode;
use super::original::OriginalFile;
use crate::tree::Span;

/// The edit of one match, in a form that can still move into the replacement of an outer match.
#[derive(Clone, Debug)]
pub struct Change {
    /// The index of its request.
    pub request: usize,
    pub matched: Span,
    /// What is replaced. It may hold a separator or white space besides the match.
    pub span: Span,
    pub replacement: NewCode,
    /// The replacement without the brackets that only its present place needs.
    pub bare: Option<NewCode>,
    /// Whether its root has the same precedence as that of every other change for which this is
    /// true. With several templates, or one that is only a hole, a root could be anything.
    pub binds_like_the_others: bool,
    /// Whether its root is another kind of node in another place.
    pub is_lookalike: bool,
}

impl Change {
    pub fn deletes(&self) -> bool {
        self.replacement.is_empty()
    }
}

/// The text of `span`, with those changes made whose matches lie in it. `changes` must be in order.
pub fn render(file: &OriginalFile<'_>, span: Span, changes: &[Change]) -> NewCode {
    let mut fragment = NewCode::default();
    let mut copied = span.start;
    let first = changes.partition_point(|change| change.matched.start < span.start);
    for change in &changes[first..] {
        if change.matched.end > span.end {
            break;
        }
        let unchanged = Span {
            start: copied,
            end: change.span.start.max(copied),
        };
        copy(file, unchanged, &mut fragment);
        match &change.bare {
            Some(bare) if change.matched == span => fragment.append(bare),
            _ => fragment.append(&change.replacement),
        }
        copied = change.span.end.clamp(copied, span.end);
    }
    let rest = Span {
        start: copied,
        end: span.end,
    };
    copy(file, rest, &mut fragment);
    fragment
}

/// Adds the text of `span` to a fragment, with the parts that are in strings marked as fixed.
fn copy(file: &OriginalFile<'_>, span: Span, into: &mut NewCode) {
    let text_between = |start, end| Span { start, end }.of(file.text);
    let strings = &file.leaves.strings;
    let first = strings.partition_point(|string| string.end <= span.start);
    let mut copied = span.start;
    for string in &strings[first..] {
        if string.start >= span.end {
            break;
        }
        let start = string.start.max(copied);
        let end = string.end.min(span.end);
        into.push(text_between(copied, start));
        into.push_fixed(text_between(start, end));
        copied = end;
    }
    into.push(text_between(copied, span.end));
}
