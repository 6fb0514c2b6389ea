//! What `syn` accepts and the compiler's parser does not.

use std::iter::successors;

use syn::visit::{self, Visit};
use syn::{Arm, BinOp, Expr, ExprLit, Field, Lit, Local, Macro, Stmt};

use super::macros::parse_arguments;
use super::operands::{innermost_start, is_block_like, last_operand, optional_operand};
use crate::language::rust::formats::has_faulty_field;
use crate::language::strict::StrictReport;

#[derive(Default)]
pub struct Checks {
    pub report: StrictReport,
}

impl Checks {
    fn refuse(&mut self, reason: &str) {
        self.report.errors.push(reason.to_owned());
    }

    /// A `let` may be a condition, or an operand of the `&&` that is one.
    fn visit_condition(&mut self, condition: &Expr) {
        match condition {
            Expr::Let(binding) => {
                self.visit_pat(&binding.pat);
                self.visit_expr(&binding.expr);
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.visit_condition(&both.left);
                self.visit_condition(&both.right);
            }
            _ => self.visit_expr(condition),
        }
    }

    fn check_let_else(&mut self, local: &Local) {
        let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_some()) else {
            return;
        };
        let is_lazy = |operator| matches!(operator, &BinOp::And(_) | &BinOp::Or(_));
        let mut ending = successors(Some(&*init.expr), |outer| last_operand(outer));
        if matches!(&*init.expr, Expr::Binary(both) if is_lazy(&both.op))
            || ending.any(|last| matches!(last, Expr::Continue(jump) if jump.label.is_none()))
        {
            self.refuse("the value needs parentheses before the `else` of a `let`");
        }
    }

    /// The compiler reads the end of a range that begins a statement as if that began it.
    fn check_start_of_statement(&mut self, statement: &Expr) {
        let Expr::Range(range) = innermost_start(statement) else {
            return;
        };
        let end = range.end.as_deref();
        let ends_early =
            end.is_some_and(|end| !is_block_like(end) && is_block_like(innermost_start(end)));
        if ends_early || !range.attrs.is_empty() {
            self.refuse("a range without a start needs parentheses here");
        }
    }

    fn check_format_string(&mut self, argument: &Expr) {
        if let Expr::Lit(ExprLit {
            lit: Lit::Str(format),
            ..
        }) = argument
            && has_faulty_field(&format.value())
        {
            self.refuse("the braces of a format string can hold only a name or a number");
        }
    }
}

impl Visit<'_> for Checks {
    fn visit_expr(&mut self, expression: &Expr) {
        if let Some(Expr::Infer(_)) = optional_operand(expression).map(innermost_start) {
            self.refuse("an operand that may be left out cannot begin with `_`");
        }
        match expression {
            Expr::If(choice) => {
                self.visit_condition(&choice.cond);
                self.visit_block(&choice.then_branch);
                if let Some((_, otherwise)) = &choice.else_branch {
                    self.visit_expr(otherwise);
                }
            }
            Expr::While(repeat) => {
                self.visit_condition(&repeat.cond);
                self.visit_block(&repeat.body);
            }
            Expr::Let(_) => self.refuse("`let` is no expression outside a condition"),
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Local(local) => self.check_let_else(local),
            Stmt::Expr(expression, _) => self.check_start_of_statement(expression),
            _ => {}
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_field(&mut self, field: &Field) {
        if field.ident.as_ref().is_some_and(|name| name == "_") {
            self.refuse("`_` is no name for a field");
        }
        visit::visit_field(self, field);
    }

    fn visit_arm(&mut self, arm: &Arm) {
        self.visit_pat(&arm.pat);
        if let Some((_, guard)) = &arm.guard {
            self.visit_condition(guard);
        }
        self.visit_expr(&arm.body);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let arguments = match parse_arguments(call) {
            Some(Ok(arguments)) => arguments,
            Some(Err(error)) => return self.refuse(&format!("in a macro's arguments, {error}")),
            None => return,
        };
        for (index, expression) in arguments.expressions.iter().enumerate() {
            if arguments.format_index == Some(index) {
                self.check_format_string(expression);
            }
            self.visit_expr(expression);
        }
        if let Some(pattern) = &arguments.pattern {
            self.visit_pat(pattern);
        }
        if let Some(guard) = &arguments.guard {
            self.visit_condition(guard);
        }
    }
}
