//! What a file's imports make of a name.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::scoped::{NameImports, Scoped};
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
    /// By the plain spelling of the name that they bind.
    named: FxHashMap<Cow<'t, str>, NameImports<'t>>,
    wildcards: Vec<Scoped<'t>>,
    /// The import statements, in order.
    statements: Vec<Span>,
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
    fn empty(language: Language) -> Self {
        Self {
            profile: &language.profile().names,
            lexicon: language.lexicon(),
            named: FxHashMap::default(),
            wildcards: Vec::new(),
            statements: Vec::new(),
        }
    }

    pub fn of(concrete: &Concrete, text: &'t str) -> Self {
        let mut imports = Self::empty(concrete.language());
        let profile = imports.profile;
        for package in &profile.implicit {
            imports.add(EVERYWHERE, Import::package(package.split('.').collect()));
        }
        let dialect = concrete.language().dialect();
        for node in concrete.nodes().filter(|node| !node.is_leaf()) {
            let Some(found) = dialect.imports(node, text) else {
                continue;
            };
            let scope = node.ancestors().find(|&outer| profile.scopes.select(outer));
            let scope = scope.map_or(EVERYWHERE, Node::span);
            imports.statements.push(node.span());
            for import in found {
                imports.add(scope, import);
            }
        }
        imports.statements.sort();
        imports.named.values_mut().for_each(NameImports::arrange);
        imports
    }

    fn add(&mut self, scope: Span, import: Import<'t>) {
        let list = match import.name {
            Some(name) => {
                let name = self.lexicon.plain_spelling(name);
                &mut self.named.entry(name).or_default().all
            }
            None => &mut self.wildcards,
        };
        list.push(Scoped { scope, import });
    }

    /// All that `resolves` needs, for an index.
    pub fn to_bytes(&self) -> Vec<u8> {
        let all = self
            .named
            .values()
            .flat_map(|one| &one.all)
            .chain(&self.wildcards);
        let records: Vec<_> = all
            .map(|Scoped { scope, import }| (scope.start, scope.end, import))
            .collect();
        postcard::to_stdvec(&records).unwrap_or_default()
    }

    pub fn from_bytes(language: Language, bytes: &'t [u8]) -> Option<Self> {
        let mut imports = Self::empty(language);
        let records: Vec<_> = postcard::from_bytes(bytes).ok()?;
        for (start, end, import) in records {
            imports.add(Span { start, end }, import);
        }
        imports.named.values_mut().for_each(NameImports::arrange);
        Some(imports)
    }

    pub fn aliases(&self) -> Vec<Alias<'t>> {
        let mut aliases = Vec::new();
        for (name, imports) in &self.named {
            for Scoped { import, .. } in &imports.all {
                if let Some(last) = import.path.last()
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

    /// Whether the node uses a name that is in scope, rather than declaring one or naming a member.
    pub fn is_reference(&self, node: Node<'_>) -> bool {
        let is_declared =
            || self.profile.declared.select(node) && !self.profile.references.select(node);
        !self.is_in_import(node.span()) && !self.is_member(node) && !is_declared()
    }

    pub fn is_in_import(&self, span: Span) -> bool {
        self.statement_around(span).is_some()
    }

    pub fn statement_around(&self, span: Span) -> Option<Span> {
        let has_begun = |statement: &Span| statement.start <= span.start;
        let begun = &self.statements[..self.statements.partition_point(has_begun)];
        begun.last().copied().filter(|latest| latest.contains(span))
    }

    /// Whether the name follows a dot or the like.
    pub fn is_member(&self, node: Node<'_>) -> bool {
        let Some(before) = node.previous_code() else {
            return false;
        };
        let mut separators = self.profile.separators.iter();
        separators.any(|separator| separator == before.kind())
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

    /// Whether `name` stands for `wanted` somewhere in the file.
    pub fn may_resolve(&self, name: &str, wanted: &[String]) -> bool {
        let mut imports = self
            .imports_named(name)
            .into_iter()
            .flat_map(|named| &named.all);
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
        for Scoped { scope, import } in &self.wildcards {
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

    fn imports_named(&self, name: &str) -> Option<&NameImports<'t>> {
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
        visible.map(|one| one.import.path.as_slice())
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

/// The package, if a path looks like that of a class. Only a module knows which packages it has, so
/// its import is taken to bring in any such class.
pub fn package_of_class(path: &[String]) -> Option<&[String]> {
    let (class, package) = path.split_last()?;
    let has_capital = |name: &String| name.starts_with(char::is_uppercase);
    let is_package = package.len() > 1 && !package.iter().any(has_capital);
    (is_package && has_capital(class)).then_some(package)
}
