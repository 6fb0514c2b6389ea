//! Whether a name is imported already, free to be imported, or taken.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::{Import, Node, NodeId, Role};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::template::{NeededName, Template};
use crate::rewrite::text::OriginalFile;
use crate::semantics::{Declaration, Meanings};
use crate::tree::Span;

/// A name that the replacements at some places of one home use.
pub struct Need<'n> {
    pub name: &'n NeededName,
    pub template: &'n Template,
    pub home: Node<'n>,
    /// They are in order.
    pub places: &'n [Span],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    Imported,
    Lacking,
}

/// An import of the file.
struct PresentImport<'a> {
    import: Import<'a>,
    statement: Node<'a>,
    /// The part of the file in which it holds.
    scope: Span,
}

pub struct FileNames<'a> {
    pub file: &'a OriginalFile<'a>,
    pub requests: &'a [Request<'a>],
    imports_by_home: FxHashMap<NodeId, Vec<PresentImport<'a>>>,
    /// The tokens that patterns state, which go with their matches.
    replaced_tokens: FxHashSet<Span>,
    /// The matches that lie in import statements.
    rewritten_imports: Vec<&'a Request<'a>>,
}

impl<'a> FileNames<'a> {
    pub fn new(file: &'a OriginalFile<'a>, requests: &'a [Request<'a>]) -> Self {
        let mut names = Self {
            file,
            requests,
            imports_by_home: FxHashMap::default(),
            replaced_tokens: FxHashSet::default(),
            rewritten_imports: Vec::new(),
        };
        for statement in file
            .concrete
            .root()
            .subtree()
            .filter(|node| !node.is_leaf())
        {
            names.add_imports_of(statement);
        }
        for request in requests {
            names.add_replaced_tokens(request);
            if file.imports.is_in_import(request.found.span) {
                names.rewritten_imports.push(request);
            }
        }
        names
    }

    fn add_imports_of(&mut self, statement: Node<'a>) {
        let file = self.file;
        let dialect = file.concrete.language().dialect();
        let Some(imports) = dialect.imports(statement, file.code) else {
            return;
        };
        let home = self.home_of(statement.span());
        let scopes = &file.profile.names.scopes;
        let scope = statement.ancestors().find(|&outer| scopes.select(outer));
        let scope = scope.unwrap_or(home).span();
        let of_home = self.imports_by_home.entry(home.id).or_default();
        for import in imports {
            of_home.push(PresentImport {
                import,
                statement,
                scope,
            });
        }
    }

    fn add_replaced_tokens(&mut self, request: &Request<'_>) {
        let unsaid = request.found.unsaid.iter().map(|&(_, span)| span);
        let mut kept: Vec<_> = request.captured().chain(unsaid).collect();
        kept.sort();
        kept.push(Span::empty_at(request.found.span.end));
        let mut start = request.found.span.start;
        for span in kept {
            let end = span.start.max(start);
            self.replaced_tokens
                .extend(self.file.tokens_in(Span { start, end }));
            start = start.max(span.end);
        }
    }

    /// The body of the innermost module around a place, or else the root.
    pub fn home_of(&self, place: Span) -> Node<'a> {
        let is_body = |node: &Node<'_>| {
            let is_in_module = node
                .parent()
                .is_some_and(|owner| owner.has_role(Role::Module));
            is_in_module && self.file.is_block(*node) && node.span() != place
        };
        let mut around = self.file.concrete.around(place).into_iter();
        around.rfind(is_body).unwrap_or(self.file.concrete.root())
    }

    /// It is an error if the name means something else at one of the places, or would take on
    /// another meaning elsewhere.
    pub fn availability(&self, need: &Need<'_>) -> Result<Availability, Refusal> {
        let givers = self.imports_that_give(need);
        let is_imported = self.serve_all(&givers, need.places) || self.is_imported_otherwise(need);
        if let Some(name) = need.name.name.as_deref().filter(|&name| name != "_") {
            let is_imported_by_name = givers.iter().any(|giver| giver.import.name.is_some());
            let rival = self.rival_import(need, name).or_else(|| {
                self.rival_meaning(
                    need,
                    name,
                    is_imported || !givers.is_empty(),
                    is_imported_by_name,
                )
            });
            if let Some(rival) = rival {
                return Err(Refusal::NameTaken(rival, name.to_owned()));
            }
        }
        Ok(if is_imported {
            Availability::Imported
        } else {
            Availability::Lacking
        })
    }

    /// Whether at each of the places one of the imports holds.
    fn serve_all(&self, givers: &[&PresentImport<'_>], places: &[Span]) -> bool {
        let mut unserved: FxHashSet<_> = places.iter().collect();
        // A later import of a scope adds nothing to one that holds there.
        let mut settled_scopes = FxHashSet::default();
        for giver in givers {
            if settled_scopes.contains(&giver.scope) {
                continue;
            }
            for place in within_scope(places, giver.scope) {
                if self
                    .file
                    .dialect
                    .import_holds_at(giver.statement, *place, self.file.code)
                {
                    unserved.remove(place);
                    settled_scopes.insert(giver.scope);
                }
            }
        }
        unserved.is_empty()
    }

    fn imports_of(&self, home: Node<'_>) -> &[PresentImport<'a>] {
        self.imports_by_home
            .get(&home.id)
            .map_or(&[], Vec::as_slice)
    }

    fn imports_that_give(&self, need: &Need<'_>) -> Vec<&PresentImport<'a>> {
        let imports = self.imports_of(need.home).iter();
        imports
            .filter(|one| need.name.is_given_by(&one.import))
            .collect()
    }

    /// Whether every file has the name, the home takes it from the module around it, or the rewrite
    /// itself writes it into an import.
    fn is_imported_otherwise(&self, need: &Need<'_>) -> bool {
        let mut packages = self.file.profile.names.implicit.iter();
        let is_implicit = packages.any(|package| {
            need.name
                .is_given_by(&Import::package(package.split('.').collect()))
        });
        let is_written = self.rewritten_imports.iter().any(|request| {
            let name = need.name.name.as_deref().unwrap_or_default();
            self.text_after_each(name, request.template)
                .next()
                .is_some()
        });
        is_implicit || is_written || self.is_inherited(need)
    }

    fn is_inherited(&self, need: &Need<'_>) -> bool {
        let outer_name = self.file.profile.rewrite.imports.outer_module.as_deref();
        let takes_all = |one: &PresentImport<'_>| {
            one.import.name.is_none() && one.import.path == outer_name.as_slice()
        };
        let Some(module) = need.home.parent() else {
            return false;
        };
        let outer = self.home_of(module.span());
        let gives = |one: &PresentImport<'_>| {
            one.scope == outer.span() && need.name.is_given_by(&one.import)
        };
        self.imports_of(need.home).iter().any(takes_all) && self.imports_of(outer).iter().any(gives)
    }

    fn rival_import(&self, need: &Need<'_>, name: &str) -> Option<Span> {
        let mut imports = self.imports_of(need.home).iter();
        let rival = imports.find(|one| {
            one.import.name == Some(name)
                && one.import.path != need.name.path
                && !within_scope(need.places, one.scope).is_empty()
        })?;
        Some(rival.statement.span())
    }

    /// A declaration that hides the import, or a use of the name that the import would capture.
    fn rival_meaning(
        &self,
        need: &Need<'_>,
        name: &str,
        is_known: bool,
        is_imported_by_name: bool,
    ) -> Option<Span> {
        let file = self.file;
        let meanings = Meanings::of(&self.occurrences(name, need.home), &file.imports, file.code);
        let may_be_value = self.may_be_value(name, need.template);
        let hides = |declaration: &&Declaration| {
            // The file has its reasons to bind a name that it imports, such as a fallback.
            let is_beside_import = is_imported_by_name && declaration.scope == need.home.span();
            (may_be_value || !declaration.is_value)
                && !is_beside_import
                && !within_scope(need.places, declaration.scope).is_empty()
        };
        if let Some(declaration) = meanings.declarations.iter().find(hides) {
            return Some(declaration.name);
        }
        if is_known || !self.may_come_from_elsewhere(name, need.home) {
            return None;
        }
        let mut uses = meanings.undeclared.into_iter();
        uses.find(|&used| !self.replaced_tokens.contains(&used) && !file.imports.binds(name, used))
    }

    fn occurrences(&self, name: &str, home: Node<'_>) -> Vec<Node<'a>> {
        let file = self.file;
        let mut nodes = Vec::new();
        for leaf in file
            .concrete
            .node(home.id)
            .subtree()
            .filter(|node| node.is_leaf())
        {
            if leaf.text(file.code) == name
                && self.home_of(leaf.span()).id == home.id
                && let Some(innermost) = file.concrete.around(leaf.span()).pop()
            {
                nodes.push(innermost);
            }
        }
        nodes
    }

    /// Whether a name that the file neither declares nor imports by name can mean anything.
    fn may_come_from_elsewhere(&self, name: &str, home: Node<'_>) -> bool {
        let profile = &self.file.profile.rewrite.imports;
        profile.sees_other_files
            || profile.predeclared.iter().any(|known| known == name)
            || self
                .imports_of(home)
                .iter()
                .any(|one| one.import.name.is_none())
    }

    /// Whether a variable of that name could be mistaken for what the template means.
    fn may_be_value(&self, name: &str, template: &Template) -> bool {
        let marks = &self.file.profile.rewrite.imports.no_value_before;
        let is_no_value = |rest: &str| marks.iter().any(|mark| rest.starts_with(mark));
        let mut uses = self.text_after_each(name, template).peekable();
        uses.peek().is_none() || !uses.all(is_no_value)
    }

    /// What follows each token of the template that is the name.
    fn text_after_each<'t>(
        &self,
        name: &str,
        template: &'t Template,
    ) -> impl Iterator<Item = &'t str> {
        let tokens = template.leaves.tokens.iter();
        let uses = tokens.filter(move |token| token.of(&template.text) == name);
        uses.map(|token| template.after(token.end))
    }
}

/// The places that begin in a scope. Places may nest, so their ends are not in order.
fn within_scope(places: &[Span], scope: Span) -> &[Span] {
    let later = &places[places.partition_point(|place| place.start < scope.start)..];
    &later[..later.partition_point(|place| place.start < scope.end)]
}
