//! The code in which a replacement is parsed.
//!
//! The surroundings are the file without the statements and list elements that are far from the
//! edit, so that checking every match of a long file stays linear.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::language::{Node, NodeId, Role};
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// A list with more commas than this is worth shortening.
const MANY_COMMAS: usize = 24;

/// The code before and after an edit.
#[derive(Debug)]
pub struct Surroundings {
    pub before: String,
    pub after: String,
}

impl Surroundings {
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
        })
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
        Surroundings {
            before: without_cuts(file, before, &cuts),
            after: without_cuts(file, after, &cuts),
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

/// The parts of a node of which any run can go without changing how the others parse.
fn removable_elements(file: &OriginalFile<'_>, node: Node<'_>) -> Vec<Span> {
    let commas = node.children().filter(|child| child.kind() == ",");
    let commas: Vec<_> = commas.map(Node::span).collect();
    let mut elements = Vec::new();
    if commas.len() > MANY_COMMAS {
        for pair in commas.windows(2) {
            elements.push(Span {
                start: pair[0].end,
                end: pair[1].end,
            });
        }
        return elements;
    }
    let is_plain_block =
        file.is_block(node) && commas.is_empty() && !node.has_role(Role::CaseGroup);
    if is_plain_block || node.has_role(Role::ArmList) {
        for child in node.code() {
            if child.is_named() && !child.has_role(Role::BlockLabel) {
                elements.push(child.span());
            }
        }
    }
    elements
}

/// The start of the line that holds the first token.
fn first_line_of_code(file: &OriginalFile<'_>) -> u32 {
    let Some(first) = file.leaves.tokens.first() else {
        return 0;
    };
    file.lines.span(file.lines.line_at(first.start)).start
}

fn without_cuts(file: &OriginalFile<'_>, part: Span, cuts: &[Span]) -> String {
    let mut text = String::new();
    let mut copied = part.start;
    for cut in cuts.iter().filter(|&&cut| part.contains(cut)) {
        text.push_str(file.between(copied, cut.start.max(copied)));
        copied = copied.max(cut.end);
    }
    text + file.between(copied, part.end)
}
