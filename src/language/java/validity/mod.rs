//! Java that the parser accepts and the compiler does not.
//!
//! No strict parser for Java is at hand as a crate, so these rules stand in for one.
//! `benches/migrations` holds them to javac.

mod declarations;
mod expressions;
mod statements;
mod types;

use crate::language::concrete::Node;

pub use expressions::is_misread_generic;

pub fn fault_of(node: Node<'_>, code: &str) -> Option<&'static str> {
    let Some(parent) = node.parent() else {
        return declarations::fault_of_file(node);
    };
    expressions::fault_of(node, parent, code)
        .or_else(|| statements::fault_of(node, parent))
        .or_else(|| declarations::fault_of(node, parent, code))
        .or_else(|| types::fault_of(node, parent, code))
}
