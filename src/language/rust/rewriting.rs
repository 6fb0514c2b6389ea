//! What a rewrite must know of Rust.

use crate::language::rewriting::RewriteDialect;

pub struct RustRewriting;

impl RewriteDialect for RustRewriting {
    /// The `mut` and the type of `let x` are not those of `let Some(x)`.
    fn can_take_over_unsaid(&self, label: &str, old: &str, new: &str) -> bool {
        label != "let_declaration" || destructures(old) == destructures(new)
    }
}

fn destructures(declaration: &str) -> bool {
    let pattern = declaration.split([':', '=']).next().unwrap_or_default();
    pattern.contains(['(', '[', '{'])
}
