//! Python. [`Python`] is its dialect, and hands each question to the file that answers it.

mod imports;
mod lines;
mod parsing;
mod rewriting;
mod shape;
mod validity;

use super::concrete::{Concrete, Node};
use super::definition::Definition;
use super::dialect::Dialect;
use super::import::Import;
use super::rewriting::RewriteDialect;
use super::shaper::Shaper;

pub const DEFINITION: Definition = Definition {
    name: "Python",
    aliases: &["py"],
    extensions: &["py", "pyi", "pyw"],
    interpreters: &["python", "pypy", "uv"],
    containers: &[],
    variant_of: None,
    parser: || tree_sitter_python::LANGUAGE.into(),
    profile: include_str!("../../../grammars/python.toml"),
    dialect: &Python,
};

struct Python;

impl Dialect for Python {
    fn mask_misread(&self, code: &str, concrete: &Concrete) -> Option<String> {
        parsing::mask_misread(code, concrete)
    }

    fn mend(&self, concrete: &mut Concrete) {
        parsing::loosen_stars(concrete);
    }

    fn is_invalid(&self, node: Node<'_>, code: &str) -> bool {
        validity::is_invalid(node, code)
    }

    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>) {
        shape::reshape(node, shaper);
    }

    fn rewriting(&self) -> &dyn RewriteDialect {
        &rewriting::PythonRewriting
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        imports::imports_of(node, text)
    }
}
