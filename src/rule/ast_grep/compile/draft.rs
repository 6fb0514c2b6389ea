//! What the parts of the compiler build together.

use crate::language::Language;
use crate::rule::ast_grep::predicate::PredicateGraph;
use crate::rule::error::RuleError;

pub struct ProgramDraft {
    pub language: Language,
    pub predicates: PredicateGraph,
    pub warnings: Vec<RuleError>,
}

impl ProgramDraft {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            predicates: PredicateGraph::default(),
            warnings: Vec::new(),
        }
    }
}
