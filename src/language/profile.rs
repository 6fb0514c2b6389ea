//! The keys of `grammars/<language>.toml`.
//!
//! A *kind* is tree-sitter's name for a node. A *label* is the linear tree's: the same, unless
//! `tree.labels` or the language's dialect says otherwise.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::Selectors;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    pub name: String,
    /// Other names for `--lang`.
    #[serde(default)]
    pub aliases: Vec<String>,
    pub extensions: Vec<String>,
    /// Programs in a `#!` line, without their version.
    pub interpreters: Vec<String>,
    /// Whether a comment in the first two lines may name the encoding.
    #[serde(default)]
    pub coding_line: bool,
    pub tree: TreeProfile,
    pub strings: StringProfile,
    #[serde(default)]
    pub macros: MacroProfile,
    pub outline: OutlineProfile,
    pub names: NameProfile,
    pub pattern: PatternProfile,
    pub rewrite: RewriteProfile,
    pub clones: CloneProfile,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CloneProfile {
    /// The labels, besides those of blocks, among whose children a run can be a copy.
    pub lists: Vec<String>,
    /// Names that are no variables, besides those after a separator. They are renamed apart from variables.
    pub members: Selectors,
}

/// How the parser's tree becomes the linear tree. By default an unnamed leaf is a token, a named
/// leaf is a word, and an inner node is labelled with its kind.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TreeProfile {
    /// The texts that begin a comment.
    pub comments: Vec<String>,
    /// Comments and the like.
    pub trivia: Selectors,
    /// Left out, because the parent's label implies it.
    pub punctuation: Selectors,
    /// Tokens after all, such as punctuation that changes the meaning in one parent.
    pub tokens: Selectors,
    /// Unnamed leaves that a hole can stand for.
    pub words: Selectors,
    /// Replaced by their child when they hold nothing else.
    pub transparent: Selectors,
    /// Always replaced by their children.
    pub spliced: Selectors,
    /// A comma counts here if it is the only one and nothing of the list follows it.
    pub lone_comma: Selectors,
    /// The parser makes no nodes for some of their text.
    pub hidden_text: Selectors,
    pub token_trees: Selectors,
    /// Handed to the language's dialect.
    pub reshaped: Selectors,
    pub grouping: Grouping,
    /// One label for kinds that differ only in where they stand.
    pub labels: BTreeMap<String, Vec<String>>,
}

/// Tuples that are mere parentheses when they have one element and no comma.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grouping {
    pub kinds: Selectors,
    pub label: String,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StringProfile {
    pub kinds: Selectors,
    /// The label that a prefix letter gives. Without one it is `string`.
    pub prefixes: BTreeMap<char, String>,
    /// Labels that a plain string in a pattern matches too.
    pub also_plain: Vec<String>,
    /// The kind of code inside a string.
    pub interpolation: Option<String>,
    /// Escapes of one letter. Those of quotes, backslashes and hexadecimal numbers are built in.
    pub escapes: BTreeMap<char, char>,
    pub octal: bool,
    pub triple_quotes: bool,
    /// Whether triple quotes strip the common indentation.
    pub text_blocks: bool,
    /// Whether a backslash at the end of a line also drops the next line's indentation.
    pub continuation_skips_space: bool,
}

/// Code in which macro arguments are parsed, with `§` for them. The first clean parse wins.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MacroProfile {
    pub all_arguments: Vec<String>,
    pub one_argument: Vec<String>,
}

/// What the scanners of `syntax::outline` know.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OutlineProfile {
    /// Whether blocks are indented rather than in braces.
    pub indentation: bool,
    /// Words that may continue what seemed to have ended.
    pub continuations: Vec<String>,
    /// Words that begin a unit to which those after it belong.
    pub labels: Vec<String>,
    /// Words before a block whose first unit is a list that the others cannot do without.
    pub list_then_members: Vec<String>,
    /// Words that mark an import.
    pub imports: Vec<String>,
    pub nested_comments: bool,
    /// Whether `r#"…"#` is a string without escapes.
    pub raw_hashes: bool,
    /// Whether a single quote may stand alone.
    pub lifetimes: bool,
    /// Whether brackets after `!` and `#` hold tokens.
    pub token_trees: bool,
}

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
    /// Packages that every file imports whole, with dots.
    pub implicit: Vec<String>,
    /// The keyword with which an import gives a new name.
    pub rename: Option<String>,
    /// Whether people name things by the end of a path, as in `mem::swap`.
    pub partial: bool,
    pub never_imported: Vec<String>,
    /// Where a name is introduced, not used, except for `references`.
    pub declared: Selectors,
    pub references: Selectors,
}

/// How snippets are read. Lists of strings are labels, but for `reserved` and `unusual`.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PatternProfile {
    pub identifiers: Selectors,
    /// The parser takes a keyword out of place for a name; a reading that does so is void.
    pub reserved: Vec<String>,
    /// Tokens that are rare in the first rank, so that the second is tried too.
    pub unusual: Vec<String>,
    /// Read as a whole pattern only with no space before the `=`.
    pub tight: Selectors,
    /// Kinds that share a label with expressions, but are not found by a pattern read as one.
    pub apart: Selectors,
    /// The labels that they share.
    pub apart_labels: Vec<String>,
    /// Where runs of statements are looked for.
    pub blocks: Vec<String>,
    /// Where, besides blocks, `$$$` is at home.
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
    /// Text without which it can only have been meant as a hole.
    pub ellipsis_needs: String,
    pub contexts: Vec<Context>,
    /// By the name of a context, keywords that begin a snippet of no context that does not list them.
    pub openers: BTreeMap<String, Vec<String>>,
    pub forms: Vec<Form>,
    /// By label, its children in order with the free ones marked; see `pattern::layout`.
    pub layouts: BTreeMap<String, String>,
    pub wrappers: Vec<Wrapper>,
}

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
    /// `§` is the name.
    pub text: String,
    /// The characters that it can follow, if not any.
    pub after: Option<String>,
    /// Whether it need not be exactly one node.
    #[serde(default)]
    pub loose: bool,
    /// Whether it comes first for a hole that begins the snippet's first line.
    #[serde(default)]
    pub modifier: bool,
}

/// A node that the parser puts around another to attach free parts to it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wrapper {
    pub label: String,
    /// Its children, with `@` for the wrapped node.
    pub layout: String,
    #[serde(default)]
    pub around: Selectors,
    #[serde(default)]
    pub except: Selectors,
    /// Labels whose every child can be wrapped.
    #[serde(default)]
    pub within: Vec<String>,
    /// Whether a repeated hole may stand for the wrapped node alone.
    #[serde(default)]
    pub holes: bool,
}
