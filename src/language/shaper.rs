//! Saying what the linear tree gets for one concrete node.

use super::concrete::{Node, NodeId};
use super::grammar::Treatment;
use super::labels;
use super::lexicon::Lexicon;
use crate::tree::{Alphabet, Label, Sort, Span};

/// One step in making a linear tree. Each new node has an `origin`, the concrete node it comes from.
#[derive(Clone, Copy, Debug)]
pub enum ShapeStep {
    /// A node that is still to be shaped. Leaving it for later is what avoids recursion.
    Node(NodeId, Treatment),
    Open {
        label: Label,
        origin: NodeId,
        start: u32,
    },
    Close {
        end: u32,
    },
    Leaf {
        label: Label,
        origin: NodeId,
        span: Span,
    },
    /// The token tree of a macro call, or one inside that, which may yet be parsed as code.
    MacroArguments {
        tree: NodeId,
        label: &'static str,
        call: Option<Span>,
    },
    LeaveMacro,
}

/// Collects the steps that stand for one concrete node, in order.
pub struct Shaper<'a> {
    steps: &'a mut Vec<ShapeStep>,
    alphabet: &'a mut Alphabet,
    pub lexicon: &'static Lexicon,
    /// The text that gives the leaves their labels.
    pub text: &'a str,
}

impl<'a> Shaper<'a> {
    pub fn new(
        steps: &'a mut Vec<ShapeStep>,
        alphabet: &'a mut Alphabet,
        lexicon: &'static Lexicon,
        text: &'a str,
    ) -> Self {
        Self {
            lexicon,
            steps,
            alphabet,
            text,
        }
    }

    /// Opens a node with its own label.
    pub fn open(&mut self, node: Node<'_>, start: u32) {
        self.steps.push(ShapeStep::Open {
            label: node.kind_info().label,
            origin: node.id,
            start,
        });
    }

    /// Opens a node that the parser does not have, or that has another label there.
    pub fn open_as(&mut self, label: &str, origin: Node<'_>, start: u32) {
        self.steps.push(ShapeStep::Open {
            label: self.alphabet.intern(Sort::Kind, label),
            origin: origin.id,
            start,
        });
    }

    pub fn close(&mut self, end: u32) {
        self.steps.push(ShapeStep::Close { end });
    }

    pub fn leaf(&mut self, sort: Sort, text: &str, origin: Node<'_>, span: Span) {
        self.steps.push(ShapeStep::Leaf {
            label: self.alphabet.intern(sort, text),
            origin: origin.id,
            span,
        });
    }

    /// Adds the arguments of the macro call that spans `call`.
    pub fn macro_arguments(&mut self, tree: Node<'_>, call: Span) {
        self.steps.push(ShapeStep::MacroArguments {
            tree: tree.id,
            label: labels::MACRO_ARGUMENTS,
            call: Some(call),
        });
    }

    /// Adds brackets that stand among the tokens of a macro call.
    pub fn macro_group(&mut self, tree: Node<'_>, label: &'static str) {
        self.steps.push(ShapeStep::MacroArguments {
            tree: tree.id,
            label,
            call: None,
        });
    }

    /// Adds a node with the treatment that it has under its parent.
    pub fn node(&mut self, node: Node<'_>) {
        let treatment = match node.parent() {
            Some(parent) => parent.treatment_of(node),
            None => node.kind_info().treatment,
        };
        self.treated_as(node, treatment);
    }

    pub fn nodes(&mut self, nodes: &[Node<'_>]) {
        for &node in nodes {
            self.node(node);
        }
    }

    pub fn children(&mut self, parent: Node<'_>) {
        for child in parent.children() {
            self.treated_as(child, parent.treatment_of(child));
        }
    }

    /// Adds a node in which `keyword` and the child after it are one clause with this label.
    pub fn with_clause(&mut self, node: Node<'_>, keyword: &str, label: &str) {
        self.open(node, node.span().start);
        let mut children = node.code();
        while let Some(child) = children.next() {
            if child.kind() == keyword
                && let Some(body) = children.next()
            {
                self.open_as(label, node, child.span().start);
                self.nodes(&[child, body]);
                self.close(body.span().end);
            } else {
                self.node(child);
            }
        }
        self.close(node.span().end);
    }

    pub fn treated_as(&mut self, node: Node<'_>, treatment: Treatment) {
        let span = node.span();
        match treatment {
            Treatment::Trivia | Treatment::Punctuation => {}
            Treatment::Token if node.is_named() || node.is_foreign_token() => {
                self.leaf(Sort::Token, span.of(self.text), node, span);
            }
            Treatment::Token => self.steps.push(ShapeStep::Leaf {
                label: node.kind_info().label,
                origin: node.id,
                span,
            }),
            Treatment::Word | Treatment::Named if node.is_leaf() && !span.is_empty() => {
                let word = self.lexicon.plain_spelling(span.of(self.text));
                self.leaf(Sort::Word, &word, node, span);
            }
            _ => self.steps.push(ShapeStep::Node(node.id, treatment)),
        }
    }

    /// Shapes a node as it would be without a dialect.
    pub fn plain(&mut self, node: Node<'_>) {
        let span = node.span();
        if node.kind_info().is_transparent
            && let Some(first) = node.children().next()
            && first.span() == span
        {
            return self.node(first);
        }
        self.open(node, span.start);
        self.children(node);
        self.close(span.end);
    }
}
