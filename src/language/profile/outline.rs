//! The section `[outline]`.

use serde::Deserialize;

/// How a file's statements, members and items are found without parsing.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OutlineProfile {
    pub scanner: OutlineScanner,
    /// Words that may continue a statement that seemed to have ended.
    pub continuations: Vec<String>,
    /// Words that begin a unit to which the units after it belong, such as `case`.
    pub labels: Vec<String>,
    /// Words before a block whose first unit is a list that the others cannot do without.
    pub list_then_members: Vec<String>,
    /// Words that mark an import.
    pub imports: Vec<String>,
    /// The characters after which brackets hold tokens rather than code.
    pub token_tree_marks: String,
    /// The macros that take a name between their mark and their bracket.
    pub named_token_trees: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OutlineScanner {
    /// Files are parsed whole. A language keeps this until a differential test shows that a scanner
    /// loses nothing in it.
    #[default]
    None,
    Braces,
    Indentation,
}
