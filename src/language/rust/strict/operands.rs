//! The operands at the ends of an expression.

use syn::Expr;

/// The operand of an operator that can also do without one.
pub fn optional_operand(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Break(jump) => jump.expr.as_deref(),
        Expr::Range(range) => range.end.as_deref(),
        Expr::Return(jump) => jump.expr.as_deref(),
        Expr::Yield(jump) => jump.expr.as_deref(),
        _ => None,
    }
}

/// The innermost expression with which this one begins.
pub fn innermost_start(mut expression: &Expr) -> &Expr {
    while let Some(first) = first_operand(expression) {
        expression = first;
    }
    expression
}

/// The operand with which an expression begins.
pub fn first_operand(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Assign(outer) => Some(&outer.left),
        Expr::Await(outer) => Some(&outer.base),
        Expr::Binary(outer) => Some(&outer.left),
        Expr::Call(outer) => Some(&outer.func),
        Expr::Cast(outer) => Some(&outer.expr),
        Expr::Field(outer) => Some(&outer.base),
        Expr::Index(outer) => Some(&outer.expr),
        Expr::MethodCall(outer) => Some(&outer.receiver),
        Expr::Range(outer) => outer.start.as_deref(),
        Expr::Try(outer) => Some(&outer.expr),
        _ => None,
    }
}

/// The operand with which an expression ends.
pub fn last_operand(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Assign(outer) => Some(&outer.right),
        Expr::Binary(outer) => Some(&outer.right),
        Expr::Closure(outer) => Some(&outer.body),
        Expr::RawAddr(outer) => Some(&outer.expr),
        Expr::Reference(outer) => Some(&outer.expr),
        Expr::Unary(outer) => Some(&outer.expr),
        _ => optional_operand(expression),
    }
}

/// Whether the expression ends a statement that it begins.
pub fn is_block_like(expression: &Expr) -> bool {
    matches!(
        expression,
        Expr::Block(_)
            | Expr::Const(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_)
    )
}

pub fn operand_of_prefix(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Range(_) | Expr::RawAddr(_) | Expr::Reference(_) | Expr::Unary(_) => {
            last_operand(expression)
        }
        _ => None,
    }
}
