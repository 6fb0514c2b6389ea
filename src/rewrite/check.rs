//! Parsing a replacement in its surroundings.
//!
//! The surroundings are the file without the statements and list elements that are far from the
//! edit, so that checking every match of a long file stays linear.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::document::{Document, Leaves, holding};
use crate::language::{Language, Node, NodeId};
use crate::syntax::{Parser, Syntax};
use crate::tree::Span;

/// The code before and after an edit.
#[derive(Debug, Default)]
pub struct Surroundings {
    pub before: String,
    pub after: String,
}

impl Surroundings {
    /// Among a macro's tokens, the neighbours up to the next separators, as an expression by itself.
    pub fn among_tokens(document: &Document<'_>, edit: Span) -> Option<Self> {
        let tree = document
            .concrete
            .around(edit)
            .into_iter()
            .rfind(|node| node.is_token_tree() && node.span() != edit)?;
        let is_separator = |node: &Node<'_>| {
            matches!(
                node.text(document.code),
                "," | ";" | ":" | "=" | "=>" | "(" | ")" | "[" | "]" | "{" | "}"
            )
        };
        let separators = || tree.code().filter(is_separator).map(Node::span);
        let start = separators()
            .take_while(|separator| separator.end <= edit.start)
            .last()?
            .end;
        let end = separators()
            .find(|separator| separator.start >= edit.end)?
            .start;
        Some(Self {
            before: format!("const _: _ = {}", document.between(start, edit.start)),
            after: format!("{};", document.between(edit.end, end)),
        })
    }
}

/// A file's long lists, by node: where each element is.
#[derive(Default)]
pub struct Lists(FxHashMap<NodeId, Vec<Span>>);

impl Lists {
    pub fn surroundings(&mut self, document: &Document<'_>, edit: Span) -> Surroundings {
        let mut cuts = Vec::new();
        let around = document.concrete.around(edit);
        let innermost_block = around
            .iter()
            .rposition(|&node| document.is_block(node) && node.span() != edit);
        for (depth, &node) in around.iter().enumerate() {
            let elements = self
                .0
                .entry(node.id)
                .or_insert_with(|| elements(document, node));
            // Only a direct neighbour could change how the edit parses.
            let margin = usize::from(Some(depth) >= innermost_block);
            let first = elements
                .partition_point(|element| element.end <= edit.start)
                .saturating_sub(margin);
            let last = (elements.partition_point(|element| element.start < edit.end) + margin)
                .min(elements.len());
            if first < last {
                cuts.push(Span {
                    start: elements[0].start,
                    end: elements[first].start.min(edit.start),
                });
                cuts.push(Span {
                    start: elements[last - 1].end.max(edit.end),
                    end: elements[elements.len() - 1].end,
                });
            }
        }
        cuts.retain(|cut| !cut.is_empty());
        cuts.sort();
        let without_cuts = |part: Span| {
            let (mut text, mut copied) = (String::new(), part.start);
            for cut in cuts.iter().filter(|cut| part.contains(**cut)) {
                text.push_str(document.between(copied, cut.start.max(copied)));
                copied = copied.max(cut.end);
            }
            text + document.between(copied, part.end)
        };
        let code_start = document
            .leaves
            .tokens
            .first()
            .map_or(0, |first| {
                document
                    .lines
                    .span(document.lines.line_at(first.start))
                    .start
            })
            .min(edit.start);
        Surroundings {
            before: without_cuts(Span {
                start: code_start,
                end: edit.start,
            }),
            after: without_cuts(Span {
                start: edit.end,
                end: document.code.len() as u32,
            }),
        }
    }
}

/// The parts of a node of which any run can go.
fn elements(document: &Document<'_>, node: Node<'_>) -> Vec<Span> {
    const LONG: usize = 24;
    let commas: Vec<_> = node
        .children()
        .filter(|child| child.kind() == ",")
        .map(Node::span)
        .collect();
    if commas.len() > LONG {
        return commas
            .windows(2)
            .map(|pair| Span {
                start: pair[0].end,
                end: pair[1].end,
            })
            .collect();
    }
    let is_list = node.kind() == "match_block"
        || (document.is_block(node) && commas.is_empty() && !document.is_case_group(node));
    node.code()
        .filter(|child| is_list && child.is_named() && child.kind() != "label")
        .map(Node::span)
        .collect()
}

pub struct Checker {
    parser: Parser,
    syntax: Syntax,
    code: String,
    comments: Vec<Span>,
}

impl Checker {
    pub fn new(language: Language) -> Self {
        Self {
            parser: Parser::new(language),
            syntax: Syntax::new(language, language.alphabet().into()),
            code: String::new(),
            comments: Vec::new(),
        }
    }

    /// Parses the parts as one text, and counts what a compiler would refuse.
    pub fn faults(&mut self, parts: &[&str]) -> usize {
        self.code.clear();
        self.code.extend(parts.iter().copied());
        if self.parser.parse(&self.code, &mut self.syntax).is_err() {
            return usize::MAX;
        }
        self.syntax.alphabet.reset();
        self.parser
            .normalise(&self.code, &self.code, &mut self.syntax, &mut |_| true);
        let (concrete, code) = (&self.syntax.concrete, self.code.as_str());
        self.comments = Leaves::of(concrete, code).comments;
        let nodes = [concrete.root()]
            .into_iter()
            .chain(concrete.grafts())
            .flat_map(Node::subtree);
        let is_made_up =
            |node: Node<'_>| node.is_missing() || (node.span().is_empty() && !node.is_named());
        let faults = nodes.filter(|&node| {
            node.is_error() || is_made_up(node) || node.is_misread(code) || node.is_invalid(code)
        });
        faults.count().max(usize::from(concrete.has_errors))
    }

    /// The span without the space, comments and terminators at its ends.
    fn core(&self, mut span: Span) -> Span {
        loop {
            let text = span.of(&self.code);
            let start = span.end - text.trim_start().len() as u32;
            let end = start
                + text
                    .trim_start()
                    .trim_end_matches(|c: char| c.is_whitespace() || c == ';' || c == ',')
                    .len() as u32;
            let comment = |start| {
                holding(
                    &self.comments,
                    Span {
                        start,
                        end: start + 1,
                    },
                )
            };
            span = match (comment(start), end.checked_sub(1).and_then(comment)) {
                _ if start >= end => return Span::empty_at(start),
                (Some(first), _) => Span {
                    start: first.end,
                    end: end.max(first.end),
                },
                (_, Some(last)) => Span {
                    start,
                    end: last.start.max(start),
                },
                _ => return Span { start, end },
            };
        }
    }

    /// How many nodes of this kind begin in the range of the latest text.
    pub fn count(&self, kind: &str, range: Range<usize>) -> usize {
        self.syntax
            .concrete
            .nodes()
            .filter(|node| node.kind() == kind && range.contains(&node.span().range().start))
            .count()
    }

    /// Whether the range of the latest text is one node.
    pub fn is_node(&self, range: Range<usize>) -> bool {
        let (tree, core) = (
            &self.syntax.tree,
            self.core(Span::new(range.start, range.end)),
        );
        let is_it = |span: Span| span.contains(core) && self.core(span) == core;
        core.is_empty()
            || self
                .syntax
                .concrete
                .around(core)
                .last()
                .is_some_and(|node| is_it(node.span()))
            || tree.nodes().any(|node| is_it(tree.span(node)))
    }

    /// Whether it is among a macro's tokens, where there are no nodes to keep.
    pub fn is_in_tokens(&self, range: Range<usize>) -> bool {
        self.syntax
            .concrete
            .is_among_tokens(Span::new(range.start, range.end))
    }

    /// Whether it is whole siblings, and if `in_list`, of a node that can have any number.
    pub fn is_run(&self, range: Range<usize>, in_list: bool) -> bool {
        let (tree, core) = (
            &self.syntax.tree,
            self.core(Span::new(range.start, range.end)),
        );
        let profile = &self.syntax.language().profile().pattern;
        tree.nodes()
            .filter(|&node| {
                tree.span(node).contains(core)
                    && (!in_list || profile.is_list(self.syntax.name(node)))
            })
            .any(|node| {
                let children = tree.children(node).map(|child| tree.span(child));
                children.clone().any(|child| child.start == core.start)
                    && children
                        .into_iter()
                        .any(|child| self.core(child).end == core.end)
            })
    }
}
