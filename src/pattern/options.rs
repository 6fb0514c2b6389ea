//! How a snippet is to be read.

#[derive(Clone, Copy, Debug, Default)]
pub struct SnippetOptions<'a> {
    /// Nothing is free, quotes count, and imports do not.
    pub exact: bool,
    /// Each reading is followed by a loose one, if that leaves more free.
    pub loose: bool,
    /// The holes whose code is compared with that of another pattern.
    pub shared_holes: &'a [String],
    /// The holes whose code a condition tests, so that each of their bindings counts.
    pub tested_holes: &'a [String],
    /// The kind of node, or the name of the context, that the snippet is.
    pub kind: Option<&'a str>,
    /// The snippet is a template, so its root too has places for free parts around it.
    pub is_template: bool,
    /// Only the first node of this kind is the pattern, and the rest is its context.
    pub selector: Option<&'a str>,
    /// `$_NAME` captures nothing, as in ast-grep's rules.
    pub underscore_is_anonymous: bool,
}
