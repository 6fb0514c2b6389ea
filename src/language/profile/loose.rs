//! The section `[loose]`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::pattern::Wrapper;
use crate::language::selector::Selectors;

/// What a loose pattern leaves free, besides all that `[pattern]` does.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LooseProfile {
    /// The first that fits a node counts.
    pub sets: Vec<MemberSet>,
    /// The labels of the blocks whose statements may stand at any depth.
    pub bodies: Vec<String>,
    /// The places of a body that needs no braces round one statement or expression.
    pub braceless: Selectors,
    /// The statements that say that a body is empty.
    pub fillers: Selectors,
    /// Parentheses that belong to their statement.
    pub required_parentheses: Selectors,
    pub conjunction: Option<Conjunction>,
    pub import_groups: Option<ImportGroups>,
    pub late_dimensions: Option<LateDimensions>,
    pub variants: Vec<Variant>,
    /// These take the place of the layouts with the same label.
    pub layouts: BTreeMap<String, String>,
    pub wrappers: Vec<Wrapper>,
}

/// A list of which a pattern may name only some members, in any order. Its *lead* comes before
/// them, and is not free: by default the tokens with which it begins.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MemberSet {
    pub label: String,
    /// If there are any, the places of the list: the labels above it, as in `outer > parent`.
    pub within: Vec<String>,
    /// Whether the parser leaves the list out in those places if it has one member.
    pub is_implied: bool,
    /// What is written between two members.
    pub separator: String,
    /// Whether a rewrite can carry members. It carries none without a separator.
    pub is_carried: bool,
    /// Whether the separator is a token of the linear tree.
    pub keeps_separators: bool,
    /// The token that ends the lead.
    pub after: Option<String>,
    /// The token that follows the members.
    pub until: Option<String>,
    /// If there are any, the labels of the members. The children before the first are the lead.
    pub keyed: Vec<String>,
    /// The list is a set only if all that the pattern states of it has one of these labels.
    pub only: Option<Vec<String>>,
    /// Whether members are free even if the pattern names none.
    pub may_be_empty: bool,
    /// Whether the code before the members decides what they mean, as the module of an import does.
    pub has_header: bool,
    /// What the owner of the list does with its members, for a message.
    pub verb: String,
}

impl Default for MemberSet {
    fn default() -> Self {
        Self {
            label: String::new(),
            within: Vec::new(),
            is_implied: false,
            is_carried: true,
            separator: ", ".to_owned(),
            keeps_separators: false,
            after: None,
            until: None,
            keyed: Vec::new(),
            only: None,
            may_be_empty: false,
            has_header: false,
            verb: "has".to_owned(),
        }
    }
}

/// The labels of imports that share the start of their paths, as in `a::{b, c}`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ImportGroups {
    pub statement: String,
    /// The shared start with its list.
    pub group: String,
    pub list: String,
    /// A path with a new name.
    pub renamed: String,
    /// The word that stands for the shared start itself.
    pub itself: String,
}

/// A node that has another label if it has one more child, after its first.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    pub label: String,
    pub longer: String,
}

/// The labels of declarations that may have the brackets of an array after the name.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LateDimensions {
    pub declarations: Vec<String>,
    /// A name with its initial value.
    pub declarator: String,
    pub array: String,
    pub dimensions: String,
}

/// The operation that joins a condition with the label `member` to others.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Conjunction {
    pub member: String,
    pub label: String,
    pub operator: String,
}
