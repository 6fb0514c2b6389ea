//! One name or wildcard that an import statement brings in.

use serde::{Deserialize, Serialize};

use super::concrete::Node;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Import<'t> {
    /// The name that it binds. A wildcard has none.
    #[serde(borrow)]
    pub name: Option<&'t str>,
    pub path: Vec<&'t str>,
    /// Whether only the whole path names a member. Nobody writes `util.List` for `java.util.List`.
    pub is_package: bool,
    /// The rest of a dotted name of which only the head is bound, as in Python's `import os.path`.
    #[serde(skip)]
    pub submodules: Vec<&'t str>,
}

impl<'t> Import<'t> {
    /// Binds the alias, or else the last segment of the path.
    pub fn of(path: Vec<&'t str>, alias: Option<&'t str>) -> Self {
        Self {
            name: alias.or(path.last().copied()),
            path,
            is_package: false,
            submodules: Vec::new(),
        }
    }

    pub fn wildcard(path: Vec<&'t str>) -> Self {
        Self {
            name: None,
            path,
            is_package: false,
            submodules: Vec::new(),
        }
    }

    /// All the packages of a module, whose names the file does not show.
    pub fn module() -> Self {
        Self::package(Vec::new())
    }

    pub fn is_module(&self) -> bool {
        self.is_package && self.path.is_empty()
    }

    pub fn package(path: Vec<&'t str>) -> Self {
        Self {
            is_package: true,
            ..Self::wildcard(path)
        }
    }
}

/// The names in a dotted or scoped name.
pub fn segments<'t>(path: Node<'_>, text: &'t str) -> Vec<&'t str> {
    let names = path.tokens().filter(|token| token.is_named());
    names.map(|name| name.text(text)).collect()
}
