//! The expressions and statements that `syn` sees.

use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use rayon::prelude::*;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit, Stmt};

use crate::extent::{Class, Extent};
use crate::programs::Program;

pub fn judge(programs: &[Program]) -> Vec<Option<Vec<Extent>>> {
    programs
        .par_iter()
        .map(|program| extents(&program.text))
        .collect()
}

fn extents(text: &str) -> Option<Vec<Extent>> {
    // Spans refer to a table of the thread's, which would otherwise only grow.
    proc_macro2::extra::invalidate_current_thread_spans();
    let file = syn::parse_file(text).ok()?;
    let mut collector = Collector {
        shift: file.shebang.as_ref().map_or(0, String::len),
        extents: Vec::new(),
        is_valid: true,
    };
    collector.visit_file(&file);
    collector.is_valid.then_some(collector.extents)
}

struct Collector {
    /// `syn` counts from the end of a `#!` line.
    shift: usize,
    extents: Vec<Extent>,
    is_valid: bool,
}

/// `syn` lets anything be assigned to. The compiler refuses these in a later phase.
fn assigns_to_jump(expression: &Expr) -> bool {
    let target = match expression {
        Expr::Assign(assignment) => &*assignment.left,
        Expr::Binary(binary) if is_assignment(binary.op) => &*binary.left,
        _ => return false,
    };
    right_edge(Some(target)).any(|edge| {
        matches!(
            edge,
            Expr::Break(_) | Expr::Closure(_) | Expr::Range(_) | Expr::Return(_)
        )
    })
}

/// `syn` reads `return a..b..c` and `return a.. % b`, where the Reference asks for parentheses.
fn chains_ranges(expression: &Expr) -> bool {
    let first = match expression {
        Expr::Binary(binary) => Some(&*binary.left),
        Expr::Await(wait) => Some(&*wait.base),
        Expr::Cast(cast) => Some(&*cast.expr),
        Expr::Field(field) => Some(&*field.base),
        Expr::MethodCall(call) => Some(&*call.receiver),
        Expr::Try(question) => Some(&*question.expr),
        Expr::Range(range) => range.start.as_deref(),
        _ => None,
    };
    right_edge(first).any(|edge| matches!(edge, Expr::Range(_)))
}

/// An expression, its last operand, and so on.
fn right_edge(expression: Option<&Expr>) -> impl Iterator<Item = &Expr> {
    std::iter::successors(expression, |outer| match outer {
        Expr::Assign(assignment) => Some(&assignment.right),
        Expr::Binary(binary) => Some(&binary.right),
        Expr::Break(jump) => jump.expr.as_deref(),
        Expr::Closure(closure) => Some(&closure.body),
        Expr::RawAddr(address) => Some(&address.expr),
        Expr::Reference(reference) => Some(&reference.expr),
        Expr::Return(jump) => jump.expr.as_deref(),
        Expr::Unary(unary) => Some(&unary.expr),
        _ => None,
    })
}

fn is_assignment(operator: BinOp) -> bool {
    let text = operator.to_token_stream().to_string();
    text.ends_with('=') && !matches!(&*text, "==" | "!=" | "<=" | ">=")
}

impl Collector {
    /// The node may begin at any of its attributes, since documentation is a comment to us.
    fn add(&mut self, node: &impl ToTokens, class: Class) {
        let mut tokens: Vec<_> = node.to_token_stream().into_iter().collect();
        // `syn` prints parentheses of its own round some operands. They have no place in the text.
        while let Some(index) = tokens
            .iter()
            .position(|token| token.span().byte_range().is_empty())
        {
            let inner = match tokens.remove(index) {
                TokenTree::Group(group) => group.stream(),
                _ => continue,
            };
            tokens.splice(index..index, inner);
        }
        let mut own = &tokens[..];
        while let [TokenTree::Punct(hash), TokenTree::Group(_), rest @ ..] = own
            && hash.as_char() == '#'
        {
            own = rest;
        }
        let (Some(first), Some(first_own), Some(last)) = (tokens.first(), own.first(), own.last())
        else {
            return;
        };
        let start = |span: Span| span.byte_range().start + self.shift;
        let end = last.span().byte_range().end + self.shift;
        self.extents.push(Extent {
            starts: start(first.span())..=start(first_own.span()),
            ends: end..=end,
            class,
        });
    }
}

impl Visit<'_> for Collector {
    fn visit_expr(&mut self, expression: &Expr) {
        self.is_valid &= !assigns_to_jump(expression) && !chains_ranges(expression);
        match expression {
            // `syn` keeps only the tokens of syntax that is not stable.
            Expr::Verbatim(_) => self.add(expression, Class::Unjudged),
            Expr::Path(_) | Expr::Lit(_) | Expr::Paren(_) => self.add(expression, Class::Node),
            _ => self.add(expression, Class::Operation),
        }
        visit::visit_expr(self, expression);
    }

    /// The compiler refuses `'''`, and any suffix but the type of a number.
    fn visit_lit(&mut self, literal: &Lit) {
        let is_number = matches!(literal, Lit::Int(_) | Lit::Float(_));
        let has_type = is_number && literal.suffix().starts_with(['f', 'i', 'u']);
        let is_bare_quote = literal.to_token_stream().to_string().ends_with("'''");
        self.is_valid &= (has_type || literal.suffix().is_empty()) && !is_bare_quote;
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        self.add(statement, Class::Node);
        visit::visit_stmt(self, statement);
    }

    fn visit_token_stream(&mut self, verbatim: &proc_macro2::TokenStream) {
        self.add(verbatim, Class::Unjudged);
    }

    // The contents of an attribute are tokens to us.
    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
