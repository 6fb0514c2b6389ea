//! A replacement in its place.

use std::ops::Range;

use crate::rewrite::compose::{Composed, Grouping};
use crate::rewrite::template::TemplateShape;
use crate::tree::Span;

pub struct Placed {
    /// What it replaces.
    pub span: Span,
    pub composed: Composed,
    /// The length of the text before any terminator that the template left unsaid.
    pub length_without_terminator: usize,
    pub shape: TemplateShape,
    /// The brackets that could stand around the whole.
    pub grouping: Grouping,
    /// Whether the match was a name, which need not be replaced by a node: `x.old()` to `x.a.b()`.
    pub replaces_name: bool,
    /// The kind that the replacement must have, if its place means something else with any other.
    pub required_kind: Option<&'static str>,
}

impl Placed {
    /// What brackets around the whole would hold. A terminator that was added to an expression stays
    /// outside them.
    pub fn whole_range(&self) -> Range<usize> {
        if self.grouping == Grouping::Braces || self.shape == TemplateShape::Run {
            0..self.composed.fragment.len()
        } else {
            0..self.length_without_terminator
        }
    }
}
