//! Deciding a pattern's guards, the conditions on a node that its shape cannot show. It is done here
//! alone, for a parsed text and for a stored tree alike.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashSet;

use crate::language::{Literal, Node};
use crate::pattern::{Guard, Reading, adjacent};
use crate::semantics::{Imports, Scopes, Types};
use crate::syntax::Syntax;
use crate::tree::{GuardId, LinearTree, Position, Sort, Span};

/// A linear tree, and what guards ask about its nodes.
pub trait Inspected {
    fn tree(&self) -> &LinearTree;
    fn imports(&self) -> Option<&Imports<'_>>;
    /// The text of a leaf that is a word.
    fn word(&self, node: Position) -> &str;
    /// Whether a word uses a name that is in scope.
    fn is_reference(&self, node: Position) -> bool;
    /// Whether a declaration hides the imports of a word. It is asked only of one that they resolve.
    fn is_hidden(&self, node: Position) -> bool;
    fn is_apart(&self, node: Position) -> bool;
    /// The concrete node and the file's text. A stored tree has neither, and must then leave the file to
    /// the parser.
    fn as_written(&self, node: Position) -> Option<(Node<'_>, &str)>;
}

pub fn holds(guard: &Guard, node: Position, file: &impl Inspected) -> bool {
    match guard {
        Guard::Resolves { path, is_callee } => {
            is_imported(node, *is_callee, file, |imports, name, place| {
                imports.resolves(name, place, path)
            })
        }
        Guard::ImportedFrom {
            path,
            is_callee,
            through_wildcards,
        } => is_imported(node, *is_callee, file, |imports, name, place| {
            if *through_wildcards {
                imports.may_be_member_of(name, place, path)
            } else {
                imports.is_member_of(name, place, path)
            }
        }),
        Guard::NamePath(path) => {
            let mut head = node;
            while file.tree().label(head) == *path {
                head = head.next();
            }
            file.tree().label(head).sort() == Sort::Word
        }
        Guard::Labelled(labels) => labels.contains(&file.tree().label(node)),
        Guard::NotLabelled(label) => file.tree().label(node) != *label,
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

/// Whether the node is a name in use that nothing hides, and that `resolves` accepts.
fn is_imported(
    node: Position,
    is_callee: bool,
    file: &impl Inspected,
    resolves: impl Fn(&Imports<'_>, &str, Span) -> bool,
) -> bool {
    let tree = file.tree();
    tree.label(node).sort() == Sort::Word
        && file
            .imports()
            .is_some_and(|imports| resolves(imports, file.word(node), tree.span(node)))
        && (is_callee || file.is_reference(node))
        && !file.is_hidden(node)
}

/// The guards of one reading, as the binder asks for them.
pub fn of_reading(reading: &Reading, file: &impl Inspected) -> impl Fn(GuardId, Position) -> bool {
    |guard, node| holds(&reading.guards[guard.0], node, file)
}

/// A text with its trees. Its imports and scopes are read when they are first needed.
pub struct ParsedText<'a> {
    pub syntax: &'a Syntax,
    pub code: &'a str,
    imports: OnceCell<Imports<'a>>,
    scopes: OnceCell<Scopes<'a>>,
    /// The names that were taken for imported ones.
    imported_names: RefCell<FxHashSet<&'a str>>,
}

impl<'a> ParsedText<'a> {
    pub fn new(syntax: &'a Syntax, code: &'a str) -> Self {
        Self {
            syntax,
            code,
            imports: OnceCell::new(),
            scopes: OnceCell::new(),
            imported_names: RefCell::default(),
        }
    }

    pub fn own_imports(&self) -> &Imports<'a> {
        self.imports
            .get_or_init(|| Imports::of(&self.syntax.concrete, self.code))
    }

    fn scopes(&self) -> &Scopes<'a> {
        self.scopes
            .get_or_init(|| Scopes::of(&self.syntax.concrete, self.code))
    }

    pub fn types(&self) -> Types<'_, 'a> {
        Types {
            scopes: self.scopes(),
            imports: self.own_imports(),
            code: self.code,
        }
    }

    /// Whether one of the names that guards took for imported ones passes the test.
    pub fn any_imported_name(&self, test: impl Fn(&str) -> bool) -> bool {
        self.imported_names.borrow().iter().any(|name| test(name))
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

    fn is_hidden(&self, node: Position) -> bool {
        let is_hidden = self
            .scopes()
            .hides_imports(self.syntax.origin(node), self.own_imports());
        if !is_hidden {
            self.imported_names
                .borrow_mut()
                .insert(self.syntax.text(node));
        }
        is_hidden
    }

    fn is_apart(&self, node: Position) -> bool {
        self.syntax.origin(node).is_apart()
    }

    fn as_written(&self, node: Position) -> Option<(Node<'_>, &str)> {
        Some((self.syntax.origin(node), self.code))
    }
}
