//! Lint rules: loading them, and what becomes of their findings.
//!
//! A [`Config`] says where a project's rules are, and a [`RuleSet`] loads them. Each rule has a
//! [`Header`], which holds all that it says apart from what it matches. The set compiles the rules
//! of one language into a [`RuleProgram`], and an [`Evaluator`] runs that on a file to find
//! [`Violation`]s. A user silences violations with comments ([`Suppressions`]), or accepts them for
//! now in a [`Baseline`]. [`Example`]s test a rule. A fault in any of these files is a [`RuleError`].
//!
//! The files here hold what every rule format shares. What is particular to ast-grep's format is in
//! `ast_grep`, which only the loader and the set call. This module knows nothing of flags or output
//! formats.

mod ast_grep;
mod baseline;
mod built_in;
mod config;
mod definition;
mod error;
mod example;
mod fingerprint;
mod globs;
mod header;
mod ignore_comment;
mod loader;
mod set;
mod severity;
mod suppression;
#[cfg(test)]
mod tests;
mod violation;
mod yaml;

pub use ast_grep::{EvaluationError, Evaluator, ParsedFile, RuleFacts, RuleProgram};
pub use baseline::Baseline;
pub use config::Config;
pub use error::{RuleError, nearest};
pub use example::Example;
pub use fingerprint::Fingerprint;
pub use header::Header;
pub use ignore_comment::comment_to_ignore;
pub use set::RuleSet;
pub use severity::Severity;
pub use suppression::Suppressions;
pub use violation::{Violation, ViolationLabel};
