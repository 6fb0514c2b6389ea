//! What the place of a name says about it.

use super::node::Node;

impl Node<'_> {
    pub fn is_identifier(self) -> bool {
        self.language().profile().pattern.identifiers.select(self)
    }

    /// Whether the name follows a dot or the like.
    pub fn is_member(self) -> bool {
        let Some(before) = self.previous_code() else {
            return false;
        };
        let mut separators = self.language().profile().names.separators.iter();
        separators.any(|separator| separator == before.kind())
    }

    /// Whether the node uses a name that is in scope, rather than declaring one or naming a member.
    pub fn is_reference(self) -> bool {
        let names = &self.language().profile().names;
        let is_declared = names.declared.select(self) && !names.references.select(self);
        !is_declared && !self.is_member()
    }
}
