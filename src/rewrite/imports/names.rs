//! The imports that a file has, and the names that its rewrite adds and takes away.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::{Import, Node, NodeId, Role};
use crate::rewrite::request::Request;
use crate::rewrite::template::{NeededImport, NeededName};
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// An import of the file.
pub struct PresentImport<'a> {
    pub import: Import<'a>,
    pub statement: Node<'a>,
    /// The part of the file in which it holds.
    pub scope: Span,
}

pub struct FileNames<'a> {
    pub file: &'a OriginalFile<'a>,
    pub requests: &'a [Request<'a>],
    imports_by_home: FxHashMap<NodeId, Vec<PresentImport<'a>>>,
    /// The tokens that patterns state, which go with their matches.
    pub replaced_tokens: FxHashSet<Span>,
    /// The names that import statements will have once they are rewritten, each with its statement.
    pub written_imports: Vec<(Span, NeededName)>,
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

    pub fn imports_of(&self, home: Node<'_>) -> &[PresentImport<'a>] {
        self.imports_by_home
            .get(&home.id)
            .map_or(&[], Vec::as_slice)
    }
}
