//! How the parser reads a text: which of its spans are nodes.

use crate::language::{Concrete, Language, Node, Role};
use crate::rewrite::text::{Leaves, holding};
use crate::syntax::{Parser, Syntax};
use crate::tree::{Position, Span};

/// A text with its trees. The buffers serve one text after another.
pub struct ParsedText {
    code: String,
    syntax: Syntax,
    comments: Vec<Span>,
}

impl ParsedText {
    pub(super) fn new(language: Language) -> Self {
        Self {
            code: String::new(),
            syntax: Syntax::new(language, language.alphabet().into()),
            comments: Vec::new(),
        }
    }

    /// Takes a new text. Returns false if the parser gives up.
    pub(super) fn parse(&mut self, parser: &mut Parser, code: &str) -> bool {
        code.clone_into(&mut self.code);
        if parser.parse(&self.code, &mut self.syntax).is_err() {
            return false;
        }
        self.syntax.alphabet.reset();
        parser.normalise(&self.code, &self.code, &mut self.syntax, &mut |_| true);
        self.comments = Leaves::of(&self.syntax.concrete, &self.code).comments;
        true
    }

    pub(super) fn language(&self) -> Language {
        self.syntax.language()
    }

    pub fn code(&self) -> &str {
        &self.code
    }

    pub fn concrete(&self) -> &Concrete {
        &self.syntax.concrete
    }

    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.syntax.concrete.nodes()
    }

    /// How many nodes of this kind begin in the span.
    pub fn count_kind(&self, kind: &str, span: Span) -> usize {
        let starts = span.start..span.end;
        let counts = |node: &Node<'_>| node.kind() == kind && starts.contains(&node.span().start);
        self.nodes().filter(counts).count()
    }

    /// Whether the span is among a macro's tokens, where there are no nodes to keep.
    pub fn is_among_tokens(&self, span: Span) -> bool {
        self.syntax.concrete.is_among_tokens(span)
    }

    /// Whether the span is one node, of the concrete tree or of the linear one.
    pub fn is_node(&self, span: Span) -> bool {
        let core = self.core(span);
        if core.is_empty() {
            return true;
        }
        let has_same_core = |node: Span| node.contains(core) && self.core(node) == core;
        let innermost = self.syntax.concrete.around(core).pop();
        let tree = &self.syntax.tree;
        innermost.is_some_and(|node| has_same_core(node.span()))
            || self.is_attributed_node(core)
            || tree.nodes().any(|node| has_same_core(tree.span(node)))
    }

    /// Whether the span is attributes and their item. The linear tree joins them to any earlier ones.
    fn is_attributed_node(&self, core: Span) -> bool {
        let nodes = self.concrete_children(core).unwrap_or_default();
        let attributes = nodes.split_last().map(|(_, attributes)| attributes);
        attributes.is_some_and(|all| {
            !all.is_empty() && all.iter().all(|node| node.has_role(Role::Attribute))
        })
    }

    /// The children of the concrete tree of which the span consists.
    fn concrete_children(&self, core: Span) -> Option<Vec<Node<'_>>> {
        let parent = self.syntax.concrete.around(core).pop()?;
        let children: Vec<_> = parent
            .code()
            .filter(|child| child.span().overlaps(core))
            .collect();
        let whole = children.first()?.span().to(children.last()?.span());
        (self.core(whole) == core).then_some(children)
    }

    /// Whether the span is whole children of one node.
    pub fn is_siblings(&self, span: Span) -> bool {
        self.is_children(span, |_| true)
    }

    /// Whether the span is whole children of a node that can have any number.
    pub fn is_list_elements(&self, span: Span) -> bool {
        let profile = &self.language().profile().pattern;
        if self.is_children(span, |parent| profile.is_list(self.syntax.name(parent))) {
            return true;
        }
        // The first element may have attributes that stand before the span.
        let children = self.concrete_children(self.core(span)).unwrap_or_default();
        let list = children.first().and_then(|first| first.parent());
        list.is_some_and(|list| profile.is_block(list.kind()))
    }

    fn is_children(&self, span: Span, may_be_parent: impl Fn(Position) -> bool) -> bool {
        let tree = &self.syntax.tree;
        let core = self.core(span);
        for parent in tree.nodes() {
            if !tree.span(parent).contains(core) || !may_be_parent(parent) {
                continue;
            }
            let children = || tree.children(parent).map(|child| tree.span(child));
            if children().any(|child| child.start == core.start)
                && children().any(|child| self.core(child).end == core.end)
            {
                return true;
            }
        }
        false
    }

    /// The span without the white space, comments and terminators at its ends.
    fn core(&self, mut span: Span) -> Span {
        let is_padding = |c: char| c.is_whitespace() || c == ';' || c == ',';
        loop {
            let text = span.of(&self.code).trim_start();
            let start = span.end - text.len() as u32;
            let end = start + text.trim_end_matches(is_padding).len() as u32;
            if start >= end {
                return Span::empty_at(start);
            }
            span = Span { start, end };
            if let Some(first) = self.comment_at(start) {
                span.start = first.end;
                span.end = end.max(first.end);
            } else if let Some(last) = self.comment_at(end - 1) {
                span.end = last.start.max(start);
            } else {
                return span;
            }
        }
    }

    fn comment_at(&self, offset: u32) -> Option<Span> {
        let byte = Span {
            start: offset,
            end: offset + 1,
        };
        holding(&self.comments, byte)
    }
}
