//! A concrete tree as a few bytes, for an index.

use serde::{Deserialize, Serialize};

use super::store::{Concrete, Entry, NodeId};
use crate::language::grammar::KindId;
use crate::tree::Span;

/// Each offset counts from the one before it, so that the same code packs the same anywhere.
#[derive(Serialize, Deserialize)]
enum Event {
    Leaf {
        kind: u16,
        field: u16,
        start: u32,
        length: u32,
    },
    Open {
        kind: u16,
        field: u16,
        start: u32,
    },
    Close {
        end: u32,
    },
}

/// The latest offset that was packed or unpacked.
#[derive(Default)]
struct Cursor(u32);

impl Cursor {
    /// Moves to `offset`, and returns the distance.
    fn distance_to(&mut self, offset: u32) -> u32 {
        offset.wrapping_sub(std::mem::replace(&mut self.0, offset))
    }

    /// Moves by `distance`, and returns the offset.
    fn advance(&mut self, distance: u32) -> u32 {
        self.0 = self.0.wrapping_add(distance);
        self.0
    }
}

/// The fastest level.
const COMPRESSION_LEVEL: u8 = 1;

impl Concrete {
    /// The file's own tree, without grafts.
    pub fn pack(&self) -> Vec<u8> {
        let mut bytes = vec![u8::from(self.has_errors)];
        // Writing to a vector cannot fail.
        let mut write = |event: Event| _ = postcard::to_io(&event, &mut bytes);
        let mut open: Vec<&Entry> = Vec::new();
        let mut cursor = Cursor::default();
        for node in self.root().subtree() {
            let entry = node.entry();
            let kind = entry.kind.0;
            let field = entry.field;
            let start = cursor.distance_to(entry.span.start);
            if node.is_leaf() {
                write(Event::Leaf {
                    kind,
                    field,
                    start,
                    length: cursor.distance_to(entry.span.end),
                });
            } else {
                write(Event::Open { kind, field, start });
                open.push(entry);
            }
            while let Some(outer) = open.pop_if(|outer| outer.after == node.id.next()) {
                let end = cursor.distance_to(outer.span.end);
                write(Event::Close { end });
            }
        }
        miniz_oxide::deflate::compress_to_vec(&bytes, COMPRESSION_LEVEL)
    }

    /// Becomes the tree that `pack` gave these bytes for. If they are damaged this returns false,
    /// and the tree must be replaced before it is used.
    pub fn unpack(&mut self, packed: &[u8]) -> bool {
        self.entries.clear();
        self.grafts.clear();
        let Ok(bytes) = miniz_oxide::inflate::decompress_to_vec(packed) else {
            return false;
        };
        self.replay(&bytes).is_some_and(<[u8]>::is_empty)
    }

    /// Reads one tree, and returns the bytes after it.
    fn replay<'b>(&mut self, bytes: &'b [u8]) -> Option<&'b [u8]> {
        let (&has_errors, mut rest) = bytes.split_first()?;
        self.has_errors = has_errors > 0;
        let mut parent = NodeId::ROOT;
        let mut depth = 0_usize;
        let mut cursor = Cursor::default();
        loop {
            let (event, after) = postcard::take_from_bytes(rest).ok()?;
            rest = after;
            match event {
                Event::Leaf {
                    kind,
                    field,
                    start,
                    length,
                } => {
                    let start = cursor.advance(start);
                    let end = cursor.advance(length);
                    self.push_packed(kind, field, Span { start, end }, parent)?;
                }
                Event::Open { kind, field, start } => {
                    let span = Span::empty_at(cursor.advance(start));
                    parent = self.push_packed(kind, field, span, parent)?;
                    depth += 1;
                }
                Event::Close { end } => {
                    let after = self.next_id();
                    let finished = self.entries.get_mut(parent.index())?;
                    finished.span.end = cursor.advance(end);
                    finished.after = after;
                    parent = finished.parent;
                    depth = depth.checked_sub(1)?;
                }
            }
            if depth == 0 {
                return Some(rest);
            }
        }
    }

    /// Adds a leaf, unless the grammar has no such kind.
    fn push_packed(&mut self, kind: u16, field: u16, span: Span, parent: NodeId) -> Option<NodeId> {
        if usize::from(kind) >= self.grammar.kinds.len() {
            return None;
        }
        let id = self.next_id();
        self.entries.push(Entry {
            kind: KindId(kind),
            field,
            span,
            parent,
            after: id.next(),
        });
        Some(id)
    }
}
