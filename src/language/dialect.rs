//! What a language needs in code, because its profile cannot say it.

use super::concrete::Node;
use super::import::Import;
use super::lexicon::Lexicon;
use super::repair::Repair;
use super::rewriting::{PlainRewriting, RewriteDialect};
use super::shaper::Shaper;

/// What lies between two tokens of a macro call, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TokenGap {
    /// They may be parts of one chain, such as `a.b(c)`.
    InChain,
    AtOperator,
    /// One operand follows another, as in no expression.
    BetweenOperands,
    AtSeparator,
    /// One argument ends, or the next begins.
    AtComma,
}

/// The methods stand in the order in which a file meets them.
pub trait Dialect: Sync {
    /// False for a text on which the parser would spend too long in one step. The time limit
    /// cannot stop it there.
    fn can_be_parsed(&self, _code: &str) -> bool {
        true
    }

    /// Whether the parser misread a node that the profile lists under `tree.suspects`.
    fn is_misread(&self, _suspect: Node<'_>, _code: &str) -> bool {
        true
    }

    /// The masks under which the parser reads `code` as the language does. It is asked only for a
    /// text with a syntax error or a misread node.
    fn repair(&self, _code: &str, _lexicon: &Lexicon) -> Repair {
        Repair::default()
    }

    /// Adds the masks for a misread node, where tokens alone cannot tell that it is one.
    fn repair_node(&self, _misread: Node<'_>, _repair: &mut Repair) {}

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

    /// The tokens in the brackets of a macro call, or in brackets among its tokens.
    fn macro_tokens<'c>(&self, tree: Node<'c>) -> Vec<Node<'c>> {
        tree.inside_brackets()
    }

    /// For each token, how likely it is that code ends or begins before it. None if it cannot.
    fn macro_gaps(&self, tokens: &[Node<'_>]) -> Vec<Option<TokenGap>> {
        vec![None; tokens.len()]
    }

    /// Shapes brackets that stand among the tokens of a macro call.
    fn shape_macro_group(&self, tree: Node<'_>, shaper: &mut Shaper<'_>) {
        shaper.node(tree);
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
