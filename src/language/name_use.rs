//! What one occurrence of a name does.

use crate::tree::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameUse {
    /// It declares a type, a module or the like, which is known in this part of the file.
    DeclaresItem(Span),
    /// It declares a variable or another value, which is known in these parts of the file.
    DeclaresValue(Vec<Span>),
    /// It stands for whatever has the name in its scope.
    Refers,
    /// No scope has a say in it, as with a field or a label.
    Other,
}
