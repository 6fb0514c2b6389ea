//! What a rewrite must know of Rust.

use super::{formats, imports};
use crate::language::concrete::Node;
use crate::language::import::Import;
use crate::language::rewriting::{Braces, RewriteDialect};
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

    /// By custom, a name with a capital is a constant or a variant.
    fn pattern_around_catch_all<'c>(&self, name: Node<'c>, code: &str) -> Option<Node<'c>> {
        let is_variable = name.kind() == "identifier"
            && !name.text(code).starts_with(char::is_uppercase)
            && name.field() != Some("type");
        if !is_variable {
            return None;
        }
        let mut alternative = name;
        for node in name.and_ancestors() {
            let parent = node.parent()?;
            match parent.kind() {
                "match_pattern" if node.field() != Some("condition") => return Some(alternative),
                "let_condition" if node.field() == Some("pattern") => return Some(alternative),
                "or_pattern" => {}
                "field_pattern"
                | "reference_pattern"
                | "slice_pattern"
                | "struct_pattern"
                | "tuple_pattern"
                | "tuple_struct_pattern" => alternative = parent,
                _ => return None,
            }
        }
        None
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
