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
    /// The text that ends a header and begins its block.
    pub block_opener: String,
    /// Whether that text belongs to the header, rather than to the block.
    pub block_opener_ends_header: bool,
    /// The tokens after which a new line is indented further.
    pub indent_after: Vec<String>,
    /// Whether braces can make one statement of several.
    pub braces_group_statements: bool,
    /// Whether a line break outside brackets ends a statement.
    pub line_break_ends_statement: bool,
    /// The character that joins a line to the next.
    pub line_continuation: Option<char>,
    /// The customary order of modifiers. Those not listed come first.
    pub modifier_order: Vec<String>,
    /// Kinds that mean something else directly before arguments.
    pub not_callable: Selectors,
    /// Those of them that stand before arguments already.
    pub callees: Selectors,
    /// The nodes that braces make one of in their place, and parentheses do not.
    pub braced: Selectors,
    /// The nodes that only another of their kind can replace, such as a link of `a = b = c`.
    pub keeps_kind: Selectors,
    /// The names that are a field's wherever they stand, unless they are called.
    pub field_names: Selectors,
    /// The word or character that negates a condition.
    pub negation: String,
    /// Those with which equality is written.
    pub equality: Vec<String>,
    /// Those that join two conditions.
    pub connectives: Vec<String>,
    /// The text after a string that makes fields of its braces.
    pub format_method: Option<String>,
    /// The tokens after which parentheses around arguments are meant as a tuple.
    pub tuple_after: Vec<String>,
    /// The named children of a list that are not its elements.
    pub not_elements: Selectors,
    /// The beginnings of a last element that no comma may follow.
    pub no_comma_after: Vec<String>,
    /// The beginnings of code that does not own an attribute before it: another attribute, or a comment.
    pub never_attributed: Vec<String>,
    /// By kind, the terminator that it needs unless it ends in a brace.
    pub spared_by_brace: BTreeMap<String, String>,
    /// The characters that show a computed text to be an operation, which must stay one node.
    pub operator_characters: String,
    /// The words that do the same.
    pub operator_words: Vec<String>,
    /// The characters between a string's prefix and its content.
    pub string_marks: String,
    /// The prefix letters that change a string's type.
    pub type_prefixes: String,
    pub macro_expressions: Option<MacroExpressions>,
    /// Whether a whole qualified name works without an import.
    pub absolute_names: bool,
    pub imports: ImportProfile,
}

/// What adding an import must know.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ImportProfile {
    /// An import statement, for messages.
    pub example: String,
    /// The statements that stand before the imports.
    pub preamble: Selectors,
    /// The imports that must precede all others.
    pub first: Selectors,
    /// The beginnings of the comments that stand before the imports.
    pub header_comments: Vec<String>,
    /// The name of the module around the present one.
    pub outer_module: Option<String>,
    /// The names that mean something in every file, and that a library might have too.
    pub predeclared: Vec<String>,
    /// Whether a file sees names of other files without importing them.
    pub sees_other_files: bool,
    /// The tokens before which a name is no variable.
    pub no_value_before: Vec<String>,
}

/// How an expression among a macro's tokens is parsed by itself.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MacroExpressions {
    /// The code around it.
    pub before: String,
    pub after: String,
    /// The tokens at which it ends.
    separators: Vec<String>,
}

impl MacroExpressions {
    pub fn is_separator(&self, token: &str) -> bool {
        self.separators.iter().any(|separator| separator == token)
    }
}
