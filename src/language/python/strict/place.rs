//! What ruff's checker asks about the place of a node, and the few checks that it lacks.

use std::cell::RefCell;

use ruff_python_ast::{
    ExceptHandler, Expr, ExprName, InterpolatedStringElement, PythonVersion, Stmt, StmtTry,
};
use ruff_python_parser::semantic_errors::{
    LazyImportContext, SemanticSyntaxContext, SemanticSyntaxError, SemanticSyntaxErrorKind,
};
use ruff_text_size::TextRange;

use super::scope::{Scope, ScopeKind};
use crate::language::strict::StrictReport;

const LONE_STAR: &str = "a starred expression cannot stand by itself";

/// Where the walk is.
pub struct Place<'a> {
    code: &'a str,
    pub current: Scope<'a>,
    /// The innermost is last.
    pub outer: Vec<Scope<'a>>,
    report: RefCell<&'a mut StrictReport>,
}

impl<'a> Place<'a> {
    pub fn new(module: &'a [Stmt], code: &'a str, report: &'a mut StrictReport) -> Self {
        Self {
            code,
            current: Scope::new(ScopeKind::Module, None, module),
            outer: Vec::new(),
            report: RefCell::new(report),
        }
    }

    pub fn check_statement(&self, statement: &Stmt) {
        let scope = &self.current;
        let leaves_group = match statement {
            Stmt::Return(_) => scope.loops_outside_group.is_some(),
            Stmt::Break(_) | Stmt::Continue(_) => scope.loops_outside_group == Some(scope.loops),
            _ => false,
        };
        if leaves_group {
            self.add_misuse("nothing can jump out of an `except*`");
        }
        let value = match statement {
            Stmt::AnnAssign(assignment) => assignment.value.as_deref(),
            Stmt::Expr(alone) => Some(&*alone.value),
            Stmt::AugAssign(assignment) => Some(&*assignment.value),
            _ => None,
        };
        if value.is_some_and(Expr::is_starred_expr) {
            self.add_misuse(LONE_STAR);
        }
        if let Stmt::Try(attempt) = statement
            && has_early_bare_except(attempt)
        {
            self.add_misuse("a bare `except` must be the last");
        }
    }

    pub fn check_name(&self, name: &ExprName) {
        let declaration = self.current.nonlocals.get(name.id.as_str());
        if declaration.is_some_and(|later| name.range.start() < later.start()) {
            self.add_misuse("a name is used before its `nonlocal`");
        }
    }

    pub fn check_fields<'e>(&self, elements: impl Iterator<Item = &'e InterpolatedStringElement>) {
        for field in elements.filter_map(InterpolatedStringElement::as_interpolation) {
            if field.expression.is_starred_expr() {
                self.add_misuse(LONE_STAR);
            }
            if let Some(format) = &field.format_spec
                && format
                    .elements
                    .interpolations()
                    .any(|inner| inner.expression.is_starred_expr())
            {
                self.add_misuse(LONE_STAR);
            }
        }
    }

    fn add_misuse(&self, misuse: impl ToString) {
        self.report.borrow_mut().misuses.push(misuse.to_string());
    }

    fn kinds_outward(&self) -> impl Iterator<Item = ScopeKind> {
        let outer = self.outer.iter().rev().map(|scope| scope.kind);
        std::iter::once(self.current.kind).chain(outer)
    }

    /// The kind of the innermost scope that is no comprehension.
    fn owner(&self) -> ScopeKind {
        let owner = self.kinds_outward().find(|kind| !kind.is_comprehension());
        owner.unwrap_or(ScopeKind::Module)
    }
}

impl SemanticSyntaxContext for Place<'_> {
    fn future_annotations_or_stub(&self) -> bool {
        false
    }

    fn lazy_import_context(&self) -> Option<LazyImportContext> {
        match self.owner() {
            ScopeKind::Module => None,
            ScopeKind::Class => Some(LazyImportContext::Class),
            _ => Some(LazyImportContext::Function),
        }
    }

    fn python_version(&self) -> PythonVersion {
        PythonVersion::latest()
    }

    fn source(&self) -> &str {
        self.code
    }

    fn global(&self, name: &str) -> Option<TextRange> {
        self.current.globals.get(name).copied()
    }

    fn has_nonlocal_binding(&self, name: &str) -> bool {
        let mut outer = self.outer.iter();
        outer.any(|scope| scope.kind.is_function() && scope.binds(name))
    }

    fn in_async_context(&self) -> bool {
        self.owner() == ScopeKind::AsyncFunction
    }

    fn in_await_allowed_context(&self) -> bool {
        self.owner().is_function() || self.in_generator_context()
    }

    fn in_yield_allowed_context(&self) -> bool {
        self.current.kind.is_function()
    }

    /// It matters only before Python 3.11.
    fn in_sync_comprehension(&self) -> bool {
        false
    }

    fn in_class_body_comprehension(&self) -> bool {
        self.owner() == ScopeKind::Class
    }

    fn in_module_scope(&self) -> bool {
        self.current.kind == ScopeKind::Module
    }

    fn in_function_scope(&self) -> bool {
        self.current.kind.is_function()
    }

    fn in_generator_context(&self) -> bool {
        self.kinds_outward()
            .take_while(|kind| kind.is_comprehension())
            .any(|kind| kind == ScopeKind::Generator)
    }

    fn in_notebook(&self) -> bool {
        false
    }

    fn report_semantic_error(&self, error: SemanticSyntaxError) {
        // An excerpt of a function is read as a whole file.
        if error.kind == SemanticSyntaxErrorKind::ReturnOutsideFunction {
            self.report.borrow_mut().add_misuse_once(error.to_string());
        } else {
            self.add_misuse(error);
        }
    }

    fn in_loop_context(&self) -> bool {
        self.current.loops > 0
    }

    fn is_bound_parameter(&self, name: &str) -> bool {
        self.current.has_parameter(name)
    }
}

fn has_early_bare_except(attempt: &StmtTry) -> bool {
    let mut earlier = attempt.handlers.iter().rev().skip(1);
    earlier.any(|ExceptHandler::ExceptHandler(clause)| clause.type_.is_none())
}
