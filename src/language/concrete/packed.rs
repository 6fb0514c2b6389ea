//! A concrete tree as a few bytes, for an index.

use serde::{Deserialize, Serialize};

use super::{Concrete, Entry, NodeId};
use crate::language::grammar::KindId;
use crate::tree::Span;

/// Offsets count from the previous event's, so that the same code packs the same anywhere.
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

impl Concrete {
    /// The file's own tree, without those of macro arguments.
    pub fn pack(&self) -> Vec<u8> {
        let (mut bytes, mut open, mut at) =
            (vec![u8::from(self.has_errors)], Vec::<&Entry>::new(), 0_u32);
        let mut step = |offset: u32| offset.wrapping_sub(std::mem::replace(&mut at, offset));
        // Writing to a vector cannot fail.
        let mut write = |event: Event| _ = postcard::to_io(&event, &mut bytes);
        for node in self.root().subtree() {
            let entry @ &Entry {
                kind: KindId(kind),
                field,
                span,
                ..
            } = node.entry();
            let start = step(span.start);
            if node.is_leaf() {
                write(Event::Leaf {
                    kind,
                    field,
                    start,
                    length: step(span.end),
                });
            } else {
                write(Event::Open { kind, field, start });
                open.push(entry);
            }
            while let Some(outer) = open.pop_if(|outer| outer.after.0 == node.id.0 + 1) {
                write(Event::Close {
                    end: step(outer.span.end),
                });
            }
        }
        miniz_oxide::deflate::compress_to_vec(&bytes, 1)
    }

    /// Becomes the tree that `pack` gave these bytes for. If they are none, it must be replaced before use.
    pub fn unpack(&mut self, packed: &[u8]) -> bool {
        self.entries.clear();
        self.grafts.clear();
        miniz_oxide::inflate::decompress_to_vec(packed)
            .ok()
            .and_then(|bytes| self.replay(&bytes))
            .is_some()
    }

    fn replay(&mut self, bytes: &[u8]) -> Option<()> {
        let (&has_errors, mut bytes) = bytes.split_first()?;
        self.has_errors = has_errors > 0;
        let (mut parent, mut depth, mut at) = (NodeId(0), 0_usize, 0_u32);
        let mut step = |distance: u32| {
            at = at.wrapping_add(distance);
            at
        };
        loop {
            let (event, id) = (
                postcard::take_from_bytes(bytes).ok()?,
                NodeId(self.entries.len() as u32),
            );
            bytes = event.1;
            let kinds = self.grammar.kinds.len();
            let entry = |kind: u16, field, span| {
                (usize::from(kind) < kinds).then_some(Entry {
                    kind: KindId(kind),
                    field,
                    span,
                    parent,
                    after: NodeId(id.0 + 1),
                })
            };
            match event.0 {
                Event::Leaf {
                    kind,
                    field,
                    start,
                    length,
                } => {
                    self.entries.push(entry(
                        kind,
                        field,
                        Span {
                            start: step(start),
                            end: step(length),
                        },
                    )?);
                }
                Event::Open { kind, field, start } => {
                    self.entries
                        .push(entry(kind, field, Span::empty_at(step(start)))?);
                    (parent, depth) = (id, depth + 1);
                }
                Event::Close { end } => {
                    let finished = self.entries.get_mut(parent.index())?;
                    (finished.span.end, finished.after) = (step(end), id);
                    (parent, depth) = (finished.parent, depth.checked_sub(1)?);
                }
            }
            if depth == 0 {
                return bytes.is_empty().then_some(());
            }
        }
    }
}
