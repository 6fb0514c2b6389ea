//! What Python's `import` and `from … import` bring in.

use crate::language::concrete::Node;
use crate::language::import::{Import, segments};
use crate::language::rewriting::ImportEffect;
use crate::tree::Span;

pub fn imports_of<'t>(statement: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
    let module = match statement.kind() {
        "import_statement" => Vec::new(),
        "import_from_statement" => module_path(statement.child("module_name")?, text),
        "future_import_statement" => vec!["__future__"],
        _ => return None,
    };
    let items = statement.children();
    let imports = items.filter_map(|item| import_of(item, &module, text));
    Some(imports.collect())
}

/// A relative module begins with its dots, which no name has.
fn module_path<'t>(module: Node<'_>, text: &'t str) -> Vec<&'t str> {
    let mut path = segments(module, text);
    if let Some(dots) = module
        .children()
        .find(|part| part.kind() == "import_prefix")
    {
        path.insert(0, dots.text(text));
    }
    path
}

fn import_of<'t>(item: Node<'_>, module: &[&'t str], text: &'t str) -> Option<Import<'t>> {
    let path_of = |name: Node<'_>| [module, &segments(name, text)].concat();
    match item.kind() {
        "wildcard_import" => Some(Import::wildcard(module.to_vec())),
        "aliased_import" => {
            let alias = item.child("alias")?.text(text);
            Some(Import::of(path_of(item.child("name")?), Some(alias)))
        }
        "dotted_name" if item.field() == Some("name") => {
            // `import a.b` binds `a`.
            let mut path = path_of(item);
            let submodules = path.split_off(path.len().min(module.len() + 1));
            Some(Import {
                submodules,
                ..Import::of(path, None)
            })
        }
        _ => None,
    }
}

pub fn statement_for(import: &Import<'_>) -> String {
    let (module, item) = match (import.name, import.path.split_last()) {
        (Some(name), Some((&last, module))) if name == last => {
            (module, [&[last], &import.submodules[..]].concat().join("."))
        }
        (Some(alias), Some((last, module))) => (module, format!("{last} as {alias}")),
        _ => (&import.path[..], "*".to_owned()),
    };
    match module {
        [] => format!("import {item}"),
        [dots, rest @ ..] if dots.starts_with('.') => {
            format!("from {dots}{} import {item}", rest.join("."))
        }
        _ => format!("from {} import {item}", module.join(".")),
    }
}

/// An import is a statement that must have run.
pub fn effect_at(statement: Node<'_>, place: Span, code: &str) -> ImportEffect {
    let is_later = statement.span().start > place.start;
    let mut effect = ImportEffect::Holds;
    for outer in statement.ancestors() {
        match outer.kind() {
            "class_definition" => return ImportEffect::Absent,
            // The name is local to the whole function, also before the import.
            "function_definition" if is_later => return ImportEffect::Unsure,
            "function_definition" => return effect,
            "if_statement" if !outer.span().contains(place) => {
                let condition = outer.child("condition").map_or("", |test| test.text(code));
                if condition.ends_with("TYPE_CHECKING") || condition.contains("__main__") {
                    return ImportEffect::Absent;
                }
                effect = ImportEffect::Unsure;
            }
            _ => {}
        }
    }
    if is_later {
        return ImportEffect::Absent;
    }
    effect
}
