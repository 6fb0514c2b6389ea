//! From the YAML of one language's rules to their program.
//!
//! [`compile`] reads each rule with its constraints, rewriters, labels and fix. It hands what stands
//! under `rule` to an `ObjectCompiler`, which knows the utilities in scope. That leaves patterns to a
//! `PatternCollector`, so that one reader has them all, and the value of `kind` to `selector`. All of
//! them add their predicates and warnings to one `ProgramDraft`.

mod draft;
mod objects;
mod patterns;
mod regexes;
mod rules;
mod selector;
mod transforms;

pub use rules::compile;
