//! What one occurrence of a name does.

use crate::tree::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameUse {
    /// It declares a type, a module or the like, which is known in this part of the file.
    DeclaresItem(Span),
    /// It declares a variable or another value, which is known in these parts of the file.
    DeclaresValue(Vec<Span>),
    /// It says that in the part `inner` the name is that of the `whole` file, and may declare it there.
    DeclaresGlobal { inner: Span, whole: Span },
    /// It stands for whatever has the name in its scope.
    Refers,
    /// No scope has a say in it, as with a field or a label.
    Other,
}

impl NameUse {
    pub fn is_declaration(&self) -> bool {
        matches!(self, Self::DeclaresItem(_) | Self::DeclaresValue(_))
    }
}

/// Names of different namespaces do not hide one another, as a method and a variable may not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Values,
    Types,
    /// The name may be either of those.
    ValuesAndTypes,
    /// Methods or macros, where they are apart from both.
    Callables,
}

impl Namespace {
    pub const PLAIN: [Self; 3] = [Self::Values, Self::Types, Self::Callables];

    pub fn includes(self, plain: Self) -> bool {
        self == plain || (self == Self::ValuesAndTypes && plain != Self::Callables)
    }
}
