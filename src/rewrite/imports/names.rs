//! Whether a name is imported already, free to be imported, or taken.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::{Import, ImportEffect, Node, NodeId, Role};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::template::{NeededImport, NeededName, Template};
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

/// How the file has a name already, be it everywhere or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Presence {
    None,
    /// Through a wildcard or the like.
    Indirect,
    ByName,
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
    /// The names that import statements will have once they are rewritten, each with its statement.
    written_imports: Vec<(Span, NeededName)>,
}

impl<'a> FileNames<'a> {
    pub fn new(file: &'a OriginalFile<'a>, requests: &'a [Request<'a>]) -> Self {
        let mut names = Self {
            file,
            requests,
            imports_by_home: FxHashMap::default(),
            replaced_tokens: FxHashSet::default(),
            written_imports: Vec::new(),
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
            names.add_written_imports(request);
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

    fn add_written_imports(&mut self, request: &Request<'_>) {
        let file = self.file;
        let matched = request.found.span;
        let Some(statement) = file.imports.statement_around(matched) else {
            return;
        };
        let before = file.between(statement.start, matched.start);
        let after = file.between(matched.end, statement.end);
        let text = [before, &request.template.text, after].concat();
        let imports = NeededImport::read(&text, file.concrete.language()).unwrap_or_default();
        for name in imports.into_iter().flat_map(|import| import.names) {
            self.written_imports.push((statement, name));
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
        let is_imported = self.is_imported_otherwise(need)? || self.serve_all(&givers, need)?;
        let presence = if givers.iter().any(|giver| giver.import.name.is_some()) {
            Presence::ByName
        } else if is_imported || !givers.is_empty() {
            Presence::Indirect
        } else {
            Presence::None
        };
        if let Some(name) = need.name.name.as_deref().filter(|&name| name != "_") {
            let rival = self.rival_import(need, name);
            if let Some(rival) = rival.or_else(|| self.rival_meaning(need, name, presence)) {
                return Err(Refusal::NameTaken(rival, name.to_owned()));
            }
        }
        if is_imported {
            return Ok(Availability::Imported);
        }
        Ok(Availability::Lacking)
    }

    /// Whether at each of the places one of the imports holds.
    fn serve_all(&self, givers: &[&PresentImport<'_>], need: &Need<'_>) -> Result<bool, Refusal> {
        let file = self.file;
        let name = need.name.name.as_deref().unwrap_or("*");
        let mut unserved: FxHashSet<_> = need.places.iter().collect();
        let mut doubts = Vec::new();
        // A later import of a scope adds nothing to one that holds there.
        let mut settled_scopes = FxHashSet::default();
        for giver in givers {
            if settled_scopes.contains(&giver.scope) || self.may_be_ambiguous(giver, need) {
                continue;
            }
            for place in within_scope(need.places, giver.scope) {
                let mut tokens = file.tokens_in(*place).iter();
                match file
                    .dialect
                    .import_effect_at(giver.statement, *place, file.code)
                {
                    ImportEffect::Absent => continue,
                    ImportEffect::Unsure if !tokens.any(|token| token.of(file.code) == name) => {
                        doubts.push((place, giver.statement.span()));
                        continue;
                    }
                    // Code that uses the name already is no worse off than before.
                    ImportEffect::Unsure => {}
                    ImportEffect::Holds => {
                        settled_scopes.insert(giver.scope);
                    }
                }
                unserved.remove(place);
            }
        }
        match doubts
            .into_iter()
            .find(|(place, _)| unserved.contains(place))
        {
            Some((_, statement)) => Err(Refusal::ImportedUnsurely(statement, name.to_owned())),
            None => Ok(unserved.is_empty()),
        }
    }

    /// Whether the name comes from a wildcard, and another wildcard may have it too.
    fn may_be_ambiguous(&self, giver: &PresentImport<'_>, need: &Need<'_>) -> bool {
        let preamble = &self.file.profile.rewrite.imports.preamble;
        let is_wildcard =
            |one: &PresentImport<'_>| one.import.name.is_none() && !preamble.select(one.statement);
        let mut others = self.imports_of(need.home).iter();
        need.name.name.is_some()
            && is_wildcard(giver)
            && others.any(|other| is_wildcard(other) && other.import.path != giver.import.path)
    }

    fn imports_of(&self, home: Node<'_>) -> &[PresentImport<'a>] {
        self.imports_by_home
            .get(&home.id)
            .map_or(&[], Vec::as_slice)
    }

    fn imports_that_give(&self, need: &Need<'_>) -> Vec<&PresentImport<'a>> {
        let imports = self.imports_of(need.home).iter();
        imports.filter(|one| self.gives(one, need)).collect()
    }

    /// Where paths are relative to a module, one may begin with a name that another import gives, or
    /// with the module around the home.
    fn gives(&self, one: &PresentImport<'_>, need: &Need<'_>) -> bool {
        if need.name.is_given_by(&one.import) {
            return true;
        }
        let Some(outer) = self.file.profile.rewrite.imports.outer_module.as_deref() else {
            return false;
        };
        let Some(name) = one.import.name else {
            return one.import.path == [outer] && self.is_in_outer_module(need);
        };
        if need.name.name.as_deref() != Some(name) {
            return false;
        }
        if one.import.path == [outer, name] {
            return self.is_in_outer_module(need);
        }
        self.file
            .imports
            .resolves_whole(name, one.statement.span(), &need.name.path)
    }

    fn is_in_outer_module(&self, need: &Need<'_>) -> bool {
        let Some(module) = need.home.parent() else {
            return false;
        };
        let outer = self.home_of(module.span());
        let mut imports = self.imports_of(outer).iter();
        imports.any(|one| one.scope == outer.span() && need.name.is_given_by(&one.import))
    }

    /// Whether every file has the name, or the rewrite itself writes it into an import.
    fn is_imported_otherwise(&self, need: &Need<'_>) -> Result<bool, Refusal> {
        for (statement, written) in &self.written_imports {
            if let Some(name) = &need.name.name
                && written.name == need.name.name
                && self.home_of(*statement).id == need.home.id
            {
                if written.path != need.name.path {
                    return Err(Refusal::ImportsClash(name.clone()));
                }
                return Ok(true);
            }
        }
        let mut packages = self.file.profile.names.implicit.iter();
        Ok(packages.any(|package| {
            need.name
                .is_given_by(&Import::package(package.split('.').collect()))
        }))
    }

    fn rival_import(&self, need: &Need<'_>, name: &str) -> Option<Span> {
        let mut imports = self.imports_of(need.home).iter();
        let rival = imports.find(|one| {
            one.import.name == Some(name)
                && one.import.path != need.name.path
                && !within_scope(need.places, one.scope).is_empty()
                && !self.gives(one, need)
        })?;
        Some(rival.statement.span())
    }

    /// A declaration that hides the import, or a use of the name that the import would capture.
    fn rival_meaning(&self, need: &Need<'_>, name: &str, presence: Presence) -> Option<Span> {
        let file = self.file;
        let meanings = Meanings::of(&self.occurrences(name, need.home), &file.imports, file.code);
        let may_be_value = self.may_be_value(name, need.template);
        let hides = |declaration: &&Declaration| {
            // The file has its reasons to bind a name that it imports, such as a fallback.
            let is_beside_import =
                presence == Presence::ByName && declaration.scope == need.home.span();
            (may_be_value || !declaration.is_value)
                && !is_beside_import
                && !within_scope(need.places, declaration.scope).is_empty()
        };
        if let Some(declaration) = meanings.declarations.iter().find(hides) {
            return Some(declaration.name);
        }
        if presence != Presence::None || !self.may_come_from_elsewhere(name, need.home) {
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
