//! What tree-sitter and the dialect have against a text.

use super::leniency::Leniency;
use crate::language::{Concrete, Node, surplus};
use crate::rewrite::refusal::SyntaxFault;

#[derive(Debug, Default)]
pub struct TreeFaults {
    /// The number of syntax errors.
    pub errors: usize,
    /// The dialect's reason for each node that it refuses.
    reasons: Vec<&'static str>,
}

impl TreeFaults {
    /// A text on which the parser gives up has more errors than any other.
    pub fn of_unparsed_text() -> Self {
        Self {
            errors: usize::MAX,
            ..Self::default()
        }
    }

    pub fn of(concrete: &Concrete, code: &str) -> Self {
        let mut faults = Self::default();
        let roots = std::iter::once(concrete.root()).chain(concrete.grafts());
        for node in roots.flat_map(Node::subtree) {
            if node.is_fault() || node.is_missing() {
                faults.errors += 1;
            } else if node.is_misread(code) {
                faults
                    .reasons
                    .push("a word or a sign cannot stand where it does");
            }
            faults.reasons.extend(node.fault(code));
        }
        faults.errors = faults.errors.max(usize::from(concrete.has_errors));
        faults
    }

    pub fn is_clean(&self) -> bool {
        self.errors == 0 && self.reasons.is_empty()
    }

    /// A fault that the old text did not have.
    pub fn beyond(&self, old: &Self, leniency: &Leniency) -> Option<SyntaxFault> {
        if self.errors > old.errors {
            return Some(SyntaxFault::Unexplained);
        }
        leniency.first_refused(surplus(&self.reasons, &old.reasons))
    }

    pub fn is_of_unparsed_text(&self) -> bool {
        self.errors == usize::MAX
    }
}
