//! From the concrete tree to the linear tree: only what carries meaning stays, and code that looks
//! the same gets the same labels wherever it stands.
//!
//! Each node is replaced by a plan of steps on a stack, so nothing recurses.

use super::{Parser, Syntax, macros, strings};
use crate::language::grammar::Role;
use crate::language::profile::TreeProfile;
use crate::language::{Node, NodeId};
use crate::tree::{Alphabet, Label, Sort, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Node(NodeId, Role),
    Open(Label, NodeId, u32),
    Close(u32),
    Leaf(Label, NodeId, Span),
    /// The token tree of the macro call with this span.
    MacroArguments(NodeId, Span),
    LeaveMacro,
}

/// The steps that stand for one concrete node, in order.
pub(crate) struct Plan<'a> {
    pub steps: &'a mut Vec<Step>,
    pub alphabet: &'a mut Alphabet,
    pub text: &'a str,
}

impl Plan<'_> {
    /// Opens a node that the parser does not have, or that has another label there.
    pub fn open_as(&mut self, label: &str, origin: Node<'_>, start: u32) {
        self.steps.push(Step::Open(
            self.alphabet.intern(Sort::Kind, label),
            origin.id,
            start,
        ));
    }

    pub fn open(&mut self, node: Node<'_>, start: u32) {
        self.steps
            .push(Step::Open(node.rule().label, node.id, start));
    }

    pub fn close(&mut self, end: u32) {
        self.steps.push(Step::Close(end));
    }

    pub fn leaf(&mut self, sort: Sort, text: &str, origin: Node<'_>, span: Span) {
        self.steps.push(Step::Leaf(
            self.alphabet.intern(sort, text),
            origin.id,
            span,
        ));
    }

    /// Adds a node in the role that it has under its parent.
    pub fn node(&mut self, node: Node<'_>) {
        self.with_role(
            node,
            node.parent()
                .map_or(node.rule().role, |parent| parent.role_of(node)),
        );
    }

    pub fn with_role(&mut self, node: Node<'_>, role: Role) {
        let span = node.span();
        match role {
            Role::Trivia | Role::Punctuation => {}
            Role::Token if node.is_named() => {
                self.leaf(Sort::Token, span.of(self.text), node, span)
            }
            Role::Token => self
                .steps
                .push(Step::Leaf(node.rule().label, node.id, span)),
            Role::Word | Role::Named if node.is_leaf() && !span.is_empty() => {
                self.leaf(Sort::Word, span.of(self.text), node, span)
            }
            _ => self.steps.push(Step::Node(node.id, role)),
        }
    }

    /// Plans a node as the profile alone would have it.
    pub fn plain(&mut self, node: Node<'_>) {
        let (rule, span) = (node.rule(), node.span());
        if rule.transparent
            && let Some(only) = node.children().next().filter(|first| first.span() == span)
        {
            return self.node(only);
        }
        self.open(node, span.start);
        self.children(node);
        self.close(span.end);
    }

    fn children(&mut self, node: Node<'_>) {
        node.children()
            .for_each(|child| self.with_role(child, node.role_of(child)));
    }

    fn irregular(&mut self, node: Node<'_>, role: Role, profile: &TreeProfile) {
        let span = node.span();
        let mut commas = node.code().filter(|child| child.kind() == ",");
        let only_comma = commas.next().filter(|_| commas.next().is_none());
        if profile.grouping.kinds.select(node) && node.code().count() == 3 && only_comma.is_none() {
            self.open_as(&profile.grouping.label, node, span.start);
        } else if role != Role::Spliced {
            self.open(node, span.start);
        }
        let ends_list = |comma: &Node<'_>| {
            node.code()
                .find(|child| child.id > comma.id)
                .is_none_or(|next| matches!(next.kind(), "]" | ":" | "if_clause"))
        };
        let lone = only_comma.filter(|comma| profile.lone_comma.select(node) && ends_list(comma));
        let hides_text = profile.hidden_text.select(node);
        let mut covered = span.start;
        for child in node.children() {
            if hides_text {
                self.hidden_text(
                    node,
                    Span {
                        start: covered,
                        end: child.span().start,
                    },
                );
            }
            covered = child.span().end;
            self.with_role(
                child,
                if lone.is_some_and(|comma| comma.id == child.id) {
                    Role::Token
                } else {
                    node.role_of(child)
                },
            );
        }
        if hides_text {
            self.hidden_text(
                node,
                Span {
                    start: covered,
                    end: span.end,
                },
            );
        }
        if role != Role::Spliced {
            self.close(span.end);
        }
    }

    pub fn hidden_text(&mut self, origin: Node<'_>, span: Span) {
        if !span.is_empty() {
            self.leaf(Sort::Text, span.of(self.text), origin, span);
        }
    }
}

pub(crate) struct Normaliser<'a> {
    pub parser: &'a mut Parser,
    pub code: &'a str,
    pub text: &'a str,
    pub syntax: &'a mut Syntax,
    pub wanted: &'a mut dyn FnMut(Span) -> bool,
    pub steps: Vec<Step>,
    pub macro_depth: usize,
}

impl<'a> Normaliser<'a> {
    pub fn new(
        parser: &'a mut Parser,
        code: &'a str,
        text: &'a str,
        syntax: &'a mut Syntax,
        wanted: &'a mut dyn FnMut(Span) -> bool,
    ) -> Self {
        Self {
            steps: std::mem::take(&mut parser.steps),
            parser,
            code,
            text,
            syntax,
            wanted,
            macro_depth: 0,
        }
    }

    pub fn run(mut self) {
        self.syntax.concrete.prune();
        self.syntax.tree.clear();
        self.syntax.origins.clear();
        self.syntax.unparsed_macros.clear();
        self.syntax.macros_too_deep = false;
        self.steps
            .push(Step::Node(self.syntax.concrete.root().id, Role::Named));
        while let Some(step) = self.steps.pop() {
            let planned_from = self.steps.len();
            let Syntax { tree, origins, .. } = &mut *self.syntax;
            match step {
                Step::Open(label, origin, start) => {
                    tree.open(label, start);
                    origins.push(origin);
                }
                Step::Close(end) => {
                    tree.close(end);
                    origins.push(NodeId::default());
                }
                Step::Leaf(label, origin, span) => {
                    tree.open(label, span.start);
                    tree.close(span.end);
                    origins.extend([origin; 2]);
                }
                Step::Node(id, role) => self.plan(id, role),
                Step::MacroArguments(id, call) => self.plan_macro_arguments(id, call),
                Step::LeaveMacro => self.macro_depth -= 1,
            }
            self.steps[planned_from..].reverse();
        }
        self.syntax.concrete.sort_grafts();
        self.parser.steps = self.steps;
    }

    fn plan(&mut self, id: NodeId, role: Role) {
        let Syntax {
            concrete, alphabet, ..
        } = &mut *self.syntax;
        let (language, node) = (concrete.language(), concrete.node(id));
        let mut plan = Plan {
            steps: &mut self.steps,
            alphabet,
            text: self.text,
        };
        match role {
            // A node that lacks a token is not what it seems: the prefilter counts on every token.
            _ if concrete.has_errors && node.children().any(Node::is_missing) => {
                plan.open_as("ERROR", node, node.span().start);
                plan.children(node);
                plan.close(node.span().end);
            }
            Role::String => strings::plan(node, &language.profile().strings, &mut plan),
            Role::TokenTree => macros::plan_token_tree(node, &mut plan),
            _ if node.rule().irregular => plan.irregular(node, role, &language.profile().tree),
            Role::Spliced => plan.children(node),
            _ if node.rule().reshaped => language.dialect().reshape(node, &mut plan),
            _ => plan.plain(node),
        }
    }
}
