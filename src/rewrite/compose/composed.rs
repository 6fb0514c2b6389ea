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
    /// The documentation before the match, if it has moved into the replacement.
    pub moved_comments: Option<Span>,
}

/// Code that must stay whole in the result.
#[derive(Clone, Debug)]
pub struct Operand {
    pub range: Range<usize>,
    pub shape: OperandShape,
    pub grouping: Grouping,
    /// Whether it would mean something else directly before arguments.
    pub is_uncallable: bool,
    /// The kind that it must keep, if the same text is another kind of node in another place.
    pub required_kind: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandShape {
    Node,
    Siblings,
    /// A name that must not become a catch-all in the pattern of a case.
    Value,
}

/// The brackets that make one node of some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Parentheses,
    Braces,
    /// Brackets would make something else of it, such as a tuple.
    Impossible,
}

impl Operand {
    /// An operand that parentheses can hold, and about which nothing else is known.
    pub fn expression(range: Range<usize>) -> Self {
        Self {
            range,
            shape: OperandShape::Node,
            grouping: Grouping::Parentheses,
            is_uncallable: false,
            required_kind: None,
        }
    }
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
