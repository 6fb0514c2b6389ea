//! What a rewrite must know of Python.

use super::{imports, names};
use crate::language::concrete::Node;
use crate::language::import::Import;
use crate::language::rewriting::{ImportEffect, RewriteDialect};
use crate::tree::Span;

pub struct PythonRewriting;

impl RewriteDialect for PythonRewriting {
    /// In `f(x for x in y)` the parentheses are the call's, and so they can be in another call.
    fn shares_parentheses(&self, node: Node<'_>, new_parent: &str) -> bool {
        node.kind() == "generator_expression"
            && node.field() == Some("arguments")
            && new_parent == "argument_list"
    }

    fn pattern_around_catch_all<'c>(&self, name: Node<'c>, _code: &str) -> Option<Node<'c>> {
        names::pattern_around_capture(name)
    }

    fn import_statement(&self, import: &Import<'_>) -> Option<String> {
        Some(imports::statement_for(import))
    }

    fn import_effect_at(&self, statement: Node<'_>, place: Span, code: &str) -> ImportEffect {
        imports::effect_at(statement, place, code)
    }

    fn is_docstring(&self, statement: Node<'_>) -> bool {
        let mut parts = statement.code();
        let is_string = statement.kind() == "expression_statement"
            && parts.next().is_some_and(Node::is_joined_string)
            && parts.next().is_none();
        if !is_string || statement.previous_code().is_some() {
            return false;
        }
        match statement.ancestors().nth(1) {
            Some(owner) => matches!(owner.kind(), "class_definition" | "function_definition"),
            None => true,
        }
    }
}
