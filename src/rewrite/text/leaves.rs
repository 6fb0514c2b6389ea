//! Where a text's tokens, comments and strings are.

use crate::language::Concrete;
use crate::tree::Span;

/// The leaves of a text, with strings whole. Each list is in order.
#[derive(Debug, Default)]
pub struct Leaves {
    pub tokens: Vec<Span>,
    pub comments: Vec<Span>,
    /// Those of the tokens that are strings.
    pub strings: Vec<Span>,
}

impl Leaves {
    pub fn of(concrete: &Concrete, code: &str) -> Self {
        let mut leaves = Self::default();
        for token in concrete.root().tokens() {
            leaves.tokens.push(token.span());
            if token.is_string() {
                leaves.strings.push(token.span());
            }
        }
        let continuation = concrete.language().profile().rewrite.line_continuation;
        for trivia in concrete.root().subtree().filter(|node| node.is_trivia()) {
            let text = trivia.text(code);
            if continuation.is_some_and(|mark| text.starts_with(mark)) {
                continue;
            }
            // Some parsers count the end of its line as a part of a comment.
            let start = trivia.span().start;
            let end = start + text.trim_end().len() as u32;
            leaves.comments.push(Span { start, end });
        }
        leaves
    }
}

/// The spans that lie within `outer`. `spans` must be in order.
pub fn within(spans: &[Span], outer: Span) -> &[Span] {
    let later = &spans[spans.partition_point(|span| span.start < outer.start)..];
    &later[..later.partition_point(|span| span.end <= outer.end)]
}

/// The span that holds `inner`. `spans` must be in order.
pub fn holding(spans: &[Span], inner: Span) -> Option<Span> {
    let candidate = *spans.get(spans.partition_point(|span| span.end < inner.end))?;
    candidate.contains(inner).then_some(candidate)
}
