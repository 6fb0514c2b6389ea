//! One text's two trees.

use std::sync::Arc;

use crate::language::{Concrete, Language, Node, NodeId};
use crate::tree::{Alphabet, LinearTree, Position, Sort, Span};

/// Its memory is reused from one text to the next.
#[derive(Debug)]
pub struct Syntax {
    pub concrete: Concrete,
    pub tree: LinearTree,
    pub alphabet: Alphabet,
    /// By position, the concrete node that a node was made from.
    pub(super) origins: Vec<NodeId>,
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
            concrete: language.empty_tree(),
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

    /// The concrete node that a node of the linear tree was made from.
    pub fn origin(&self, node: Position) -> Node<'_> {
        self.concrete.node(self.origins[node.index()])
    }

    /// The label of an inner node. That of a leaf is empty, even for a variable called `block`.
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

    /// Forgets all that was made from the file's concrete tree.
    pub(super) fn clear_linear(&mut self) {
        self.concrete.drop_grafts();
        self.tree.clear();
        self.origins.clear();
        self.unparsed_macros.clear();
        self.macros_too_deep = false;
    }
}
