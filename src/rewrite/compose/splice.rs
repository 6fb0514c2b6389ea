//! What is put into a template.

use crate::tree::Span;

/// Something that takes the place of a range of the template.
#[derive(Clone, Debug)]
pub struct Splice<'a> {
    pub range: Span,
    pub content: SpliceContent<'a>,
}

#[derive(Clone, Debug)]
pub enum SpliceContent<'a> {
    /// The value of the slot with this index.
    Hole(usize),
    Unsaid(UnsaidCode<'a>),
    /// White space and comments of the original.
    Gap(Span),
    /// The way in which the file spells a name of the template.
    Spelling(&'a str),
}

/// Code of the match that the pattern left unsaid.
#[derive(Clone, Debug)]
pub struct UnsaidCode<'a> {
    pub span: Span,
    /// The indentation at which it stood.
    pub indentation: &'a str,
    /// Where the template's node begins to which it now belongs.
    pub owner_start: u32,
    pub side: UnsaidSide,
}

/// Where unsaid code stands, as seen from the template's code next to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnsaidSide {
    /// It stands before that code, and brings the space after itself.
    Leading,
    /// It stands after that code, and brings the space before itself.
    Trailing,
    /// It has its separators already, and gets no space.
    Separated,
}
