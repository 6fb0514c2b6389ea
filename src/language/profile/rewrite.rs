//! The section `[rewrite]`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::language::selector::Selectors;

/// What a rewrite must know. Precedence is not here: the parser judges it.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RewriteProfile {
    /// What stands where a statement must.
    pub empty_statement: String,
    /// Labels of lists that need a comma after their only element.
    pub tuples: Vec<String>,
    /// Labels of lists that are something else when they are empty.
    pub never_empty: Vec<String>,
    /// Kinds whose text is another kind of node in another place: `a = 1`.
    pub lookalikes: Vec<String>,
    /// The customary order of modifiers. Those not listed come first.
    pub modifier_order: Vec<String>,
    /// Kinds that mean something else directly before arguments.
    pub not_callable: Selectors,
    /// Kinds that stand before an item and belong to it.
    pub attributes: Vec<String>,
    /// By kind, the terminator that it needs unless it ends in a brace.
    pub spared_by_brace: BTreeMap<String, String>,
    /// Kinds that hold statements after a label, with no braces of their own.
    pub case_groups: Vec<String>,
    /// Whether a whole qualified name works without an import.
    pub absolute_names: bool,
}
