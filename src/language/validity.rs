//! Nodes that the parser accepts and a compiler does not.

use super::concrete::Node;
use super::role::Role;

impl Node<'_> {
    /// The first node at or below this one that is misread.
    pub fn misread(self, code: &str) -> Option<Self> {
        self.subtree().find(|node| node.is_misread(code))
    }

    /// Whether the node parsed, but is not the language. Most often it is a keyword that the parser
    /// took for a name because no keyword fitted.
    pub fn is_misread(self, code: &str) -> bool {
        self.is_keyword_as_name(code) || self.language().dialect().is_impossible(self)
    }

    /// Why the dialect refuses this node in rewritten code.
    pub fn fault(self, code: &str) -> Option<&'static str> {
        self.language().dialect().fault_of(self, code)
    }

    fn is_keyword_as_name(self, code: &str) -> bool {
        let profile = &self.language().profile().pattern;
        if !self.is_leaf() || !profile.identifiers.select(self) {
            return false;
        }
        let is_reserved = profile.reserved.iter().any(|word| word == self.text(code));
        let takes_any_word =
            |parent: Self| parent.is_token_tree() || parent.has_role(Role::TakesAnyWord);
        is_reserved && !self.parent().is_some_and(takes_any_word)
    }
}
