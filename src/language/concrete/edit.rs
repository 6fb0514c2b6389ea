//! Filling a concrete tree from tree-sitter's, and adding grafts to it.

use super::node::Node;
use super::store::{Concrete, Entry, Graft, NodeId};
use crate::language::grammar::KindId;
use crate::tree::Span;

/// A part of a file that was copied into a shorter text.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start_in_copy: u32,
    pub start_in_file: u32,
}

impl Piece {
    fn in_file(self, offset: u32) -> u32 {
        offset
            .wrapping_sub(self.start_in_copy)
            .wrapping_add(self.start_in_file)
    }
}

impl Concrete {
    /// Becomes a copy of tree-sitter's tree.
    pub fn replace(&mut self, root: tree_sitter::Node<'_>) {
        self.entries.clear();
        self.grafts.clear();
        self.has_errors = root.has_error();
        self.append(root, NodeId::ROOT, 0);
    }

    /// Adds to the root the top-level nodes of a stretch that begins at `start` in the file.
    pub fn add_stretch(&mut self, root: tree_sitter::Node<'_>, start: u32) {
        self.has_errors |= root.has_error();
        if root.is_error() {
            self.append(root, NodeId::ROOT, start);
        } else {
            for child in root.children(&mut root.walk()) {
                self.append(child, NodeId::ROOT, start);
            }
        }
        let after = self.next_id();
        if let Some(own_root) = self.entries.first_mut() {
            own_root.after = after;
            own_root.span.end = start + root.end_byte() as u32;
        }
    }

    /// Copies a subtree in one walk, with `shift` added to its offsets.
    fn append(&mut self, root: tree_sitter::Node<'_>, mut parent: NodeId, shift: u32) {
        let mut cursor = root.walk();
        loop {
            let id = self.push(&cursor, parent, shift);
            if cursor.goto_first_child() {
                parent = id;
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return;
                }
                let after = self.next_id();
                let finished = &mut self.entries[parent.index()];
                finished.after = after;
                parent = finished.parent;
            }
        }
    }

    /// Adds the cursor's node as a leaf.
    fn push(&mut self, cursor: &tree_sitter::TreeCursor<'_>, parent: NodeId, shift: u32) -> NodeId {
        let node = cursor.node();
        let span = Span {
            start: (node.start_byte() as u32).wrapping_add(shift),
            end: (node.end_byte() as u32).wrapping_add(shift),
        };
        let is_missing = span.is_empty() && node.is_missing() && !matches!(node.kind(), ";" | ",");
        let kind = if is_missing {
            self.grammar.missing
        } else {
            // tree-sitter numbers errors with the greatest `u16`.
            KindId(node.kind_id().min(self.grammar.error.0))
        };
        let field = if self.wants_fields {
            cursor.field_id().map_or(0, u16::from)
        } else {
            0
        };
        let id = self.next_id();
        self.entries.push(Entry {
            kind,
            field,
            span,
            parent,
            after: id.next(),
        });
        id
    }

    /// Moves every offset from a text made of these pieces to the file that they came from.
    pub fn restore_offsets(&mut self, pieces: &[Piece]) {
        let mut rest = pieces;
        for Entry { span, .. } in &mut self.entries {
            while let [_, next, ..] = rest
                && next.start_in_copy <= span.start
            {
                rest = &rest[1..];
            }
            let [first, later @ ..] = rest else { return };
            let is_reached = |piece: &Piece| piece.start_in_copy < span.end;
            // Most nodes lie in one piece, and need no search.
            let last = if later.first().is_some_and(is_reached) {
                &later[later.partition_point(is_reached) - 1]
            } else {
                first
            };
            span.start = first.in_file(span.start);
            span.end = last.in_file(span.end);
        }
    }

    /// Replaces every offset by what `moved` makes of it.
    pub fn move_offsets(&mut self, moved: impl Fn(u32) -> u32) {
        for Entry { span, .. } in &mut self.entries {
            span.start = moved(span.start);
            span.end = moved(span.end);
        }
    }

    /// Copies a subtree of another tree below a token tree, with `shift` added to its offsets.
    pub fn graft(&mut self, root: Node<'_>, token_tree: NodeId, shift: u32) -> NodeId {
        let first = self.next_id();
        let moved = |id: NodeId| NodeId(id.0.wrapping_sub(root.id.0).wrapping_add(first.0));
        self.entries.extend(root.subtree().map(|node| {
            let entry = node.entry();
            Entry {
                span: entry.span.shifted(shift),
                parent: moved(entry.parent),
                after: moved(entry.after),
                ..*entry
            }
        }));
        let copy = &mut self.entries[first.index()];
        copy.parent = token_tree;
        // Its field was that of its context.
        copy.field = 0;
        self.grafts.push(Graft {
            token_tree,
            start: copy.span.start,
            root: first,
        });
        first
    }

    pub fn sort_grafts(&mut self) {
        self.grafts.sort_unstable();
    }

    pub fn drop_grafts(&mut self) {
        self.grafts.clear();
        let own_entries = self.entries.first().map_or(0, |root| root.after.index());
        self.entries.truncate(own_entries);
    }
}
