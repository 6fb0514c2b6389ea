//! What a language needs in code, because its profile cannot say it.

use super::concrete::Node;
use super::import::Import;
use super::lexicon::Lexicon;
use super::name_use::{NameUse, Namespace};
use super::repair::Repair;
use super::rewriting::{PlainRewriting, RewriteDialect};
use super::shaper::Shaper;
use super::strict::StrictParser;
use super::typing::TypeClue;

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

    /// A pattern of one line with the line breaks that the language needs, if it lacks any.
    fn unfold(&self, _pattern: &str, _lexicon: &Lexicon) -> Option<String> {
        None
    }

    /// Whether the parser accepts this node, though no compiler would.
    fn is_impossible(&self, _node: Node<'_>) -> bool {
        false
    }

    /// The parser that judges rewritten code.
    fn strict_parser(&self) -> Option<&'static dyn StrictParser> {
        None
    }

    /// Why the compiler refuses this node in rewritten code, though a pattern may have it. This is
    /// for the faults that no strict parser finds.
    fn fault_of(&self, _node: Node<'_>, _code: &str) -> Option<&'static str> {
        None
    }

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

    /// What an identifier does, if it is no member and stands in no import.
    fn use_of_name(&self, _name: Node<'_>, _code: &str) -> NameUse {
        NameUse::Refers
    }

    /// The namespace in which an identifier is declared or looked up.
    fn namespace_of(&self, _name: Node<'_>) -> Namespace {
        Namespace::Values
    }

    /// The clues to the type of an expression.
    fn type_of_value<'c>(&self, _value: Node<'c>, _code: &str) -> Vec<TypeClue<'c>> {
        Vec::new()
    }

    /// The clues to the type of a name, at the place where it is declared.
    fn type_of_declared<'c>(&self, _name: Node<'c>, _code: &str) -> Vec<TypeClue<'c>> {
        Vec::new()
    }

    /// The names with which the owner of a [`TypeClue::Member`] declares its fields and methods.
    fn members_of<'c>(&self, _owner: Node<'c>, _code: &str) -> Vec<Node<'c>> {
        Vec::new()
    }

    /// Whether the node is a test or a group of tests, by the customs of the language.
    fn is_test(&self, _node: Node<'_>, _code: &str) -> bool {
        false
    }

    /// The one name that an import statement binds, if a glance at its text is enough to tell that
    /// it binds no other. A search leaves the statement out unless a pattern has that name.
    fn sole_imported_name<'t>(&self, _statement: &'t str) -> Option<&'t str> {
        None
    }
}
