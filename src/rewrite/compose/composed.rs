//! A replacement as the template gives it, before terminators and brackets.

use std::ops::Range;

use crate::rewrite::text::NewCode;
use crate::tree::Span;

#[derive(Debug, Default)]
pub struct Composed {
    pub fragment: NewCode,
    pub operands: Vec<Operand>,
    /// The spans of the original whose code it holds.
    pub kept: Vec<Span>,
}

/// Code that must be one node in the result, and can be put in brackets to make it one.
#[derive(Clone, Debug)]
pub struct Operand {
    pub range: Range<usize>,
    /// Whether it would mean something else directly before arguments.
    pub is_uncallable: bool,
    /// The kind that it must keep, if the same text is another kind of node in another place.
    pub required_kind: Option<&'static str>,
}

impl Composed {
    pub fn prepend(&mut self, code: &str) {
        self.fragment.insert(0, code);
        for operand in &mut self.operands {
            operand.range.start += code.len();
            operand.range.end += code.len();
        }
    }
}
