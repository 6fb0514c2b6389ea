//! The faults that CPython finds after it has parsed.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Comprehension, Expr, Stmt, StmtTry};
use ruff_python_parser::semantic_errors::SemanticSyntaxChecker;

use super::place::Place;
use super::scope::{Scope, ScopeKind};
use crate::language::strict::StrictReport;

pub fn add_misuses(module: &[Stmt], code: &str, report: &mut StrictReport) {
    let mut walk = Walk {
        checker: SemanticSyntaxChecker::new(),
        place: Place::new(module, code, report),
    };
    walk.visit_body(module);
}

/// Shows each node to ruff's checker, in the scope in which it is evaluated.
struct Walk<'a> {
    checker: SemanticSyntaxChecker,
    place: Place<'a>,
}

impl<'a> Walk<'a> {
    fn within(&mut self, scope: Scope<'a>, visit: impl FnOnce(&mut Self)) {
        let around = std::mem::replace(&mut self.place.current, scope);
        self.place.outer.push(around);
        visit(self);
        if let Some(around) = self.place.outer.pop() {
            self.place.current = around;
        }
    }

    /// The `else` of a loop is outside it.
    fn visit_loop(&mut self, body: &'a [Stmt], otherwise: &'a [Stmt]) {
        self.place.current.loops += 1;
        self.visit_body(body);
        self.place.current.loops -= 1;
        self.visit_body(otherwise);
    }

    fn visit_try(&mut self, attempt: &'a StmtTry) {
        self.visit_body(&attempt.body);
        let outside = self.place.current.loops_outside_group;
        if attempt.is_star {
            self.place.current.loops_outside_group = Some(self.place.current.loops);
        }
        for handler in &attempt.handlers {
            self.visit_except_handler(handler);
        }
        self.place.current.loops_outside_group = outside;
        self.visit_body(&attempt.orelse);
        self.visit_body(&attempt.finalbody);
    }

    /// The first iterable is evaluated outside the comprehension.
    fn visit_clauses(
        &mut self,
        kind: ScopeKind,
        clauses: &'a [Comprehension],
        results: &[&'a Expr],
    ) {
        if let Some(first) = clauses.first() {
            self.visit_expr(&first.iter);
        }
        self.within(Scope::new(kind, None, &[]), |walk| {
            for (index, clause) in clauses.iter().enumerate() {
                walk.visit_expr(&clause.target);
                if index > 0 {
                    walk.visit_expr(&clause.iter);
                }
                for condition in &clause.ifs {
                    walk.visit_expr(condition);
                }
            }
            for result in results {
                walk.visit_expr(result);
            }
        });
    }
}

impl<'a> Visitor<'a> for Walk<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.checker.visit_stmt(statement, &self.place);
        self.place.check_statement(statement);
        match statement {
            Stmt::FunctionDef(function) => {
                for decorator in &function.decorator_list {
                    self.visit_decorator(decorator);
                }
                self.visit_parameters(&function.parameters);
                if let Some(annotation) = &function.returns {
                    self.visit_annotation(annotation);
                }
                let kind = if function.is_async {
                    ScopeKind::AsyncFunction
                } else {
                    ScopeKind::Function
                };
                let scope = Scope::new(kind, Some(&function.parameters), &function.body);
                self.within(scope, |walk| walk.visit_body(&function.body));
            }
            Stmt::ClassDef(class) => {
                for decorator in &class.decorator_list {
                    self.visit_decorator(decorator);
                }
                if let Some(arguments) = &class.arguments {
                    self.visit_arguments(arguments);
                }
                let scope = Scope::new(ScopeKind::Class, None, &class.body);
                self.within(scope, |walk| walk.visit_body(&class.body));
            }
            Stmt::For(each) => {
                self.visit_expr(&each.iter);
                self.visit_expr(&each.target);
                self.visit_loop(&each.body, &each.orelse);
            }
            Stmt::While(repeat) => {
                self.visit_expr(&repeat.test);
                self.visit_loop(&repeat.body, &repeat.orelse);
            }
            Stmt::Try(attempt) => self.visit_try(attempt),
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        self.checker.visit_expr(expression, &self.place);
        let eager = ScopeKind::Comprehension;
        match expression {
            Expr::Lambda(lambda) => {
                let parameters = lambda.parameters.as_deref();
                if let Some(parameters) = parameters {
                    self.visit_parameters(parameters);
                }
                let scope = Scope::new(ScopeKind::Lambda, parameters, &[]);
                self.within(scope, |walk| walk.visit_expr(&lambda.body));
            }
            Expr::ListComp(list) => self.visit_clauses(eager, &list.generators, &[&list.elt]),
            Expr::SetComp(set) => self.visit_clauses(eager, &set.generators, &[&set.elt]),
            Expr::DictComp(dictionary) => {
                let mut results = vec![&*dictionary.value];
                results.extend(dictionary.key.as_deref());
                self.visit_clauses(eager, &dictionary.generators, &results);
            }
            Expr::Generator(lazy) => {
                self.visit_clauses(ScopeKind::Generator, &lazy.generators, &[&lazy.elt]);
            }
            Expr::FString(string) => {
                self.place.check_fields(string.value.elements());
                visitor::walk_expr(self, expression);
            }
            Expr::TString(string) => {
                self.place.check_fields(string.value.elements());
                visitor::walk_expr(self, expression);
            }
            Expr::Name(name) => self.place.check_name(name),
            _ => visitor::walk_expr(self, expression),
        }
    }
}
