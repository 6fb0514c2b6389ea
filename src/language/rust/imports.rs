//! What Rust's `use` and `extern crate` bring in.

use crate::language::concrete::Node;
use crate::language::import::{Import, segments};

pub fn imports_of<'t>(item: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
    match item.kind() {
        "use_declaration" => Some(use_tree(item.child("argument")?, text)),
        "extern_crate_declaration" => {
            let path = segments(item.child("name")?, text);
            Some(vec![Import::of(path, alias(item, text))])
        }
        _ => None,
    }
}

fn use_tree<'t>(top: Node<'_>, text: &'t str) -> Vec<Import<'t>> {
    let mut imports = Vec::new();
    // Each clause waits with the path of the braces around it.
    let mut pending = vec![(Vec::new(), top)];
    while let Some((prefix, clause)) = pending.pop() {
        let path = |tail: Option<Node<'_>>| joined(&prefix, tail, text);
        match clause.kind() {
            "use_list" => {
                for item in clause.code().filter(|item| item.is_named()) {
                    pending.push((prefix.clone(), item));
                }
            }
            "scoped_use_list" => {
                if let Some(list) = clause.child("list") {
                    pending.push((path(clause.child("path")), list));
                }
            }
            "use_as_clause" => {
                imports.push(Import::of(path(clause.child("path")), alias(clause, text)));
            }
            "use_wildcard" => imports.push(Import::wildcard(path(Some(clause)))),
            _ => imports.push(Import::of(path(Some(clause)), None)),
        }
    }
    imports
}

/// `a::{self}` imports `a`.
fn joined<'t>(prefix: &[&'t str], tail: Option<Node<'_>>, text: &'t str) -> Vec<&'t str> {
    let mut path = prefix.to_vec();
    if let Some(tail) = tail {
        path.extend(segments(tail, text));
    }
    path.pop_if(|last| *last == "self");
    path
}

fn alias<'t>(node: Node<'_>, text: &'t str) -> Option<&'t str> {
    node.child("alias").map(|alias| alias.text(text))
}

pub fn statement_for(import: &Import<'_>) -> String {
    let path = import.path.join("::");
    match import.name {
        None => format!("use {path}::*;"),
        Some(name) if import.path.last() == Some(&name) => format!("use {path};"),
        Some(alias) => format!("use {path} as {alias};"),
    }
}
