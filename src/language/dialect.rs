//! The little about a language that takes code rather than a profile.

use super::{Concrete, Node};
use crate::semantics::imports::Import;
use crate::syntax::normalise::Plan;

pub(crate) trait Dialect: Sync {
    /// False for a text on which the parser would spend too long in one step, where no limit can stop it.
    fn can_be_parsed(&self, _code: &str) -> bool {
        true
    }

    /// If the parser misread `code`, a text of the same length that it reads as meant.
    fn mask_misread(&self, _code: &str, _concrete: &Concrete) -> Option<String> {
        None
    }

    /// Corrects what the parser is known to get wrong.
    fn mend(&self, _concrete: &mut Concrete) {}

    /// Whether the parser accepts this node, though no compiler would.
    fn is_impossible(&self, _node: Node<'_>) -> bool {
        false
    }

    /// The same for faults that a pattern may have, but rewritten code may not. Most are operands
    /// that need parentheses.
    fn is_invalid(&self, node: Node<'_>, code: &str) -> bool;

    /// Plans the linear form of a node that the profile lists under `reshaped`.
    fn reshape(&self, node: Node<'_>, plan: &mut Plan<'_>);

    /// Plans parsed macro arguments.
    fn arguments(&self, nodes: &[Node<'_>], plan: &mut Plan<'_>) {
        nodes.iter().for_each(|&node| plan.node(node));
    }

    /// What `node` imports, if it is an import.
    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>>;
}
