//! The parser's full tree, comments and punctuation included, as one flat array in prefix order.

mod node;
mod packed;

use std::ops::Range;

pub use node::Node;

use super::Language;
use super::grammar::{Grammar, KindId};
use crate::tree::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    kind: KindId,
    field: u16,
    span: Span,
    /// The root is its own parent.
    parent: NodeId,
    /// The first node that is no descendant.
    after: NodeId,
}

/// The file's tree comes first. Trees of macro arguments follow, each with its token tree as parent.
#[derive(Debug)]
pub struct Concrete {
    language: Language,
    grammar: &'static Grammar,
    entries: Vec<Entry>,
    /// The roots of macro arguments, by their token tree and their start.
    grafts: Vec<((NodeId, u32), NodeId)>,
    /// Whether the parser had to skip or invent text.
    pub has_errors: bool,
    /// Fields cost a tenth of the walk, and few searches need them.
    pub wants_fields: bool,
}

impl Concrete {
    pub(crate) fn new(language: Language) -> Self {
        Self {
            language,
            grammar: language.grammar(),
            entries: Vec::new(),
            grafts: Vec::new(),
            has_errors: false,
            wants_fields: true,
        }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { concrete: self, id }
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.between(0..self.entries.len() as u32)
    }

    /// The roots of the trees of macro arguments.
    pub fn grafts(&self) -> impl Iterator<Item = Node<'_>> {
        self.grafts.iter().map(|graft| self.node(graft.1))
    }

    fn between(&self, ids: Range<u32>) -> impl DoubleEndedIterator<Item = Node<'_>> {
        ids.map(|id| self.node(NodeId(id)))
    }

    pub(crate) fn replace(&mut self, root: tree_sitter::Node<'_>) {
        self.entries.clear();
        self.grafts.clear();
        self.has_errors = root.has_error();
        self.append(root, NodeId(0), 0);
    }

    /// Moves offsets from a text made of pieces to the text that they came from. Each piece is
    /// given by where it begins in the one and in the other.
    pub fn restore_offsets(&mut self, pieces: &[(u32, u32)]) {
        let mut piece = 0;
        for Entry { span, .. } in &mut self.entries {
            while pieces
                .get(piece + 1)
                .is_some_and(|next| next.0 <= span.start)
            {
                piece += 1;
            }
            let later = &pieces[piece + 1..];
            let crosses = later.first().is_some_and(|next| next.0 < span.end);
            let last = if crosses {
                piece + later.partition_point(|next| next.0 < span.end)
            } else {
                piece
            };
            let restored = |offset: u32, (own, original): (u32, u32)| {
                offset.wrapping_sub(own).wrapping_add(original)
            };
            *span = Span {
                start: restored(span.start, pieces[piece]),
                end: restored(span.end, pieces[last]),
            };
        }
    }

    /// Gives back their kinds to the tokens that were parsed as others.
    pub(crate) fn unmask_tokens(&mut self, code: &str, masked: &str) {
        let kinds = &self.grammar.kinds;
        for entry in self.entries.iter_mut().filter(|entry| {
            entry.span.range().len() == 1 && entry.span.of(code) != entry.span.of(masked)
        }) {
            let real = kinds
                .iter()
                .position(|kind| !kind.named && kind.name == entry.span.of(code));
            entry.kind = real.map_or(entry.kind, |index| KindId(index as u16));
        }
    }

    /// The nodes that hold `span`, outermost first, in the file's tree and then in macro arguments.
    pub fn around(&self, span: Span) -> Vec<Node<'_>> {
        let holds = |node: &Node<'_>| node.span().contains(span);
        let innermost = |ids: Range<u32>| {
            let after = ids.start
                + self.entries[ids.start as usize..ids.end as usize]
                    .partition_point(|entry| entry.span.start <= span.start)
                    as u32;
            let last = self.node(NodeId(after.saturating_sub(1).max(ids.start)));
            [last].into_iter().chain(last.ancestors()).find(holds)
        };
        let mut node = innermost(0..self.root().entry().after.0).unwrap_or(self.root());
        // Grafts are filed by their token tree, and those of one tree are in order.
        while let Some(graft) = [node]
            .into_iter()
            .chain(node.ancestors())
            .take_while(|outer| {
                outer.is_token_tree() || outer.parent().is_some_and(Node::is_token_tree)
            })
            .find_map(|tree| {
                let own = &self.grafts[self.grafts.partition_point(|graft| graft.0 < (tree.id, 0))
                    ..self
                        .grafts
                        .partition_point(|graft| graft.0 <= (tree.id, span.start))];
                own.last()
                    .map(|graft| self.node(graft.1))
                    .filter(|root| holds(root) && root.id > node.id)
            })
        {
            node = innermost(graft.id.0..graft.entry().after.0).unwrap_or(graft);
        }
        let mut nodes: Vec<_> = [node].into_iter().chain(node.ancestors()).collect();
        nodes.reverse();
        nodes
    }

    /// Whether `span` is in a macro's tokens, and in no argument that is code.
    pub fn is_among_tokens(&self, span: Span) -> bool {
        let around = self.around(span);
        let Some(tree) = around
            .iter()
            .rposition(|node| node.is_token_tree() && node.span() != span)
        else {
            return false;
        };
        let tree = around[tree];
        let is_in_graft = around
            .last()
            .is_some_and(|node| node.id >= tree.entry().after);
        let own = &self.grafts[self.grafts.partition_point(|graft| graft.0 < (tree.id, 0))
            ..self
                .grafts
                .partition_point(|graft| graft.0 < (tree.id, span.end))];
        !is_in_graft
            && !own
                .last()
                .is_some_and(|graft| self.node(graft.1).span().overlaps(span))
    }

    /// Notes the roots that stand in the tree for a macro's arguments.
    pub(crate) fn adopt(&mut self, roots: &[NodeId]) {
        let entries = &self.entries;
        self.grafts.extend(roots.iter().map(|&root| {
            (
                (
                    entries[root.index()].parent,
                    entries[root.index()].span.start,
                ),
                root,
            )
        }));
    }

    pub(crate) fn sort_grafts(&mut self) {
        self.grafts.sort_unstable();
    }

    /// Drops the trees of macro arguments.
    pub(crate) fn prune(&mut self) {
        self.grafts.clear();
        self.entries
            .truncate(self.entries.first().map_or(0, |root| root.after.index()));
    }

    /// Copies a subtree in one walk, with `shift` added to its offsets.
    pub(crate) fn append(
        &mut self,
        root: tree_sitter::Node<'_>,
        mut parent: NodeId,
        shift: u32,
    ) -> NodeId {
        let first = NodeId(self.entries.len() as u32);
        let mut cursor = root.walk();
        loop {
            let node = cursor.node();
            let id = NodeId(self.entries.len() as u32);
            let span = Span {
                start: (node.start_byte() as u32).wrapping_add(shift),
                end: (node.end_byte() as u32).wrapping_add(shift),
            };
            let kind = match span.is_empty() && node.is_missing() {
                true if !matches!(node.kind(), ";" | ",") => self.grammar.missing,
                _ => KindId(node.kind_id().min(self.grammar.error.0)),
            };
            let field = if self.wants_fields {
                cursor.field_id().map_or(0, u16::from)
            } else {
                0
            };
            self.entries.push(Entry {
                kind,
                field,
                span,
                parent,
                after: NodeId(id.0 + 1),
            });
            if cursor.goto_first_child() {
                parent = id;
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return first;
                }
                let after = NodeId(self.entries.len() as u32);
                let finished = &mut self.entries[parent.index()];
                finished.after = after;
                parent = finished.parent;
            }
        }
    }

    /// Mends a prefix operator that the parser bound too tightly. `prefix` has the operator and an
    /// operand as children, and is the first child of the first child … of `top`. It becomes the
    /// parent of `top`, and its operand takes its place.
    pub(crate) fn hoist_prefix(&mut self, prefix: NodeId, top: NodeId) {
        let (top, prefix) = (top.index(), prefix.index());
        let (outer, inner) = (self.entries[top], self.entries[prefix]);
        let operand_start = self.entries[prefix + 2].span.start;
        let moved = |id: NodeId| {
            if (top..prefix).contains(&id.index()) {
                NodeId(id.0 + 2)
            } else {
                id
            }
        };
        for index in prefix + 2..outer.after.index() {
            let parent = self.entries[index].parent;
            self.entries[index].parent = moved(if parent.index() == prefix {
                inner.parent
            } else {
                parent
            });
        }
        self.entries[prefix + 2].field = inner.field;
        self.entries[top..prefix + 2].rotate_right(2);
        let top_id = NodeId(top as u32);
        self.entries[top] = Entry {
            kind: inner.kind,
            ..outer
        };
        self.entries[top + 1] = Entry {
            parent: top_id,
            after: NodeId(top_id.0 + 2),
            ..self.entries[top + 1]
        };
        for entry in &mut self.entries[top + 2..prefix + 2] {
            (entry.span.start, entry.parent) = (operand_start, moved(entry.parent));
        }
        (self.entries[top + 2].parent, self.entries[top + 2].field) = (top_id, 0);
    }
}
