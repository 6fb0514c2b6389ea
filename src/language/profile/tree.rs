//! The sections `[tree]` and `[macros]`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::language::selector::Selectors;

/// How the parser's tree becomes the linear tree. By default an unnamed leaf is a token, a named
/// leaf is a word, and an inner node is labelled with its kind.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TreeProfile {
    /// Comments and the like.
    pub trivia: Selectors,
    /// Tokens that are left out, because the parent's label implies them.
    pub punctuation: Selectors,
    /// Nodes that stay as tokens, such as punctuation that changes the meaning in one parent.
    pub tokens: Selectors,
    /// Unnamed leaves that a hole can stand for.
    pub words: Selectors,
    /// String literals, which are replaced by their value.
    pub strings: Selectors,
    /// Nodes that are replaced by their child when they hold nothing else.
    pub transparent: Selectors,
    /// Nodes that are always replaced by their children.
    pub spliced: Selectors,
    /// Lists in which a comma counts if it is the only one and ends the list: `x[a,]` is not `x[a]`.
    pub lone_comma: Selectors,
    /// What can come right after the end of such a list.
    pub after_lone_comma: Selectors,
    /// Nodes with text for which the parser makes no children.
    pub hidden_text: Selectors,
    /// Bracketed tokens that the parser does not read as code.
    pub token_trees: Selectors,
    /// Nodes that the language's dialect shapes.
    pub reshaped: Selectors,
    /// Nodes that may be misreadings though they have no error. The dialect is asked about them.
    pub suspects: Selectors,
    pub grouping: Grouping,
    /// Each label that is shared by kinds that differ only in where they stand.
    pub labels: BTreeMap<String, Vec<String>>,
}

impl TreeProfile {
    /// The label of an inner node of this kind.
    pub fn label_of<'a>(&'a self, kind: &'a str) -> &'a str {
        for (label, kinds) in &self.labels {
            if kinds.iter().any(|listed| listed == kind) {
                return label;
            }
        }
        kind
    }
}

/// Tuples that are mere parentheses when they have one element and no comma, and their label then.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grouping {
    pub kinds: Selectors,
    pub label: String,
}

/// Code in which macro arguments are parsed, with `§` for them. The first clean parse wins.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MacroProfile {
    /// The token after the name of a macro that is called.
    pub mark: Option<String>,
    pub all_arguments: Vec<String>,
    pub one_argument: Vec<String>,
}
