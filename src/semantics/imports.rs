//! What a file's imports make of a name.

use rustc_hash::FxHashMap;

use crate::language::profile::NameProfile;
use crate::language::{Concrete, Language, Node};
use crate::tree::Span;

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Import<'t> {
    /// The name that it binds. A wildcard has none.
    #[serde(borrow)]
    pub name: Option<&'t str>,
    pub path: Vec<&'t str>,
    /// Whether only the whole path names it. Nobody writes `util.List` for a member of a package.
    pub is_package: bool,
}

impl<'t> Import<'t> {
    /// Binds the last segment of the path, or the alias.
    pub fn of(path: Vec<&'t str>, alias: Option<&'t str>) -> Self {
        Self {
            name: alias.or(path.last().copied()),
            path,
            is_package: false,
        }
    }

    pub fn wildcard(path: Vec<&'t str>) -> Self {
        Self {
            name: None,
            path,
            is_package: false,
        }
    }

    pub fn package(path: Vec<&'t str>) -> Self {
        Self {
            name: None,
            path,
            is_package: true,
        }
    }
}

/// The names in a dotted or scoped name.
pub(crate) fn segments<'t>(path: Node<'_>, text: &'t str) -> Vec<&'t str> {
    path.tokens()
        .filter(|token| token.is_named())
        .map(|token| token.text(text))
        .collect()
}

#[derive(Debug)]
pub struct Imports<'t> {
    profile: &'static NameProfile,
    /// By the name that is bound, the imports and the scopes where they hold.
    paths: FxHashMap<Option<&'t str>, Vec<(Span, Import<'t>)>>,
    statements: Vec<Span>,
}

impl<'t> Imports<'t> {
    const EVERYWHERE: Span = Span {
        start: 0,
        end: u32::MAX,
    };
    /// How many imports may build on one another, as in `use a::b; use b::c;`.
    const CHAIN_LIMIT: usize = 4;

    pub fn of(concrete: &Concrete, text: &'t str) -> Self {
        let (dialect, profile) = (
            concrete.language().dialect(),
            &concrete.language().profile().names,
        );
        let implicit = profile.implicit.iter().map(|package| {
            (
                Self::EVERYWHERE,
                Import::package(package.split('.').collect()),
            )
        });
        let mut imports = Self {
            profile,
            paths: FxHashMap::from_iter([(None, implicit.collect())]),
            statements: Vec::new(),
        };
        for node in concrete.nodes().filter(|node| !node.is_leaf()) {
            let Some(found) = dialect.imports(node, text) else {
                continue;
            };
            let scope = node
                .ancestors()
                .find(|&ancestor| profile.scopes.select(ancestor))
                .map_or(Self::EVERYWHERE, Node::span);
            imports.statements.push(node.span());
            for import in found {
                imports
                    .paths
                    .entry(import.name)
                    .or_default()
                    .push((scope, import));
            }
        }
        imports.statements.sort();
        imports
    }

    /// All that `resolves` needs, for an index.
    pub fn to_bytes(&self) -> Vec<u8> {
        let all: Vec<_> = self
            .paths
            .values()
            .flatten()
            .map(|(scope, import)| (scope.start, scope.end, import))
            .collect();
        postcard::to_stdvec(&all).unwrap_or_default()
    }

    pub fn from_bytes(language: Language, bytes: &'t [u8]) -> Option<Self> {
        let mut imports = Self {
            profile: &language.profile().names,
            paths: FxHashMap::from_iter([(None, Vec::new())]),
            statements: Vec::new(),
        };
        for (start, end, import) in
            postcard::from_bytes::<Vec<(u32, u32, Import<'t>)>>(bytes).ok()?
        {
            imports
                .paths
                .entry(import.name)
                .or_default()
                .push((Span { start, end }, import));
        }
        Some(imports)
    }

    /// Each name that an import invents, with the name that it replaces.
    pub fn aliases(&self) -> Vec<(&'t str, &'t str)> {
        let imports = self
            .paths
            .values()
            .flatten()
            .filter_map(|(_, import)| import.name.zip(import.path.last().copied()));
        imports
            .filter(|(name, original)| name != original)
            .collect()
    }

    /// Whether `name` could stand for `wanted` somewhere in the file.
    pub fn may_resolve(&self, name: &'t str, wanted: &[String]) -> bool {
        self.paths
            .get(&Some(name))
            .into_iter()
            .flatten()
            .any(|&(scope, _)| self.resolves(name, scope, wanted))
    }

    /// Whether the node uses a name that is in scope, rather than declaring one or naming a member.
    pub fn is_reference(&self, node: Node<'_>) -> bool {
        let profile = self.profile;
        !self.is_in_import(node.span())
            && !self.is_member(node)
            && (!profile.declared.select(node) || profile.references.select(node))
    }

    pub fn is_in_import(&self, span: Span) -> bool {
        let later = self
            .statements
            .partition_point(|statement| statement.start <= span.start);
        self.statements[..later]
            .last()
            .is_some_and(|statement| statement.contains(span))
    }

    /// Whether the name follows a dot or the like.
    pub fn is_member(&self, node: Node<'_>) -> bool {
        node.previous_code().is_some_and(|before| {
            self.profile
                .separators
                .iter()
                .any(|separator| separator == before.kind())
        })
    }

    /// Whether `name`, written at `place`, stands for the qualified name `wanted`.
    pub fn resolves(&self, name: &str, place: Span, wanted: &[String]) -> bool {
        self.leads_to(name, place, wanted, self.profile.partial)
    }

    /// The same, if `wanted` is a path from the very top.
    pub fn resolves_whole(&self, name: &'t str, place: Span, wanted: &[String]) -> bool {
        self.leads_to(name, place, wanted, false)
    }

    /// Whether an import gives a meaning to `name` at `place`.
    pub fn binds(&self, name: &str, place: Span) -> bool {
        let named = self.paths.iter().filter(|(bound, _)| **bound == Some(name));
        named
            .flat_map(|(_, imports)| imports)
            .any(|(scope, _)| scope.contains(place))
    }

    fn leads_to(&self, name: &str, place: Span, wanted: &[String], may_be_partial: bool) -> bool {
        let mut paths: Vec<Vec<&str>> = self.bound(name, place).cloned().collect();
        if paths.is_empty() {
            let wildcards = self.paths[&None]
                .iter()
                .filter(|(scope, _)| scope.contains(place));
            let fitting = wildcards
                .filter(|(_, import)| !import.is_package || import.path.len() + 1 == wanted.len());
            paths.extend(fitting.map(|(_, import)| [&import.path, &[name][..]].concat()));
        }
        for _ in 0..Self::CHAIN_LIMIT {
            let is_wanted = |path: &Vec<&str>| match path.len().checked_sub(wanted.len()) {
                Some(extra) => (extra == 0 || may_be_partial) && path[extra..] == *wanted,
                None => false,
            };
            if paths.iter().any(is_wanted) {
                return true;
            }
            let longer = paths
                .iter()
                .filter_map(|path| path.split_first())
                .filter(|(head, _)| **head != name);
            paths = longer
                .flat_map(|(head, tail)| {
                    self.bound(head, place)
                        .map(move |start| [start, tail].concat())
                })
                .collect();
        }
        false
    }

    /// The paths that the innermost scope around `place` gives to `name`.
    fn bound<'a>(&'a self, name: &'a str, place: Span) -> impl Iterator<Item = &'a Vec<&'a str>> {
        let paths: &FxHashMap<Option<&'a str>, Vec<(Span, Import<'a>)>> = &self.paths;
        let visible = paths
            .get(&Some(name))
            .into_iter()
            .flatten()
            .filter(move |(scope, _)| scope.contains(place));
        let innermost = visible
            .clone()
            .map(|(scope, _)| scope.end - scope.start)
            .min();
        visible
            .filter(move |(scope, _)| Some(scope.end - scope.start) == innermost)
            .map(|(_, import)| &import.path)
    }
}
