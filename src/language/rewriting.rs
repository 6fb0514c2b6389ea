//! What a rewrite needs of a language in code, because its profile cannot say it.

use super::concrete::Node;

/// Each default suits a language that has no such peculiarity.
pub trait RewriteDialect: Sync {
    /// Whether code that a pattern left unsaid in its node `old` means the same in the template's
    /// node `new`. `label` is that of `old`.
    fn can_take_over_unsaid(&self, _label: &str, _old: &str, _new: &str) -> bool {
        true
    }

    /// Whether `node` has no parentheses but those of its parent, and can do the same as the only
    /// child of a node with the label `new_parent`.
    fn shares_parentheses(&self, _node: Node<'_>, _new_parent: &str) -> bool {
        false
    }
}

/// The dialect of a language whose profile says all that a rewrite needs.
pub struct PlainRewriting;

impl RewriteDialect for PlainRewriting {}
