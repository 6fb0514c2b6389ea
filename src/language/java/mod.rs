//! Java. [`Java`] is its dialect, and hands each question to the file that answers it.

mod imports;
mod names;
mod operands;
mod parsing;
mod repairs;
mod shape;
mod testing;
mod types;
mod validity;

use super::concrete::Node;
use super::definition::Definition;
use super::dialect::Dialect;
use super::import::Import;
use super::lexicon::Lexicon;
use super::name_use::{NameUse, Namespace};
use super::repair::Repair;
use super::shaper::Shaper;
use super::typing::TypeClue;

pub const DEFINITION: Definition = Definition {
    name: "Java",
    aliases: &[],
    extensions: &["java"],
    interpreters: &["java", "jbang"],
    containers: &[],
    variant_of: None,
    parser: || tree_sitter_java::LANGUAGE.into(),
    profile: include_str!("../../../grammars/java.toml"),
    dialect: &Java,
};

struct Java;

impl Dialect for Java {
    fn can_be_parsed(&self, code: &str) -> bool {
        !parsing::has_too_many_undecided_brackets(code)
    }

    fn is_misread(&self, suspect: Node<'_>, code: &str) -> bool {
        match suspect.kind() {
            "cast_expression" => operands::is_difference(suspect, code),
            "switch_expression" => operands::is_continued_statement(suspect),
            _ => parsing::is_misread(suspect, code),
        }
    }

    fn repair(&self, code: &str, lexicon: &Lexicon) -> Repair {
        repairs::repair(code, lexicon)
    }

    fn repair_node(&self, misread: Node<'_>, repair: &mut Repair) {
        operands::repair_node(misread, repair);
    }

    fn is_impossible(&self, node: Node<'_>) -> bool {
        validity::is_misread_generic(node)
    }

    fn fault_of(&self, node: Node<'_>, code: &str) -> Option<&'static str> {
        validity::fault_of(node, code)
    }

    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>) {
        shape::reshape(node, shaper);
    }

    fn use_of_name(&self, name: Node<'_>, _code: &str) -> NameUse {
        names::use_of(name)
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
        Some(vec![imports::import_of(node, text)?])
    }

    fn sole_imported_name<'t>(&self, statement: &'t str) -> Option<&'t str> {
        imports::sole_name(statement)
    }
}
