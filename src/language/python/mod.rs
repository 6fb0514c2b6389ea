//! Python. [`Python`] is its dialect, and hands each question to the file that answers it.

mod imports;
mod names;
mod repairs;
mod rewriting;
mod shape;
mod strict;
mod testing;
mod types;
mod unfolding;

use super::concrete::Node;
use super::definition::Definition;
use super::dialect::Dialect;
use super::import::Import;
use super::lexicon::Lexicon;
use super::name_use::NameUse;
use super::repair::Repair;
use super::rewriting::RewriteDialect;
use super::shaper::Shaper;
use super::strict::StrictParser;
use super::typing::TypeClue;

pub const DEFINITION: Definition = Definition {
    name: "Python",
    aliases: &["py"],
    extensions: &["py", "pyi", "pyw", "py3", "bzl", "bazel"],
    interpreters: &["python", "pypy", "uv"],
    containers: &[],
    variant_of: None,
    parser: || tree_sitter_python::LANGUAGE.into(),
    profile: include_str!("../../../grammars/python.toml"),
    dialect: &Python,
};

struct Python;

impl Dialect for Python {
    fn is_misread(&self, suspect: Node<'_>, code: &str) -> bool {
        repairs::is_misread(suspect, code)
    }

    fn repair(&self, code: &str, lexicon: &Lexicon) -> Repair {
        repairs::repair(code, lexicon)
    }

    fn unfold(&self, pattern: &str, lexicon: &Lexicon) -> Option<String> {
        unfolding::unfold(pattern, lexicon)
    }

    fn strict_parser(&self) -> Option<&'static dyn StrictParser> {
        Some(&strict::StrictPython)
    }

    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>) {
        shape::reshape(node, shaper);
    }

    fn rewriting(&self) -> &dyn RewriteDialect {
        &rewriting::PythonRewriting
    }

    fn use_of_name(&self, name: Node<'_>, _code: &str) -> NameUse {
        names::use_of(name)
    }

    fn type_of_value<'c>(&self, value: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
        types::of_value(value, code)
    }

    fn type_of_declared<'c>(&self, name: Node<'c>, code: &str) -> Vec<TypeClue<'c>> {
        types::of_declared(name, code)
    }

    fn members_of<'c>(&self, owner: Node<'c>, code: &str) -> Vec<Node<'c>> {
        types::members_of(owner, code)
    }

    fn is_test(&self, node: Node<'_>, code: &str) -> bool {
        testing::is_test(node, code)
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        imports::imports_of(node, text)
    }
}
