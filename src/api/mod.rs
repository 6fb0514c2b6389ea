//! What only the library has: small fronts for the pipeline that the commands use.

mod paths;
mod rewrite;
mod rules;
pub mod trees;

pub use paths::FileMatches;
pub use rewrite::{LeftAlone, Replacement, Rewritten};
pub use rules::{Finding, Rules};
