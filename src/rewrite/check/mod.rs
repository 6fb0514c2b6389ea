//! Parsing new code to see whether it is valid, and how it is read.
//!
//! A [`Checker`] says whether a text is valid, and knows nothing of edits. It leaves a
//! [`ParsedText`], which says what nodes the text has. A [`LocalChecker`] uses one to parse a
//! replacement in its [`Surroundings`], within a bound on the work for one file.

mod checker;
mod local;
mod parsed;
mod surroundings;

pub use checker::Checker;
pub use local::LocalChecker;
pub use parsed::ParsedText;
pub use surroundings::Surroundings;
