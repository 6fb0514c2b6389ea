//! Recognising a finding after its code has moved or been formatted. Baselines store fingerprints,
//! so any change to the hash makes every accepted finding new again.

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3Default;

use super::violation::Violation;
use crate::language::{Concrete, Literal, Node};
use crate::tree::Span;

/// What tells a finding from the others in its file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fingerprint {
    pub rule: String,
    /// The hash of the finding's tokens.
    #[serde(rename = "fingerprint")]
    pub code: String,
    /// The name of the declaration around the finding. It only decides which of several equal
    /// findings is the new one.
    #[serde(default)]
    pub scope: String,
}

impl Fingerprint {
    pub fn of(violation: &Violation<'_>, concrete: &Concrete, code: &str) -> Self {
        let span = violation.found.span;
        let around = concrete.around(span);
        let innermost = around.last().copied().unwrap_or(concrete.root());
        let first = if innermost.span() == span {
            Some(innermost)
        } else {
            first_node_in(span, concrete)
        };
        let hash = hash_tokens(first, span, code);
        Self {
            rule: violation.rule.id.clone(),
            code: format!("{hash:016x}"),
            scope: declaration_name(&around, span, code).to_owned(),
        }
    }
}

/// The outermost node that begins a span and lies within it.
fn first_node_in(span: Span, concrete: &Concrete) -> Option<Node<'_>> {
    let first_byte = Span {
        start: span.start,
        end: span.start + 1,
    };
    let mut around = concrete.around(first_byte).into_iter();
    around.find(|node| span.contains(node.span()))
}

/// Hashes the tokens of `first` and of its later siblings in `span`. Formatters add and remove
/// separators and parentheses, and change quotes and white space, so none of those count.
fn hash_tokens(first: Option<Node<'_>>, span: Span, code: &str) -> u64 {
    let mut hasher = Xxh3Default::new();
    let siblings = std::iter::successors(first, |node| node.next_sibling());
    let nodes = siblings.take_while(|node| node.span().start < span.end);
    let mut tokens = nodes.flat_map(Node::tokens).peekable();
    // A comment, or a part of a string, has no tokens.
    if tokens.peek().is_none() {
        hash_words(span.of(code), &mut hasher);
    }
    for token in tokens {
        let mut text = token.text(code);
        if token.is_string() {
            text = without_quotes(token, text);
        } else if matches!(text, "," | ";" | "(" | ")") {
            continue;
        }
        hash_words(text, &mut hasher);
        hasher.update(b"\0");
    }
    hasher.digest()
}

fn hash_words(text: &str, hasher: &mut Xxh3Default) {
    for word in text.split_whitespace() {
        hasher.update(word.as_bytes());
    }
}

fn without_quotes<'t>(string: Node<'_>, text: &'t str) -> &'t str {
    let literal = Literal::read(text, string.language().lexicon());
    let inside = literal.opening.len()..text.len() - literal.closing().len();
    text.get(inside).unwrap_or(text)
}

/// The name of the innermost declaration among the nodes `around` a finding.
fn declaration_name<'t>(around: &[Node<'_>], span: Span, code: &'t str) -> &'t str {
    for node in around.iter().rev() {
        if node.span() != span
            && node.child("body").is_some()
            && let Some(name) = node.child("name")
        {
            return name.text(code);
        }
    }
    ""
}
