//! A whole profile.

use serde::Deserialize;

use super::loose::LooseProfile;
use super::names::NameProfile;
use super::operators::OperatorProfile;
use super::outline::OutlineProfile;
use super::pattern::PatternProfile;
use super::rewrite::RewriteProfile;
use super::tree::{MacroProfile, TreeProfile};
use crate::language::lexicon::Lexicon;
use crate::language::role::{Role, Roles};
use crate::language::selector::Selectors;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    pub lexicon: Lexicon,
    pub tree: TreeProfile,
    pub roles: Roles,
    #[serde(default)]
    pub operators: OperatorProfile,
    #[serde(default)]
    pub macros: MacroProfile,
    #[serde(default)]
    pub outline: OutlineProfile,
    pub names: NameProfile,
    pub pattern: PatternProfile,
    #[serde(default)]
    pub loose: LooseProfile,
    pub rewrite: RewriteProfile,
    pub clones: CloneProfile,
}

impl Profile {
    /// Whether this kind or label is a statement that may end in another, and that braces can hold.
    pub fn is_open_statement(&self, name: &str) -> bool {
        self.roles.includes(Role::NeedsInnerStatement, name)
            && !self.roles.includes(Role::ExpressionStatement, name)
    }
}

/// What the search for clones must know.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CloneProfile {
    /// The labels, besides those of blocks, among whose children a run can be a copy.
    pub lists: Vec<String>,
    /// Names that are no variables, besides those after a separator. A copy may rename them
    /// independently of variables.
    pub members: Selectors,
}
