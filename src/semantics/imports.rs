//! What a file's imports make of a name.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::scoped::{ScopeTable, Scoped};
use crate::language::profile::NameProfile;
use crate::language::{Concrete, Import, Language, Lexicon, Node};
use crate::tree::Span;

const EVERYWHERE: Span = Span {
    start: 0,
    end: u32::MAX,
};

/// How many imports may build on one another, as in `use a::b; use b::c;`.
const CHAIN_LIMIT: usize = 4;

#[derive(Debug)]
pub struct Imports<'t> {
    profile: &'static NameProfile,
    lexicon: &'static Lexicon,
    predeclared: &'static [String],
    /// By the plain spelling of the name that they bind.
    named: FxHashMap<Cow<'t, str>, ScopeTable<StatedImport<'t>>>,
    wildcards: Vec<Scoped<StatedImport<'t>>>,
    /// The import statements, in order.
    statements: Vec<Span>,
}

#[derive(Debug)]
struct StatedImport<'t> {
    import: Import<'t>,
    /// It is empty for an implicit import, and for one from an index.
    statement: Span,
}

/// A name that an import invents.
#[derive(Clone, Debug)]
pub struct Alias<'t> {
    pub name: Cow<'t, str>,
    /// The last segment of the imported path.
    pub original: Cow<'t, str>,
}

/// How much of an imported path a qualified name must spell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    Whole,
    /// Its end is enough, as in `mem::swap`.
    End,
}

impl<'t> Imports<'t> {
    fn new(language: Language, all: Vec<Scoped<StatedImport<'t>>>, statements: Vec<Span>) -> Self {
        let lexicon = language.lexicon();
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        let mut wildcards = Vec::new();
        for one in all {
            match one.item.import.name {
                Some(name) => by_name
                    .entry(lexicon.plain_spelling(name))
                    .or_default()
                    .push(one),
                None => wildcards.push(one),
            }
        }
        let tables = by_name.into_iter().map(|(name, mut imports)| {
            imports.sort_by(|one, other| {
                (one.scope, &one.item.import.path).cmp(&(other.scope, &other.item.import.path))
            });
            imports.dedup_by(|one, other| {
                one.scope == other.scope && one.item.import.path == other.item.import.path
            });
            (name, ScopeTable::new(imports))
        });
        Self {
            profile: &language.profile().names,
            predeclared: &language.profile().rewrite.imports.predeclared,
            lexicon,
            named: tables.collect(),
            wildcards,
            statements,
        }
    }

    pub fn of(concrete: &Concrete, text: &'t str) -> Self {
        let profile = &concrete.profile().names;
        let mut all = Vec::new();
        for package in &profile.implicit {
            all.push(scoped(
                Import::package(package.split('.').collect()),
                EVERYWHERE,
                Span::default(),
            ));
        }
        let dialect = concrete.language().dialect();
        let mut statements = Vec::new();
        for node in concrete.nodes().filter(|node| !node.is_leaf()) {
            let Some(found) = dialect.imports(node, text) else {
                continue;
            };
            let scope = node.ancestors().find(|&outer| profile.scopes.select(outer));
            let scope = scope.map_or(EVERYWHERE, Node::span);
            statements.push(node.span());
            all.extend(
                found
                    .into_iter()
                    .map(|import| scoped(import, scope, node.span())),
            );
        }
        statements.sort();
        Self::new(concrete.language(), all, statements)
    }

    fn all(&self) -> impl Iterator<Item = &Scoped<StatedImport<'t>>> {
        self.named
            .values()
            .flat_map(ScopeTable::all)
            .chain(&self.wildcards)
    }

    /// All that `resolves` needs, for an index.
    pub fn to_bytes(&self) -> Vec<u8> {
        let records = self
            .all()
            .map(|Scoped { scope, item }| (scope.start, scope.end, &item.import));
        postcard::to_stdvec(&records.collect::<Vec<_>>()).unwrap_or_default()
    }

    pub fn from_bytes(language: Language, bytes: &'t [u8]) -> Option<Self> {
        let records: Vec<_> = postcard::from_bytes(bytes).ok()?;
        let all = records
            .into_iter()
            .map(|(start, end, import)| scoped(import, Span { start, end }, Span::default()));
        Some(Self::new(language, all.collect(), Vec::new()))
    }

    pub fn aliases(&self) -> Vec<Alias<'t>> {
        let mut aliases = Vec::new();
        for (name, imports) in &self.named {
            for one in imports.all() {
                if let Some(last) = one.item.import.path.last()
                    && let original = self.lexicon.plain_spelling(last)
                    && original != *name
                {
                    let name = name.clone();
                    aliases.push(Alias { name, original });
                }
            }
        }
        aliases
    }

    /// The segments of the paths from which the file may import a member.
    pub fn qualifiers(&self) -> impl Iterator<Item = Cow<'t, str>> {
        let segments = self.all().flat_map(|one| {
            let import = &one.item.import;
            match import.path.split_last() {
                Some((last, qualifier)) if import.name == Some(last) => qualifier,
                _ if import.is_package => &[],
                _ => &import.path,
            }
        });
        segments.map(|segment| self.lexicon.plain_spelling(segment))
    }

    /// Whether some import could give a meaning to the name.
    pub(super) fn may_bind(&self, name: &str) -> bool {
        !self.wildcards.is_empty() || self.imports_named(name).is_some()
    }

    /// Whether a declaration that holds in `scope` comes before the imports of `name` at `place`.
    ///
    /// One beside a named import does not, since it is a fallback or a wrapper. Nor does a class
    /// at the top of the file, which its own package imports.
    pub(super) fn yield_to(
        &self,
        scope: Span,
        is_top_class: bool,
        name: &str,
        place: Span,
    ) -> bool {
        let named = self
            .imports_named(name)
            .map_or(&[][..], |all| all.visible_at(place));
        if !named.is_empty() {
            return !named.iter().any(|one| scope.contains(one.item.statement));
        }
        let mut wildcards = self
            .wildcards
            .iter()
            .filter(|one| one.scope.contains(place));
        wildcards
            .all(|one| one.scope.contains(scope) && !(is_top_class && one.item.import.is_package))
    }

    /// Whether the node uses a name that is in scope, rather than declaring one or naming a member.
    pub fn is_reference(&self, node: Node<'_>) -> bool {
        !self.is_in_import(node.span()) && node.is_reference()
    }

    pub fn is_in_import(&self, span: Span) -> bool {
        self.statement_around(span).is_some()
    }

    pub fn statement_around(&self, span: Span) -> Option<Span> {
        let has_begun = |statement: &Span| statement.start <= span.start;
        let begun = &self.statements[..self.statements.partition_point(has_begun)];
        begun.last().copied().filter(|latest| latest.contains(span))
    }

    /// Whether an import gives a meaning to `name` at `place`.
    pub fn binds(&self, name: &str, place: Span) -> bool {
        self.bound(name, place).next().is_some()
    }

    /// Whether `name`, written at `place`, stands for the qualified name `wanted`.
    pub fn resolves(&self, name: &str, place: Span, wanted: &[String]) -> bool {
        let spelling = if self.profile.partial {
            Spelling::End
        } else {
            Spelling::Whole
        };
        self.leads_to(name, place, wanted, spelling)
    }

    /// The same, if `wanted` is a path from the very top.
    pub fn resolves_whole(&self, name: &str, place: Span, wanted: &[String]) -> bool {
        self.leads_to(name, place, wanted, Spelling::Whole)
    }

    /// Whether `name` at `place` stands for a member of `qualifier` that is imported by name.
    pub fn is_member_of(&self, name: &str, place: Span, qualifier: &[String]) -> bool {
        self.bound(name, place).filter_map(<[_]>::last).any(|last| {
            let member = self.lexicon.plain_spelling(last).into_owned();
            self.resolves(name, place, &[qualifier, &[member]].concat())
        })
    }

    /// Whether a wildcard could make `name` at `place` a member of `qualifier`. That of a package
    /// could be said of nearly every name, and does not count. Nor do the language's own names.
    pub fn may_be_member_of(&self, name: &str, place: Span, qualifier: &[String]) -> bool {
        let is_of_qualifier = |one: &Scoped<StatedImport<'_>>| {
            let import = &one.item.import;
            !import.is_package
                && import.path.last().copied() == qualifier.last().map(String::as_str)
        };
        self.wildcards.iter().any(is_of_qualifier)
            && !self.predeclared.iter().any(|known| known == name)
            && self.resolves(name, place, &[qualifier, &[name.to_owned()]].concat())
    }

    /// Whether `name` stands for `wanted` somewhere in the file.
    pub fn may_resolve(&self, name: &str, wanted: &[String]) -> bool {
        let mut imports = self
            .imports_named(name)
            .into_iter()
            .flat_map(ScopeTable::all);
        imports.any(|one| self.resolves(name, one.scope, wanted))
    }

    fn leads_to(&self, name: &str, place: Span, wanted: &[String], spelling: Spelling) -> bool {
        let mut paths: Vec<_> = self.bound(name, place).map(<[_]>::to_vec).collect();
        if paths.is_empty() {
            paths = self.through_wildcards(name, place, wanted);
        }
        for _ in 0..CHAIN_LIMIT {
            if paths.iter().any(|path| self.spells(wanted, path, spelling)) {
                return true;
            }
            paths = self.with_heads_resolved(&paths, name, place);
        }
        false
    }

    /// The paths that wildcards could give to `name`. That of a package must be as long as `wanted`.
    fn through_wildcards<'a>(
        &'a self,
        name: &'a str,
        place: Span,
        wanted: &'a [String],
    ) -> Vec<Vec<&'a str>> {
        let mut paths = Vec::new();
        for Scoped { scope, item } in &self.wildcards {
            let import = &item.import;
            if !scope.contains(place) {
                continue;
            }
            if import.is_module()
                && let Some(package) = package_of_class(wanted)
            {
                let segments = package.iter().map(String::as_str);
                paths.push(segments.chain([name]).collect());
            } else if !import.is_package || import.path.len() + 1 == wanted.len() {
                paths.push([&import.path, &[name][..]].concat());
            }
        }
        paths
    }

    /// Each path, with its first segment replaced by what another import makes of that.
    fn with_heads_resolved<'a>(
        &'a self,
        paths: &[Vec<&'a str>],
        name: &str,
        place: Span,
    ) -> Vec<Vec<&'a str>> {
        let mut longer = Vec::new();
        for (head, tail) in paths.iter().filter_map(|path| path.split_first()) {
            // In `from time import time` the module is not the name that is bound.
            if *head != name {
                longer.extend(self.bound(head, place).map(|start| [start, tail].concat()));
            }
        }
        longer
    }

    fn imports_named(&self, name: &str) -> Option<&ScopeTable<StatedImport<'t>>> {
        self.named.get(&*self.lexicon.plain_spelling(name))
    }

    /// The paths that the innermost scope around `place` gives to `name`.
    fn bound<'a>(
        &'a self,
        name: &str,
        place: Span,
    ) -> impl Iterator<Item = &'a [&'t str]> + use<'a, 't> {
        let visible = self.imports_named(name).map(|all| all.visible_at(place));
        let visible = visible.unwrap_or_default().iter();
        visible.map(|one| one.item.import.path.as_slice())
    }

    fn spells(&self, wanted: &[String], path: &[&str], spelling: Spelling) -> bool {
        let Some(unspelt) = path.len().checked_sub(wanted.len()) else {
            return false;
        };
        let segments = path[unspelt..].iter();
        let plain = segments.map(|segment| self.lexicon.plain_spelling(segment));
        (unspelt == 0 || spelling == Spelling::End) && plain.eq(wanted.iter().map(String::as_str))
    }
}

fn scoped(import: Import<'_>, scope: Span, statement: Span) -> Scoped<StatedImport<'_>> {
    Scoped {
        scope,
        item: StatedImport { import, statement },
    }
}

/// The package, if a path looks like that of a class. Only a module knows which packages it has, so
/// its import is taken to bring in any such class.
pub fn package_of_class(path: &[String]) -> Option<&[String]> {
    let (class, package) = path.split_last()?;
    let has_capital = |name: &String| name.starts_with(char::is_uppercase);
    let is_package = package.len() > 1 && !package.iter().any(has_capital);
    (is_package && has_capital(class)).then_some(package)
}
