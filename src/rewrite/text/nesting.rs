//! Following the depth of brackets through tokens, words or characters.

use crate::tree::Span;

pub const OPENERS: [char; 3] = ['(', '[', '{'];
pub const CLOSERS: [char; 3] = [')', ']', '}'];

/// The brackets that count.
#[derive(Clone, Copy)]
pub struct BracketKinds {
    openers: &'static [char],
    closers: &'static [char],
}

impl BracketKinds {
    pub const ALL: Self = Self {
        openers: &OPENERS,
        closers: &CLOSERS,
    };
    pub const ROUND: Self = Self {
        openers: &['('],
        closers: &[')'],
    };

    pub fn is_opener(self, token: &str) -> bool {
        token.strip_prefix(self.openers) == Some("")
    }

    fn is_closer(self, token: &str) -> bool {
        token.strip_prefix(self.closers) == Some("")
    }
}

/// Counts how many brackets a walk has entered and not left.
pub struct BracketDepth {
    /// In a backward walk, the openers and the closers have changed places.
    kinds: BracketKinds,
    depth: i32,
}

impl BracketDepth {
    pub fn forward(kinds: BracketKinds) -> Self {
        Self { kinds, depth: 0 }
    }

    pub fn backward(kinds: BracketKinds) -> Self {
        Self::forward(BracketKinds {
            openers: kinds.closers,
            closers: kinds.openers,
        })
    }

    /// Passes the next token, and returns the depth beyond it. The depth is negative once the walk
    /// has left the brackets in which it began.
    pub fn pass(&mut self, token: &str) -> i32 {
        if self.kinds.is_opener(token) {
            self.depth += 1;
        } else if self.kinds.is_closer(token) {
            self.depth -= 1;
        }
        self.depth
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BracketPair {
    pub opener: Span,
    pub closer: Span,
}

/// The innermost pair of brackets among `tokens` that is around `inner`.
pub fn brackets_around(tokens: &[Span], text: &str, inner: Span) -> Option<BracketPair> {
    let before = &tokens[..tokens.partition_point(|token| token.end <= inner.start)];
    let mut depth = BracketDepth::backward(BracketKinds::ALL);
    let opener = *before
        .iter()
        .rfind(|token| depth.pass(token.of(text)) < 0)?;

    let after = &tokens[tokens.partition_point(|token| token.start < inner.end)..];
    let mut depth = BracketDepth::forward(BracketKinds::ALL);
    let closer = *after.iter().find(|token| depth.pass(token.of(text)) < 0)?;
    Some(BracketPair { opener, closer })
}
