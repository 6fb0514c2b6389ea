//! What Python's `import` and `from … import` bring in.

use crate::language::concrete::Node;
use crate::language::import::{Import, segments};

pub fn imports_of<'t>(statement: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
    let module = match statement.kind() {
        "import_statement" => Vec::new(),
        "import_from_statement" => module_path(statement.child("module_name")?, text),
        _ => return None,
    };
    let items = statement.children();
    let imports = items.filter_map(|item| import_of(item, &module, text));
    Some(imports.collect())
}

/// A relative module begins with a segment that no name has.
fn module_path<'t>(module: Node<'_>, text: &'t str) -> Vec<&'t str> {
    let mut path = segments(module, text);
    if module.kind() == "relative_import" {
        path.insert(0, ".");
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
            path.truncate(module.len() + 1);
            Some(Import::of(path, None))
        }
        _ => None,
    }
}
