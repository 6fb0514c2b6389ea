//! Rust. [`Rust`] is its dialect, and hands each question to the file that answers it.

mod imports;
mod rewriting;
mod shape;
mod tokens;
mod validity;

use super::concrete::{Concrete, Node};
use super::definition::Definition;
use super::dialect::Dialect;
use super::import::Import;
use super::rewriting::RewriteDialect;
use super::shaper::Shaper;

pub const DEFINITION: Definition = Definition {
    name: "Rust",
    aliases: &["rs"],
    extensions: &["rs"],
    interpreters: &["rust-script"],
    containers: &[],
    variant_of: None,
    parser: || tree_sitter_rust::LANGUAGE.into(),
    profile: include_str!("../../../grammars/rust.toml"),
    dialect: &Rust,
};

struct Rust;

impl Dialect for Rust {
    /// The parser knows `try` only as a keyword.
    fn mask_misread(&self, code: &str, _concrete: &Concrete) -> Option<String> {
        code.contains("try!").then(|| code.replace("try!", "tr_!"))
    }

    fn is_invalid(&self, node: Node<'_>, _code: &str) -> bool {
        validity::is_invalid(node)
    }

    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>) {
        shape::reshape(node, shaper);
    }

    fn shape_token_tree(&self, tree: Node<'_>, shaper: &mut Shaper<'_>) {
        tokens::token_tree(tree, shaper);
    }

    fn shape_macro_tokens(&self, tokens: &[Node<'_>], shaper: &mut Shaper<'_>) {
        tokens::tokens(tokens, shaper);
    }

    fn shape_macro_code(&self, nodes: &[Node<'_>], shaper: &mut Shaper<'_>) {
        shape::elements(nodes, shaper);
    }

    fn rewriting(&self) -> &dyn RewriteDialect {
        &rewriting::RustRewriting
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        imports::imports_of(node, text)
    }
}
