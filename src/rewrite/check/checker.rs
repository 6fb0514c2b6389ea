//! Whether a text is valid code.

use super::parsed::ParsedText;
use super::tree_faults::TreeFaults;
use crate::language::{Language, Node, Role, StrictJudge, StrictReport};
use crate::syntax::Parser;
use crate::tree::Span;

pub struct Checker {
    parser: Parser,
    strict: Option<StrictJudge>,
    latest: ParsedText,
}

impl Checker {
    pub fn new(language: Language) -> Self {
        let strict = language.dialect().strict_parser();
        Self {
            parser: Parser::new(language),
            strict: strict.map(|parser| StrictJudge::new(parser, language.profile())),
            latest: ParsedText::new(language),
        }
    }

    pub fn language(&self) -> Language {
        self.latest.language()
    }

    pub fn has_strict_parser(&self) -> bool {
        self.strict.is_some()
    }

    /// There is none if the language has no strict parser, or the text is too deep for it.
    pub fn strict_report(&self, code: &str) -> Option<StrictReport> {
        self.strict?.check(code)
    }

    /// Parses the text with tree-sitter.
    pub fn tree_faults(&mut self, code: &str) -> TreeFaults {
        if !self.latest.parse(&mut self.parser, code) {
            return TreeFaults::of_unparsed_text();
        }
        TreeFaults::of(self.latest.concrete(), code)
    }

    /// A strict parser passes over the arguments of a macro that it does not know. This counts those
    /// at `span` of the latest text that tree-sitter reads as code, and the strict parser does not.
    pub fn count_faulty_macro_arguments(&self, span: Span) -> usize {
        let Some(strict) = self.strict else {
            return 0;
        };
        let is_faulty = |argument: &Node<'_>| {
            argument.span().overlaps(span)
                && !argument.is_leaf()
                && !argument.has_role(Role::Attribute)
                && strict.rejects_macro_argument(argument.text(self.latest.code()))
        };
        self.latest.concrete().grafts().filter(is_faulty).count()
    }

    /// The text that tree-sitter parsed last.
    pub fn latest(&self) -> &ParsedText {
        &self.latest
    }
}
