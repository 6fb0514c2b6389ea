//! The section `[pattern]`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::language::selector::Selectors;

/// How snippets are read. A list of strings holds labels, unless its comment says otherwise.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PatternProfile {
    /// The nodes that are names.
    pub identifiers: Selectors,
    /// Keywords. The parser takes one that is out of place for a name, and such a reading is void.
    pub reserved: Vec<String>,
    /// Words that the parser knows, though they are neither tokens nor kinds of its grammar.
    pub built_in_names: Vec<String>,
    /// Tokens that are rare in contexts of the first rank. With one, the second rank is tried too.
    pub unusual: Vec<String>,
    /// The characters that begin what the linear tree joins to the node after it, such as an
    /// attribute. A match that begins so is more than one concrete node.
    pub outer_openers: String,
    /// Nodes that are a whole pattern only if there is no space before their `=`.
    pub tight: Selectors,
    /// Kinds that share a label with expressions, but are not found by a pattern read as one.
    pub apart: Selectors,
    /// The labels that they share.
    pub apart_labels: Vec<String>,
    /// The nodes in which runs of statements are looked for.
    pub blocks: Vec<String>,
    /// The nodes, besides blocks, that can have any number of children.
    pub lists: Vec<String>,
    /// Lists without brackets that a lone `$X` may stand for whole.
    pub wholes: Vec<String>,
    /// Lists of free parts in any order.
    pub unordered: Vec<String>,
    /// Lists that keep their commas as tokens.
    pub comma_lists: Vec<String>,
    /// Nodes that are the same with other brackets or none.
    pub loose_brackets: Vec<String>,
    /// Nodes that cannot be told apart when they hold only `$$$`.
    pub lookalikes: Vec<Vec<String>>,
    /// A `...` that is code, though it may have been meant as a hole.
    pub ellipsis: Selectors,
    /// If a snippet lacks this text, its `...` can only have been meant as a hole.
    pub ellipsis_needs: String,
    /// A snippet that begins so is meant as code of another language, though it is a comment here.
    pub not_comments: Vec<String>,
    pub contexts: Vec<Context>,
    /// By the name of a context, keywords. A snippet that begins with one of them is tried only in
    /// the contexts that list it.
    pub openers: BTreeMap<String, Vec<String>>,
    pub forms: Vec<Form>,
    pub operator_holes: Option<OperatorHoles>,
    pub attribute_holes: Option<AttributeHoles>,
    pub shorthand: Option<Shorthand>,
    /// By label, its children in order, with the free ones marked. `pattern::layout` has the notation.
    pub layouts: BTreeMap<String, String>,
    pub wrappers: Vec<Wrapper>,
}

impl PatternProfile {
    pub fn is_block(&self, label: &str) -> bool {
        self.blocks.iter().any(|block| block == label)
    }

    /// Whether a node with this label can have any number of children. Blocks can.
    pub fn is_list(&self, label: &str) -> bool {
        self.is_block(label) || self.lists.iter().any(|list| list == label)
    }
}

/// Code around a snippet that makes it parse.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Context {
    /// Lower is better.
    pub rank: u8,
    pub name: String,
    /// `§` is the snippet. Text in `«»` completes it, and counts as left unsaid.
    pub text: String,
    /// Whether the snippet may be several siblings.
    #[serde(default)]
    pub runs: bool,
    /// Whether holes take forms here even if bare names fit another context.
    #[serde(default)]
    pub always_forms: bool,
    /// If there are any, the context is only worth a parse when the snippet has one of these texts.
    #[serde(default)]
    pub needs: Vec<String>,
    /// Characters that the snippet cannot have here, unless it has one of `unless` too.
    #[serde(default)]
    pub lacks: String,
    #[serde(default)]
    pub unless: String,
    /// If there are any, the characters that the snippet must end with, unless a form ends it.
    #[serde(default)]
    pub ends: String,
}

/// Code that stands in for a hole where a bare name does not parse.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    /// `§` is the name. A form without it is an operator.
    pub text: String,
    /// The characters that it can follow, if not any.
    pub after: Option<String>,
    /// The keyword that it must follow, if any.
    pub after_keyword: Option<String>,
    /// Whether the form may parse as several nodes, or as a part of one.
    #[serde(default)]
    pub loose: bool,
    /// Whether the form is tried first for a hole that begins the snippet, with a word after it.
    #[serde(default)]
    pub modifier: bool,
}

impl Form {
    pub fn is_operator(&self) -> bool {
        !self.text.contains('§')
    }
}

/// How a hole between two operands is read as their operator.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OperatorHoles {
    /// An operator, whose precedence the hole gets.
    pub form: Form,
    /// The labels of the operations whose operator it can stand for.
    pub labels: Vec<String>,
}

/// How a hole before a declaration is read as an attribute or a decorator of that.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AttributeHoles {
    pub form: Form,
    /// The words and signs that begin a declaration.
    pub before: Vec<String>,
}

/// The labels of a node that may leave out its last child, a list, if that is empty.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shorthand {
    pub short: String,
    pub long: String,
    pub list: String,
}

/// A node that the parser puts around another to attach free parts to it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wrapper {
    pub label: String,
    /// Its children, with `@` for the wrapped node.
    pub layout: String,
    /// The nodes that it can wrap.
    #[serde(default)]
    pub around: Selectors,
    /// The exceptions to `around`.
    #[serde(default)]
    pub except: Selectors,
    /// Labels whose every child can be wrapped.
    #[serde(default)]
    pub within: Vec<String>,
    /// Whether a repeated hole may stand for the wrapped node alone.
    #[serde(default)]
    pub holes: bool,
    /// How many more times it can stand around itself.
    #[serde(default)]
    pub repeats: usize,
}
