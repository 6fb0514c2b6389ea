//! Running compiled rules on one file.
//!
//! The automaton has already found every pattern, and a `FileLookup` files those matches by node. The
//! [`Evaluator`] tries a rule only at its anchors: where one of its patterns matched, or at the nodes
//! of its kinds. A `NodeJudge` decides whether a node passes a predicate, and gathers the `Evidence`
//! from which the evaluator makes a violation. For `inside`, `has`, `precedes` and `follows` the judge
//! starts a `RelationSearch`, which asks it about other nodes through the `Judge` trait.

mod evaluator;
mod evidence;
mod judge;
mod lookup;
mod memo;
mod regexes;
mod relations;
mod transformer;
mod words;

pub use evaluator::Evaluator;
pub use judge::EvaluationError;
pub use lookup::ParsedFile;
