//! Pairing the tokens that a pattern states with the same tokens in the template.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::splice::{Splice, SpliceContent};
use crate::rewrite::request::Request;
use crate::rewrite::text::{OriginalFile, holding};
use crate::tree::Span;

/// The parts of a match that move as a whole, with the comments and line breaks inside them.
pub struct KeptCode {
    /// The code of each capture, unless it is empty.
    pub captures: Vec<Option<Span>>,
    pub unsaid: Vec<Span>,
}

impl KeptCode {
    pub fn new(file: &OriginalFile<'_>, request: &Request<'_>, splices: &[Splice<'_>]) -> Self {
        let mut captures = Vec::new();
        for capture in &request.found.captures {
            captures.push(capture.span.map(|span| file.code_of(span)));
        }
        let mut unsaid = Vec::new();
        for splice in splices {
            if let SpliceContent::Unsaid(code) = &splice.content {
                unsaid.push(code.span);
            }
        }
        Self { captures, unsaid }
    }

    pub fn holds(&self, span: Span) -> bool {
        let mut kept = self.captures.iter().flatten().chain(&self.unsaid);
        kept.any(|kept| kept.contains(span))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TokenPair {
    pub in_match: Span,
    pub in_template: Span,
}

/// Pairs the match's own tokens with the template's, as a diff of the two does.
pub fn align(file: &OriginalFile<'_>, request: &Request<'_>, kept: &KeptCode) -> Vec<TokenPair> {
    let template = request.template;
    let mut in_match = file.tokens_in(request.found.span).to_vec();
    in_match.retain(|&token| !kept.holds(token));
    let holes: Vec<_> = template.slots.iter().map(|slot| slot.span).collect();
    let mut in_template = template.leaves.tokens.clone();
    in_template.retain(|&token| holding(&holes, token).is_none());

    let old = texts_of(&in_match, file.code);
    let new = texts_of(&in_template, &template.text);
    let mut pairs = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        if !matches!(step, DiffOp::Equal { .. }) {
            continue;
        }
        for (old_index, new_index) in step.old_range().zip(step.new_range()) {
            pairs.push(TokenPair {
                in_match: in_match[old_index],
                in_template: in_template[new_index],
            });
        }
    }
    pairs
}

fn texts_of<'t>(tokens: &[Span], text: &'t str) -> Vec<&'t str> {
    tokens.iter().map(|token| token.of(text)).collect()
}
