//! What Java's `import` and `package` bring in.

use crate::language::concrete::Node;
use crate::language::import::{Import, segments};

pub fn import_of<'t>(node: Node<'_>, text: &'t str) -> Option<Import<'t>> {
    let has = |kind| node.children().any(|child| child.kind() == kind);
    let path = || {
        let mut children = node.children();
        let name =
            children.find(|child| matches!(child.kind(), "identifier" | "scoped_identifier"));
        name.map(|name| segments(name, text))
    };
    match node.kind() {
        "import_declaration" if has("module") => Some(Import::module()),
        "import_declaration" if !has("asterisk") => Some(Import::of(path()?, None)),
        "import_declaration" if has("static") => Some(Import::wildcard(path()?)),
        "import_declaration" | "package_declaration" => Some(Import::package(path()?)),
        _ => None,
    }
}

/// Java cannot rename, so an import with no wildcard binds its last segment.
pub fn sole_name(statement: &str) -> Option<&str> {
    let has_wildcard_or_comment = statement.contains(['*', '/']);
    if has_wildcard_or_comment || statement.contains("module") || !statement.starts_with("import") {
        return None;
    }
    let path = statement.trim_end_matches(|c: char| c == ';' || c.is_whitespace());
    path.rsplit('.').next().map(str::trim_start)
}
