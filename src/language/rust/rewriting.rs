//! What a rewrite must know of Rust.

use std::iter::successors;

use super::{formats, imports, names};
use crate::language::concrete::Node;
use crate::language::import::Import;
use crate::language::rewriting::{Braces, ImportEffect, RewriteDialect};
use crate::tree::Span;

pub struct RustRewriting;

impl RewriteDialect for RustRewriting {
    /// The `mut` and the type of `let x` are not those of `let Some(x)`.
    fn can_take_over_unsaid(&self, label: &str, old: &str, new: &str) -> bool {
        label != "let_declaration" || destructures(old) == destructures(new)
    }

    fn only_groups(&self, arguments: Node<'_>, code: &str) -> bool {
        code[..arguments.span().start as usize].ends_with("dbg!")
    }

    fn pattern_around_catch_all<'c>(&self, name: Node<'c>, code: &str) -> Option<Node<'c>> {
        names::pattern_around_catch_all(name, code)
    }

    fn shorthand_around<'c>(&self, name: Node<'c>) -> Option<Node<'c>> {
        let parent = name.parent()?;
        if name.kind() == "shorthand_field_identifier" {
            return Some(parent);
        }
        let is_value =
            name.kind() == "identifier" && parent.kind() == "shorthand_field_initializer";
        is_value.then_some(name)
    }

    fn import_statement(&self, import: &Import<'_>) -> Option<String> {
        Some(imports::statement_for(import))
    }

    fn import_effect_at(&self, statement: Node<'_>, _place: Span, code: &str) -> ImportEffect {
        let earlier = successors(statement.previous_code(), |node| node.previous_code());
        let mut attributes = earlier.take_while(|node| node.kind() == "attribute_item");
        if attributes.any(|attribute| self.is_conditional(attribute.text(code))) {
            ImportEffect::Unsure
        } else {
            ImportEffect::Holds
        }
    }

    fn is_conditional(&self, attribute: &str) -> bool {
        attribute.starts_with("#[cfg(")
    }

    fn braces_in(&self, string: Node<'_>, code: &str) -> Braces {
        formats::braces_in(string, code)
    }

    fn names_in_string(&self, string: Node<'_>, code: &str) -> Vec<Span> {
        let names = formats::names_in(string.text(code));
        if names.is_empty() || self.braces_in(string, code) == Braces::Text {
            return Vec::new();
        }
        let start = string.span().start as usize;
        let spans = names.iter();
        spans
            .map(|name| Span::new(start + name.start, start + name.end))
            .collect()
    }
}

fn destructures(declaration: &str) -> bool {
    let pattern = declaration.split([':', '=']).next().unwrap_or_default();
    pattern.contains(['(', '[', '{'])
}
