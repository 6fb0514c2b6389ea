//! What each language's folder hands to the registry.

use super::dialect::Dialect;
use super::id::Language;
use crate::tree::Span;

/// One grammar, and how its files are recognised. Recognising a file takes only these constants, so
/// a language costs nothing until one of its files turns up.
pub struct Definition {
    /// The name as people write it.
    pub name: &'static str,
    /// Other names for `--lang`.
    pub aliases: &'static [&'static str],
    pub extensions: &'static [&'static str],
    /// The programs of a `#!` line, without their versions.
    pub interpreters: &'static [&'static str],
    /// The kinds of file that hold this code among other text.
    pub containers: &'static [Container],
    /// The language of which this is a further grammar. Asking for that language includes this
    /// grammar's files. The two can share their profile and their dialect.
    pub variant_of: Option<Language>,
    pub parser: fn() -> tree_sitter::Language,
    /// The text of the profile.
    pub profile: &'static str,
    pub dialect: &'static dyn Dialect,
}

/// A kind of file in which only some stretches are code, such as the cells of a notebook.
pub struct Container {
    pub extensions: &'static [&'static str],
    /// Finds the stretches of code in a file's text. They are in order and do not overlap.
    pub stretches: fn(&str) -> Vec<Span>,
}
