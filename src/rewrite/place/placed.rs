//! A replacement in its place.

use crate::rewrite::compose::Composed;
use crate::rewrite::template::TemplateShape;
use crate::tree::Span;

pub struct Placed {
    /// What it replaces.
    pub span: Span,
    pub composed: Composed,
    /// The length of the text before any terminator that the template left unsaid.
    pub length_without_terminator: usize,
    pub shape: TemplateShape,
    /// Whether the match was a name, which need not be replaced by a node: `x.old()` to `x.a.b()`.
    pub replaces_name: bool,
    /// Whether it has several lines, and is a part of a statement that a line break would end.
    pub line_break_would_end_it: bool,
}
