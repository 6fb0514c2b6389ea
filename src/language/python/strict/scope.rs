//! Python's scopes, as far as its compiler needs them to refuse code.

use std::cell::OnceCell;

use ruff_python_ast::statement_visitor::{self, StatementVisitor};
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{
    Alias, Comprehension, ExceptHandler, Expr, Identifier, Parameters, Pattern, Stmt,
};
use ruff_text_size::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Module,
    Class,
    Function,
    AsyncFunction,
    Lambda,
    Comprehension,
    Generator,
}

impl ScopeKind {
    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::AsyncFunction | Self::Lambda)
    }

    pub fn is_comprehension(self) -> bool {
        matches!(self, Self::Comprehension | Self::Generator)
    }
}

pub struct Scope<'a> {
    pub kind: ScopeKind,
    pub parameters: Option<&'a Parameters>,
    /// The number of loops around the present statement.
    pub loops: usize,
    /// Inside an `except*`, the number of those that are around the innermost one.
    pub loops_outside_group: Option<usize>,
    /// The last `global` statement for each name that has one. No use may come before it.
    pub globals: FxHashMap<&'a str, TextRange>,
    /// The same for `nonlocal`.
    pub nonlocals: FxHashMap<&'a str, TextRange>,
    body: &'a [Stmt],
    bound: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Scope<'a> {
    pub fn new(kind: ScopeKind, parameters: Option<&'a Parameters>, body: &'a [Stmt]) -> Self {
        let mut scope = Self {
            kind,
            parameters,
            loops: 0,
            loops_outside_group: None,
            globals: FxHashMap::default(),
            nonlocals: FxHashMap::default(),
            body,
            bound: OnceCell::new(),
        };
        scope.visit_body(body);
        scope
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.is_some_and(|all| all.includes(name))
    }

    pub fn binds(&self, name: &str) -> bool {
        let bound = self.bound.get_or_init(|| {
            let mut names = BoundNames::default();
            names.visit_body(self.body);
            names.0
        });
        self.has_parameter(name) || bound.contains(name)
    }
}

/// Collects the scope's own `global` and `nonlocal` statements.
impl<'a> StatementVisitor<'a> for Scope<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        let (declared, names, range) = match statement {
            Stmt::FunctionDef(_) | Stmt::ClassDef(_) => return,
            Stmt::Global(global) => (&mut self.globals, &global.names, global.range),
            Stmt::Nonlocal(outer) => (&mut self.nonlocals, &outer.names, outer.range),
            _ => return statement_visitor::walk_stmt(self, statement),
        };
        for name in names {
            declared.insert(name.as_str(), range);
        }
    }
}

#[derive(Default)]
struct BoundNames<'a>(FxHashSet<&'a str>);

impl<'a> BoundNames<'a> {
    fn add(&mut self, name: Option<&'a Identifier>) {
        self.0.extend(name.map(Identifier::as_str));
    }
}

impl<'a> Visitor<'a> for BoundNames<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(function) => self.add(Some(&function.name)),
            Stmt::ClassDef(class) => self.add(Some(&class.name)),
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) if !name.ctx.is_load() => {
                self.0.insert(name.id.as_str());
            }
            _ => visitor::walk_expr(self, expression),
        }
    }

    /// The target belongs to the comprehension. A `:=` in a condition binds outside it.
    fn visit_comprehension(&mut self, clause: &'a Comprehension) {
        for condition in &clause.ifs {
            self.visit_expr(condition);
        }
    }

    fn visit_alias(&mut self, alias: &'a Alias) {
        let name = alias.asname.as_ref().unwrap_or(&alias.name);
        self.0.extend(name.as_str().split('.').next());
    }

    fn visit_except_handler(&mut self, handler: &'a ExceptHandler) {
        let ExceptHandler::ExceptHandler(clause) = handler;
        self.add(clause.name.as_ref());
        visitor::walk_except_handler(self, handler);
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
        match pattern {
            Pattern::MatchAs(capture) => self.add(capture.name.as_ref()),
            Pattern::MatchStar(rest) => self.add(rest.name.as_ref()),
            Pattern::MatchMapping(mapping) => self.add(mapping.rest.as_ref()),
            _ => {}
        }
        visitor::walk_pattern(self, pattern);
    }
}
