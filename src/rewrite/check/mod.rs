//! Parsing new code to see whether it is valid, and how it is read.
//!
//! A [`Checker`] says whether a text is valid, and knows nothing of edits. It asks the language's
//! strict parser and tree-sitter. It leaves a [`ParsedText`], which says what nodes the text has.
//! That tree is tree-sitter's with its corrections, which for valid code is the strict parser's.
//!
//! A [`Site`] tries replacements in their [`Surroundings`]. It parses through a [`LocalChecker`],
//! which bounds the work for one file. In the end a [`FileChecker`] judges all edits together,
//! and with them the faults that a [`Leniency`] has let pass.

mod checker;
mod leniency;
mod local;
mod parsed;
mod site;
mod surroundings;
mod tree_faults;
mod whole;

pub use checker::Checker;
pub use leniency::Leniency;
pub use local::LocalChecker;
pub use parsed::ParsedText;
pub use site::Site;
pub use surroundings::Surroundings;
pub use whole::FileChecker;
