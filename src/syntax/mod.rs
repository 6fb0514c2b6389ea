//! From source text to the linear tree, by way of tree-sitter and the profiles in `grammars/`.
//! This module knows nothing of patterns or rules.

pub mod arena;
mod macros;
pub mod normalise;
mod parser;
mod reparse;
pub mod strings;
mod timeout;

use std::sync::Arc;

pub use parser::{NoTree, Parser};
pub use reparse::Reparser;

use crate::language::{Concrete, Language, Node, NodeId};
use crate::tree::{Alphabet, LinearTree, Position, Sort, Span};

/// One text's trees. Its memory is reused from one text to the next.
#[derive(Debug)]
pub struct Syntax {
    pub concrete: Concrete,
    pub tree: LinearTree,
    pub alphabet: Alphabet,
    /// By position, the concrete node that a node was made from.
    origins: Vec<NodeId>,
    /// The macro calls whose arguments nobody asked to have parsed, in order.
    pub unparsed_macros: Vec<Span>,
    /// Whether macro calls nest deeper than the limit.
    pub macros_too_deep: bool,
}

impl Syntax {
    /// `labels` must be the language's alphabet, or have grown out of it.
    pub fn new(language: Language, labels: Arc<Alphabet>) -> Self {
        Self::with_alphabet(language, Alphabet::extending(labels))
    }

    pub fn with_alphabet(language: Language, alphabet: Alphabet) -> Self {
        Self {
            concrete: Concrete::new(language),
            tree: LinearTree::default(),
            alphabet,
            origins: Vec::new(),
            unparsed_macros: Vec::new(),
            macros_too_deep: false,
        }
    }

    pub fn language(&self) -> Language {
        self.concrete.language()
    }

    pub fn origin(&self, node: Position) -> Node<'_> {
        self.concrete.node(self.origins[node.index()])
    }

    /// The label of an inner node. A leaf has none, even if it is a variable called `block`.
    pub fn name(&self, node: Position) -> &str {
        if self.tree.label(node).sort() == Sort::Kind {
            self.text(node)
        } else {
            ""
        }
    }

    /// A node's label as text.
    pub fn text(&self, node: Position) -> &str {
        self.alphabet.text(self.tree.label(node))
    }
}
