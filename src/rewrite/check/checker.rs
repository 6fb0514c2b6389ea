//! Whether a text is valid code.

use super::parsed::ParsedText;
use crate::language::{Concrete, Language, Node};
use crate::syntax::Parser;

pub struct Checker {
    parser: Parser,
    latest: ParsedText,
}

impl Checker {
    pub fn new(language: Language) -> Self {
        Self {
            parser: Parser::new(language),
            latest: ParsedText::new(language),
        }
    }

    pub fn language(&self) -> Language {
        self.latest.language()
    }

    /// Parses the parts as one text, and counts what a compiler would refuse. A text on which the
    /// parser gives up has more faults than any other.
    pub fn faults(&mut self, parts: &[&str]) -> usize {
        if !self.latest.parse(&mut self.parser, parts) {
            return usize::MAX;
        }
        count_faults(self.latest.concrete(), self.latest.code())
    }

    /// The text that was checked last.
    pub fn latest(&self) -> &ParsedText {
        &self.latest
    }
}

fn count_faults(concrete: &Concrete, code: &str) -> usize {
    let roots = std::iter::once(concrete.root()).chain(concrete.grafts());
    let nodes = roots.flat_map(Node::subtree);
    let faults = nodes.filter(|&node| is_fault(node, code)).count();
    faults.max(usize::from(concrete.has_errors))
}

fn is_fault(node: Node<'_>, code: &str) -> bool {
    let is_made_up = node.is_missing() || (node.span().is_empty() && !node.is_named());
    node.is_error() || is_made_up || node.is_misread(code) || node.is_invalid(code)
}
