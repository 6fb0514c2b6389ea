//! The section `[operators]`.

use serde::Deserialize;

use crate::language::selector::Selectors;

/// The language's true precedences. A tree that goes against them is rearranged. An operator that
/// is not listed stays as the parser made it.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OperatorProfile {
    /// The loosest first.
    pub levels: Vec<Level>,
    /// Named nodes that can be an operator's first or last child without being its operand.
    pub no_operands: Selectors,
    /// Nodes that wrap an operand and add nothing to it.
    pub see_through: Selectors,
    /// Operands whose named children are no operands by themselves, as the pieces of a string are.
    pub atoms: Selectors,
}

/// Operators that bind equally. Each is a kind, or `kind > 'token'` for one of a kind's operators.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Level {
    /// Operators with an operand on either side that has one. They group to the left.
    pub left: Selectors,
    /// The same, grouping to the right.
    pub right: Selectors,
    /// Operators whose last child alone is an operand.
    pub prefix: Selectors,
    /// Operators whose first child alone is an operand.
    pub postfix: Selectors,
}
