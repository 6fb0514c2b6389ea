//! Rust. [`Rust`] is its dialect, and hands each question to the file that answers it.

mod formats;
mod gaps;
mod imports;
mod names;
mod operands;
mod repairs;
mod rewriting;
mod shape;
mod strict;
mod testing;
mod tokens;
mod types;
mod validity;

use super::concrete::Node;
use super::definition::Definition;
use super::dialect::{Dialect, TokenGap};
use super::import::Import;
use super::lexicon::Lexicon;
use super::name_use::{NameUse, Namespace};
use super::repair::Repair;
use super::rewriting::RewriteDialect;
use super::shaper::Shaper;
use super::strict::StrictParser;
use super::typing::TypeClue;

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
    fn is_misread(&self, suspect: Node<'_>, code: &str) -> bool {
        operands::is_misread(suspect, code)
    }

    fn repair(&self, code: &str, lexicon: &Lexicon) -> Repair {
        repairs::repair(code, lexicon)
    }

    fn repair_node(&self, misread: Node<'_>, repair: &mut Repair) {
        operands::repair_node(misread, repair);
    }

    fn strict_parser(&self) -> Option<&'static dyn StrictParser> {
        Some(&strict::StrictRust)
    }

    fn fault_of(&self, node: Node<'_>, code: &str) -> Option<&'static str> {
        validity::fault_of(node, code)
    }

    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>) {
        shape::reshape(node, shaper);
    }

    fn shape_token_tree(&self, tree: Node<'_>, shaper: &mut Shaper<'_>) {
        tokens::token_tree(tree, shaper);
    }

    fn macro_tokens<'c>(&self, tree: Node<'c>) -> Vec<Node<'c>> {
        tokens::inside(tree)
    }

    fn macro_gaps(&self, tokens: &[Node<'_>]) -> Vec<Option<TokenGap>> {
        gaps::gaps(tokens)
    }

    fn shape_macro_group(&self, tree: Node<'_>, shaper: &mut Shaper<'_>) {
        tokens::group(tree, shaper);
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

    fn use_of_name(&self, name: Node<'_>, code: &str) -> NameUse {
        names::use_of(name, code)
    }

    fn namespace_of(&self, name: Node<'_>) -> Namespace {
        names::namespace_of(name)
    }

    fn type_of_value<'c>(&self, value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
        types::of_value(value, code)
    }

    fn type_of_declared<'c>(&self, name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
        types::of_declared(name, code)
    }

    fn members_of<'c>(&self, owner: Node<'c>, _code: &str) -> Vec<Node<'c>> {
        types::members_of(owner)
    }

    fn is_test(&self, node: Node<'_>, code: &str) -> bool {
        testing::is_test(node, code)
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        imports::imports_of(node, text)
    }
}
