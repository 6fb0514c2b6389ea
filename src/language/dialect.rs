//! What a language needs in code, because its profile cannot say it.

use super::concrete::{Concrete, Node};
use super::import::Import;
use super::rewriting::{PlainRewriting, RewriteDialect};
use super::shaper::Shaper;

/// The methods stand in the order in which a file meets them.
pub trait Dialect: Sync {
    /// False for a text on which the parser would spend too long in one step. The time limit
    /// cannot stop it there.
    fn can_be_parsed(&self, _code: &str) -> bool {
        true
    }

    /// If the parser misread `code` as `concrete`, a text of the same length that it reads as meant.
    fn mask_misread(&self, _code: &str, _concrete: &Concrete) -> Option<String> {
        None
    }

    /// Corrects a tree where the parser is known to be wrong.
    fn mend(&self, _concrete: &mut Concrete) {}

    /// Whether the parser accepts this node, though no compiler would.
    fn is_impossible(&self, _node: Node<'_>) -> bool {
        false
    }

    /// The same for faults that a pattern may have, but rewritten code may not. Most are operands
    /// that need parentheses.
    fn is_invalid(&self, node: Node<'_>, code: &str) -> bool;

    /// Shapes a node that the profile lists under `tree.reshaped`.
    fn reshape(&self, node: Node<'_>, shaper: &mut Shaper<'_>);

    /// Shapes a node that the profile lists under `tree.token_trees`.
    fn shape_token_tree(&self, tree: Node<'_>, shaper: &mut Shaper<'_>) {
        shaper.plain(tree);
    }

    /// Shapes the arguments of a macro call that are not code.
    fn shape_macro_tokens(&self, tokens: &[Node<'_>], shaper: &mut Shaper<'_>) {
        shaper.nodes(tokens);
    }

    /// Shapes the arguments of a macro call that were parsed as code.
    fn shape_macro_code(&self, nodes: &[Node<'_>], shaper: &mut Shaper<'_>) {
        shaper.nodes(nodes);
    }

    /// What a rewrite must know of the language.
    fn rewriting(&self) -> &dyn RewriteDialect {
        &PlainRewriting
    }

    /// What `node` imports, if it is an import statement.
    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>>;

    /// The one name that an import statement binds, if a glance at its text is enough to tell that
    /// it binds no other. A search leaves the statement out unless a pattern has that name.
    fn sole_imported_name<'t>(&self, _statement: &'t str) -> Option<&'t str> {
        None
    }
}
