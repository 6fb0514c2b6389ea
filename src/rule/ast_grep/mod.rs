//! Rules in ast-grep's YAML format.
//!
//! [`Companions`] reads each document. It hands a rule's header to the loader and keeps the rest:
//! global utilities, tests and warnings. [`compile()`] turns the rules of one language into a
//! [`RuleProgram`], in which each rule is a graph of predicates on nodes. `analysis` works out the
//! [`RuleFacts`] that let a scan skip rules and files. An [`Evaluator`] runs the program on one
//! [`ParsedFile`]. [`TestDocuments`] finds a rule's examples in files of tests and snapshots.

mod analysis;
mod compile;
mod compiled_rule;
mod documents;
mod evaluate;
mod interpolate;
mod predicate;
mod program;
mod test_files;
mod transform;

pub use analysis::RuleFacts;
pub use compile::compile;
pub use documents::Companions;
pub use evaluate::{EvaluationError, Evaluator, ParsedFile};
pub use program::RuleProgram;
pub use test_files::TestDocuments;
