//! What `syn` accepts and the compiler's parser does not.

use std::iter::successors;

use syn::visit::{self, Visit};
use syn::{Arm, BinOp, Expr, ExprLit, Field, Item, Lit, Local, Macro, Stmt};

use super::macros::parse_arguments;
use super::operands::{
    first_operand, innermost_start, is_block_like, last_operand, operand_of_prefix,
    optional_operand,
};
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

    /// A block that begins a statement ends it. The compiler also takes it so after a prefix operator.
    fn check_start_of_statement(&mut self, statement: &Expr) {
        let mut prefix = None;
        let mut expression = statement;
        loop {
            if let Some(first) = first_operand(expression) {
                if is_block_like(first)
                    && prefix.is_some_and(|prefix| is_cut_off(expression, prefix))
                {
                    return self.refuse("a block needs parentheses at the start of a statement");
                }
                expression = first;
            } else if matches!(expression, Expr::Range(range) if !range.attrs.is_empty()) {
                return self.refuse("a range without a start takes no attribute");
            } else if let Some(operand) = operand_of_prefix(expression) {
                prefix = Some(expression);
                expression = operand;
            } else {
                return;
            }
        }
    }

    fn check_format_string(&mut self, argument: &Expr) {
        match argument {
            Expr::Lit(ExprLit {
                lit: Lit::Str(format),
                ..
            }) if has_faulty_field(&format.value()) => {
                self.refuse("the braces of a format string can hold only a name or a number");
            }
            Expr::Paren(inner) if matches!(*inner.expr, Expr::Lit(_)) => {
                self.refuse("a format string cannot stand in parentheses");
            }
            _ => {}
        }
    }
}

/// Whether the compiler stops reading after the block with which `operation` begins.
fn is_cut_off(operation: &Expr, prefix: &Expr) -> bool {
    match operation {
        Expr::Call(_) | Expr::Index(_) => true,
        Expr::Binary(_) | Expr::Cast(_) => matches!(prefix, Expr::Range(_)),
        _ => false,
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

    /// `syn` passes over some items that are not Rust, for the sake of macros.
    fn visit_item(&mut self, item: &Item) {
        if let Item::Verbatim(_) = item {
            self.refuse("this is no whole item");
        }
        visit::visit_item(self, item);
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
        self.check_start_of_statement(&arm.body);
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
