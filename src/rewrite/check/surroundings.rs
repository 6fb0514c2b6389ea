//! The code in which a replacement is parsed.
//!
//! The surroundings are the file without the statements and list elements that are far from the
//! edit, so that checking every match of a long file stays linear.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::language::{Node, NodeId, Role};
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// A list with more separators than this is worth shortening.
const MANY_SEPARATORS: usize = 24;

/// How many of the nodes around an edit are looked at one by one.
const NEAREST_NODES: usize = 4;

/// A node above this size is not parsed by itself, since that would be done for each edit in it.
const LARGE_NODE: usize = 8 << 10;

/// The code before and after an edit.
#[derive(Debug, Default)]
pub struct Surroundings {
    pub before: String,
    pub after: String,
    /// How far the nearest nodes around the edit reach into the two.
    enclosing: Vec<Reach>,
}

#[derive(Debug)]
struct Reach {
    backward: usize,
    forward: usize,
}

impl Surroundings {
    /// The edit's statement alone, and then smaller and smaller parts of it.
    pub fn within_statement(file: &OriginalFile<'_>, edit: Span) -> Vec<Self> {
        let mut nodes: Vec<_> = nodes_within_statement(file, edit).collect();
        let statement = nodes.pop();
        nodes.truncate(NEAREST_NODES);
        nodes.extend(statement);
        let mut spans: Vec<_> = nodes.iter().rev().map(|node| node.span()).collect();
        spans.push(edit);
        spans.retain(|span| span.range().len() <= LARGE_NODE);
        spans.dedup();
        let alone = |span: Span| Self {
            before: file.between(span.start, edit.start).to_owned(),
            after: file.between(edit.end, span.end).to_owned(),
            ..Self::default()
        };
        spans.into_iter().map(alone).collect()
    }

    /// For an edit among a macro's tokens: its neighbours up to the next separators, as an
    /// expression by itself.
    pub fn among_tokens(file: &OriginalFile<'_>, edit: Span) -> Option<Self> {
        let syntax = file.profile.rewrite.macro_expressions.as_ref()?;
        let mut around = file.concrete.around(edit).into_iter();
        let tree = around.rfind(|node| node.is_token_tree() && node.span() != edit)?;
        let is_separator = |token: &Span| syntax.is_separator(token.of(file.code));
        let separators = tree.code().map(Node::span).filter(is_separator);
        let earlier = separators.clone().take_while(|one| one.end <= edit.start);
        let previous = earlier.last()?;
        let next = separators.clone().find(|one| one.start >= edit.end)?;
        let tokens_before = file.between(previous.end, edit.start);
        let tokens_after = file.between(edit.end, next.start);
        Some(Self {
            before: format!("{}{tokens_before}", syntax.before),
            after: format!("{tokens_after}{}", syntax.after),
            ..Self::default()
        })
    }

    /// The whole, with `text` in the middle.
    pub fn with(&self, text: &str) -> String {
        [&self.before, text, &self.after].concat()
    }

    /// Where in the whole the nodes must be that were nearest around the edit.
    pub fn enclosing_nodes(&self, text: &str) -> impl Iterator<Item = Span> {
        let start = self.before.len();
        let end = start + text.len();
        let reaches = self.enclosing.iter();
        reaches.map(move |reach| Span::new(start - reach.backward, end + reach.forward))
    }

    /// The length of the whole, with `text` in the middle.
    pub fn length_with(&self, text: &str) -> usize {
        self.before.len() + text.len() + self.after.len()
    }

    /// Where a range of the text in the middle is in the whole.
    pub fn span_of(&self, range: Range<usize>) -> Span {
        let offset = self.before.len();
        Span::new(offset + range.start, offset + range.end)
    }
}

/// Shortens one file to the surroundings of each of its edits.
#[derive(Default)]
pub struct FileAbridger {
    /// The removable elements of each node that has been around an edit.
    elements: FxHashMap<NodeId, Vec<Span>>,
}

impl FileAbridger {
    pub fn surroundings(&mut self, file: &OriginalFile<'_>, edit: Span) -> Surroundings {
        let cuts = self.distant_elements(file, edit);
        let before = Span {
            start: first_line_of_code(file).min(edit.start),
            end: edit.start,
        };
        let after = Span {
            start: edit.end,
            end: file.code.len() as u32,
        };
        let mut enclosing = Vec::new();
        for node in nodes_that_must_stay(file, edit) {
            let Span { start, end } = node.span();
            enclosing.push(Reach {
                backward: length_without_cuts(Span { start, ..before }, &cuts),
                forward: length_without_cuts(Span { end, ..after }, &cuts),
            });
        }
        Surroundings {
            before: without_cuts(file, before, &cuts),
            after: without_cuts(file, after, &cuts),
            enclosing,
        }
    }

    /// The runs of elements that cannot change how the edit parses, in order.
    fn distant_elements(&mut self, file: &OriginalFile<'_>, edit: Span) -> Vec<Span> {
        let around = file.concrete.around(edit);
        let innermost_block = around
            .iter()
            .rposition(|&node| file.is_block(node) && node.span() != edit)
            .unwrap_or(0);
        let mut cuts = Vec::new();
        for (depth, &node) in around.iter().enumerate() {
            let entry = self.elements.entry(node.id);
            let elements = entry.or_insert_with(|| removable_elements(file, node));
            // Only a direct neighbour could change how the edit parses, and not from outside its block.
            let neighbours = usize::from(depth >= innermost_block);
            let ended = elements.partition_point(|element| element.end <= edit.start);
            let begun = elements.partition_point(|element| element.start < edit.end);
            let kept = ended.saturating_sub(neighbours)..(begun + neighbours).min(elements.len());
            if kept.is_empty() {
                continue;
            }
            cuts.push(Span {
                start: elements[0].start,
                end: elements[kept.start].start.min(edit.start),
            });
            cuts.push(Span {
                start: elements[kept.end - 1].end.max(edit.end),
                end: elements[elements.len() - 1].end,
            });
        }
        cuts.retain(|cut| !cut.is_empty());
        cuts.sort();
        cuts
    }
}

/// The nodes around an edit, from the innermost to its statement or to a macro's argument.
fn nodes_within_statement<'a>(
    file: &'a OriginalFile<'a>,
    edit: Span,
) -> impl Iterator<Item = Node<'a>> {
    let outward = file.concrete.around(edit).into_iter().rev();
    let is_list_of_statements = |node: Node<'_>| {
        file.is_block(node) || node.has_role(Role::ArmList) || node.is_token_tree()
    };
    outward
        .filter(move |&node| file.code_of(node.span()) != edit || file.is_bare_block(node))
        .take_while(move |&node| !is_list_of_statements(node))
}

/// The nearest nodes that a node in the place of the edit must leave whole. A statement's `;` and
/// a clause that is no node are not bound to stay with their neighbours.
fn nodes_that_must_stay<'a>(file: &'a OriginalFile<'a>, edit: Span) -> Vec<Node<'a>> {
    if file.is_loose_clause(edit) {
        return Vec::new();
    }
    let mut nodes: Vec<_> = nodes_within_statement(file, edit)
        .take(NEAREST_NODES)
        .collect();
    nodes.retain(|node| !node.has_role(Role::ExpressionStatement) && !node.is_error());
    nodes
}

/// The parts of a node of which any run can go without changing how the others parse.
fn removable_elements(file: &OriginalFile<'_>, node: Node<'_>) -> Vec<Span> {
    let tokens = |kind: &str| -> Vec<Span> {
        let children = node.children().filter(|child| child.kind() == kind);
        children.map(Node::span).collect()
    };
    let commas = tokens(",");
    if commas.len() > MANY_SEPARATORS {
        return between_separators(&commas);
    }
    if node.is_token_tree() {
        let semicolons = tokens(";");
        if semicolons.len() > MANY_SEPARATORS {
            return between_separators(&semicolons);
        }
    }
    let mut elements = Vec::new();
    if (file.is_block(node) && commas.is_empty()) || node.has_role(Role::ArmList) {
        for child in node.code() {
            if child.kind() == ":" && node.has_role(Role::CaseGroup) {
                // What came before is the label of the case.
                elements.clear();
            } else if child.is_named() && !child.has_role(Role::BlockLabel) {
                elements.push(child.span());
            }
        }
    }
    elements
}

/// Each element with the separator after it.
fn between_separators(separators: &[Span]) -> Vec<Span> {
    let element = |pair: &[Span]| Span {
        start: pair[0].end,
        end: pair[1].end,
    };
    separators.windows(2).map(element).collect()
}

/// The start of the line that holds the first token.
fn first_line_of_code(file: &OriginalFile<'_>) -> u32 {
    let Some(first) = file.leaves.tokens.first() else {
        return 0;
    };
    file.lines.span(file.lines.line_at(first.start)).start
}

/// The pieces of `part` between the cuts.
fn uncut(part: Span, cuts: &[Span]) -> Vec<Span> {
    let mut pieces = Vec::new();
    let mut start = part.start;
    for cut in cuts.iter().filter(|&&cut| part.contains(cut)) {
        let end = cut.start.max(start);
        pieces.push(Span { start, end });
        start = start.max(cut.end);
    }
    pieces.push(Span { start, ..part });
    pieces
}

fn without_cuts(file: &OriginalFile<'_>, part: Span, cuts: &[Span]) -> String {
    let pieces = uncut(part, cuts).into_iter();
    pieces.map(|piece| piece.of(file.code)).collect()
}

fn length_without_cuts(part: Span, cuts: &[Span]) -> usize {
    let pieces = uncut(part, cuts).into_iter();
    pieces.map(|piece| piece.range().len()).sum()
}
