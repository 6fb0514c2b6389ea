//! What a rewrite needs of a language in code, because its profile cannot say it.

use super::concrete::Node;
use super::import::Import;
use crate::tree::Span;

/// What the braces in a string are, apart from what its prefix says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Braces {
    #[default]
    Text,
    /// The string is a format, in which a brace of the text is written twice.
    Fields,
    /// The string goes to a macro that may take it for either.
    Unknown,
}

/// What an import statement does for the code at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportEffect {
    Holds,
    /// It does nothing there, and a second import would do no harm.
    Absent,
    /// It may or may not hold, and a second import could undo its purpose.
    Unsure,
}

/// Each default suits a language that has no such peculiarity.
pub trait RewriteDialect: Sync {
    /// Whether code that a pattern left unsaid in its node `old` means the same in the template's
    /// node `new`. `label` is that of `old`.
    fn can_take_over_unsaid(&self, _label: &str, _old: &str, _new: &str) -> bool {
        true
    }

    /// Whether `node` has no parentheses but those of its parent, and can do the same as the only
    /// child of a node with the label `new_parent`.
    fn shares_parentheses(&self, _node: Node<'_>, _new_parent: &str) -> bool {
        false
    }

    /// Whether these arguments are a tuple only if there are several.
    fn only_groups(&self, _arguments: Node<'_>, _code: &str) -> bool {
        false
    }

    /// If `name` matches any value in the pattern of a case, though it may have been meant as a
    /// constant: the whole of that pattern, or of its alternative.
    fn pattern_around_catch_all<'c>(&self, _name: Node<'c>, _code: &str) -> Option<Node<'c>> {
        None
    }

    /// If `name` stands for both a field and a variable, as in `P { name }`: the field's node.
    fn shorthand_around<'c>(&self, _name: Node<'c>) -> Option<Node<'c>> {
        None
    }

    /// The node may also be a name that stands for a string.
    fn braces_in(&self, _string: Node<'_>, _code: &str) -> Braces {
        Braces::Text
    }

    /// The variables that a string names, though they are no nodes.
    fn names_in_string(&self, _string: Node<'_>, _code: &str) -> Vec<Span> {
        Vec::new()
    }

    /// A statement for this import alone, in a language whose statements can have several.
    fn import_statement(&self, _import: &Import<'_>) -> Option<String> {
        None
    }

    /// `place` lies in the scope of the import statement.
    fn import_effect_at(&self, _statement: Node<'_>, _place: Span, _code: &str) -> ImportEffect {
        ImportEffect::Holds
    }

    /// Whether this attribute decides if its item exists at all.
    fn is_conditional(&self, _attribute: &str) -> bool {
        false
    }

    /// Whether the statement is a string that documents the definition or the file that it begins.
    fn is_docstring(&self, _statement: Node<'_>) -> bool {
        false
    }
}

/// The dialect of a language whose profile says all that a rewrite needs.
pub struct PlainRewriting;

impl RewriteDialect for PlainRewriting {}
