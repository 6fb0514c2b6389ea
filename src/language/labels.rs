//! The labels that the linear trees of all languages share.

/// A string literal without a prefix that changes its type.
pub const STRING: &str = "string";
/// The content of a string that has code inside it.
pub const INTERPOLATED: &str = "interpolated";
/// Text that the parser could not read, or a node that lacks a token.
pub const ERROR: &str = "ERROR";
/// The arguments of a macro call, whether they are code or tokens.
pub const MACRO_ARGUMENTS: &str = "macro_arguments";
