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
}

impl PartContent {
    pub fn label(&self) -> Option<&str> {
        match self {
            Self::Labelled(label) => Some(label),
            Self::Body | Self::Spelling => None,
        }
    }
}
