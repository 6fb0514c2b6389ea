//! What a rewrite must know of Python.

use super::imports;
use crate::language::concrete::Node;
use crate::language::import::Import;
use crate::language::rewriting::RewriteDialect;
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
        let is_bare_name = name.kind() == "dotted_name" && name.size() == 1;
        if !is_bare_name || name.parent()?.kind() == "class_pattern" {
            return None;
        }
        let mut alternative = name;
        for outer in name.ancestors() {
            match outer.kind() {
                "case_clause" => return Some(alternative),
                "as_pattern" | "case_pattern" | "union_pattern" => {}
                "class_pattern" | "dict_pattern" | "keyword_pattern" | "list_pattern"
                | "tuple_pattern" => alternative = outer,
                _ => return None,
            }
        }
        None
    }

    fn import_statement(&self, import: &Import<'_>) -> Option<String> {
        Some(imports::statement_for(import))
    }

    /// An import is a statement that must have run. One for type checkers never does.
    fn import_holds_at(&self, statement: Node<'_>, place: Span, code: &str) -> bool {
        let mut conditions = statement.ancestors().filter_map(|outer| {
            let is_if = outer.kind() == "if_statement";
            is_if.then(|| outer.child("condition"))?
        });
        statement.span().start <= place.start
            && !conditions.any(|condition| condition.text(code).ends_with("TYPE_CHECKING"))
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
