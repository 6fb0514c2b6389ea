//! The places for code that a snippet leaves unsaid.

use crate::tree::Span;

/// A place where a match may have code that the snippet does not mention.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The label of the node that has the place.
    pub owner: String,
    pub takes: PartContent,
    /// The node in the snippet that has the place, or that the owner would wrap.
    pub node: Span,
    /// Where in the snippet such code would be written.
    pub offset: u32,
    /// If the snippet states a list in any order that such code would join, the list's members.
    pub members: Vec<Span>,
    /// Why the code is free, if it is so only in a loose reading.
    pub freedom: Option<Freedom>,
}

/// A way in which a loose match goes beyond its snippet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    /// Another member of a set. The verb says what the set's owner does with it.
    Member(&'static str),
    Order,
    Qualifier,
    Depth,
    /// A body with braces that the snippet lacks, or the other way round.
    Braces,
    /// The brackets of an array type stand after the declared name.
    LateDimensions,
    /// Destructuring for an expression, or the other way round.
    Destructuring,
    /// A name that a wildcard may or may not import.
    Wildcard,
    Detail,
}

/// The code that a [`Part`] is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PartContent {
    /// Code that begins with this label. The label is empty if the code may begin with any node.
    Labelled(String),
    /// A body that no layout names.
    Body,
    /// The spelling that an import gives to the qualified name at the part's `node`.
    Spelling,
    /// The same for a qualified name that ends in a hole.
    MemberSpelling,
    /// Other members of a set. They mean the same only after the same header.
    Members {
        separator: &'static str,
        header: String,
    },
    /// A qualifier before this name.
    Qualifier(String),
    /// Code that no template can take over.
    Immovable,
}

impl PartContent {
    pub fn label(&self) -> Option<&str> {
        match self {
            Self::Labelled(label) => Some(label),
            _ => None,
        }
    }

    /// Whether an import gives the code its meaning.
    pub fn is_imported(&self) -> bool {
        matches!(self, Self::Spelling | Self::MemberSpelling)
    }
}
