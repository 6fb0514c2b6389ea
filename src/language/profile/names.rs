//! The section `[names]`.

use serde::Deserialize;

use crate::language::selector::Selectors;

/// Qualified names and imports.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NameProfile {
    /// A name after one of these is a member of something, so no import applies to it.
    pub separators: Vec<String>,
    /// The label of a qualified name.
    pub path: String,
    /// The token that such a node keeps between its two parts.
    pub joiner: Option<String>,
    /// The label of a call that holds its receiver, generics and name as separate children.
    pub call: Option<String>,
    /// Kinds that confine the imports inside them.
    pub scopes: Selectors,
    /// Packages that every file imports whole, written with dots.
    pub implicit: Vec<String>,
    /// The words that begin an import of packages whose names the file does not show.
    pub module_import: Vec<String>,
    /// The keyword with which an import gives a new name.
    pub rename: Option<String>,
    /// Whether people name things by the end of a path, as in `mem::swap`.
    pub partial: bool,
    /// Names that no import can bind.
    pub never_imported: Vec<String>,
    /// The places where a name is introduced rather than used.
    pub declared: Selectors,
    /// The exceptions to `declared`.
    pub references: Selectors,
}
