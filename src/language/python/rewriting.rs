//! What a rewrite must know of Python.

use crate::language::concrete::Node;
use crate::language::rewriting::RewriteDialect;

pub struct PythonRewriting;

impl RewriteDialect for PythonRewriting {
    /// In `f(x for x in y)` the parentheses are the call's, and so they can be in another call.
    fn shares_parentheses(&self, node: Node<'_>, new_parent: &str) -> bool {
        node.kind() == "generator_expression"
            && node.field() == Some("arguments")
            && new_parent == "argument_list"
    }
}
