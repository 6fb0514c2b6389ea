//! Deciding a pattern's guards, the conditions on a node that its shape cannot show. It is done here
//! alone, for a parsed text and for a stored tree alike.

use std::cell::OnceCell;

use crate::language::{Literal, Node};
use crate::pattern::{Guard, Reading, adjacent};
use crate::semantics::Imports;
use crate::syntax::Syntax;
use crate::tree::{GuardId, LinearTree, Position, Sort};

/// A linear tree, and what guards ask about its nodes.
pub trait Inspected {
    fn tree(&self) -> &LinearTree;
    fn imports(&self) -> Option<&Imports<'_>>;
    /// The text of a leaf that is a word.
    fn word(&self, node: Position) -> &str;
    /// Whether a word uses a name that is in scope.
    fn is_reference(&self, node: Position) -> bool;
    fn is_apart(&self, node: Position) -> bool;
    /// The concrete node and the file's text. A stored tree has neither, and must then leave the file to
    /// the parser.
    fn as_written(&self, node: Position) -> Option<(Node<'_>, &str)>;
}

pub fn holds(guard: &Guard, node: Position, file: &impl Inspected) -> bool {
    match guard {
        Guard::Resolves { path, is_callee } => {
            let tree = file.tree();
            let resolves =
                |imports: &Imports<'_>| imports.resolves(file.word(node), tree.span(node), path);
            tree.label(node).sort() == Sort::Word
                && file.imports().is_some_and(resolves)
                && (*is_callee || file.is_reference(node))
        }
        Guard::Quoted(opening) => file.as_written(node).is_some_and(|(origin, code)| {
            let text = file.tree().span(node).of(code);
            Literal::read(text, origin.language().lexicon()).opening == opening
        }),
        Guard::Is(kind) => file
            .as_written(node)
            .is_some_and(|(origin, _)| origin.is(kind)),
        Guard::NotApart => !file.is_apart(node),
        Guard::Adjacent(_, parts) => file.as_written(node).is_some_and(|(origin, code)| {
            let is_whole = origin.span() == file.tree().span(node);
            is_whole && adjacent::compare(parts, origin, code).is_some()
        }),
        Guard::Operator => {
            let tree = file.tree();
            let operand = tree.after(node);
            tree.label(node).is_token()
                && tree.is_node(operand)
                && !tree.is_node(tree.after(operand))
        }
    }
}

/// The guards of one reading, as the binder asks for them.
pub fn of_reading(reading: &Reading, file: &impl Inspected) -> impl Fn(GuardId, Position) -> bool {
    |guard, node| holds(&reading.guards[guard.0], node, file)
}

/// A text with its trees. Its imports are read when a guard first needs them.
pub struct ParsedText<'a> {
    pub syntax: &'a Syntax,
    pub code: &'a str,
    imports: OnceCell<Imports<'a>>,
}

impl<'a> ParsedText<'a> {
    pub fn new(syntax: &'a Syntax, code: &'a str) -> Self {
        Self {
            syntax,
            code,
            imports: OnceCell::new(),
        }
    }

    pub fn own_imports(&self) -> &Imports<'a> {
        self.imports
            .get_or_init(|| Imports::of(&self.syntax.concrete, self.code))
    }
}

impl Inspected for ParsedText<'_> {
    fn tree(&self) -> &LinearTree {
        &self.syntax.tree
    }

    fn imports(&self) -> Option<&Imports<'_>> {
        Some(self.own_imports())
    }

    fn word(&self, node: Position) -> &str {
        self.syntax.text(node)
    }

    fn is_reference(&self, node: Position) -> bool {
        self.own_imports().is_reference(self.syntax.origin(node))
    }

    fn is_apart(&self, node: Position) -> bool {
        self.syntax.origin(node).is_apart()
    }

    fn as_written(&self, node: Position) -> Option<(Node<'_>, &str)> {
        Some((self.syntax.origin(node), self.code))
    }
}
