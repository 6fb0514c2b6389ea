//! Where each node of a segment is in its file, in few bytes.
//!
//! A node has two numbers of variable length. The first, its *head*, is how far its start is from
//! that of the node before, with its marks in the low bits. The second is its length. Every
//! `STRIDE`th node is a *checkpoint*, whose start counts from zero, so reading can begin there.

use crate::tree::Span;

const STRIDE: usize = 32;

const IS_APART: u64 = 0b001;
const IS_REFERENCE: u64 = 0b010;
const IS_HIDDEN: u64 = 0b100;
const MARK_BITS: u32 = 3;

/// What the guards of patterns ask of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GuardMarks {
    pub is_apart: bool,
    pub is_reference: bool,
    /// Whether a declaration hides the imports of this name.
    pub is_hidden: bool,
}

impl GuardMarks {
    fn bits(self) -> u64 {
        let apart = if self.is_apart { IS_APART } else { 0 };
        let reference = if self.is_reference { IS_REFERENCE } else { 0 };
        let hidden = if self.is_hidden { IS_HIDDEN } else { 0 };
        apart | reference | hidden
    }

    fn from_bits(bits: u64) -> Self {
        Self {
            is_apart: bits & IS_APART != 0,
            is_reference: bits & IS_REFERENCE != 0,
            is_hidden: bits & IS_HIDDEN != 0,
        }
    }
}

#[derive(Default)]
pub struct PlaceWriter {
    pub bytes: Vec<u8>,
    /// The offset in `bytes` of each checkpoint.
    pub checkpoints: Vec<u32>,
    previous_start: u32,
}

impl PlaceWriter {
    /// Nodes must come in order, with none left out.
    pub fn push(&mut self, node: usize, span: Span, marks: GuardMarks) {
        if node.is_multiple_of(STRIDE) {
            self.checkpoints.push(self.bytes.len() as u32);
            self.previous_start = 0;
        }
        let distance = span.start.wrapping_sub(self.previous_start);
        let head = u64::from(distance) << MARK_BITS | marks.bits();
        let length = span.end.wrapping_sub(span.start);
        // Appending numbers to a vector cannot fail.
        let bytes = std::mem::take(&mut self.bytes);
        self.bytes = postcard::to_extend(&(head, length), bytes).unwrap_or_default();
        self.previous_start = span.start;
    }
}

/// The places of the nodes from `first` on. They end early if the bytes are damaged.
pub fn read_places<'s>(
    bytes: &'s [u8],
    checkpoints: &[u32],
    first: usize,
) -> impl Iterator<Item = (Span, GuardMarks)> + use<'s> {
    let checkpoint = checkpoints.get(first / STRIDE);
    let rest = checkpoint.and_then(|&offset| bytes.get(offset as usize..));
    let reader = PlaceReader {
        rest: rest.unwrap_or_default(),
        nodes_read: 0,
        previous_start: 0,
    };
    reader.skip(first % STRIDE)
}

/// Reads places from a checkpoint on.
struct PlaceReader<'s> {
    rest: &'s [u8],
    nodes_read: usize,
    previous_start: u32,
}

impl Iterator for PlaceReader<'_> {
    type Item = (Span, GuardMarks);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let ((head, length), rest) = postcard::take_from_bytes::<(u64, u32)>(self.rest).ok()?;
        if self.nodes_read.is_multiple_of(STRIDE) {
            self.previous_start = 0;
        }
        let distance = (head >> MARK_BITS) as u32;
        let start = self.previous_start.wrapping_add(distance);
        let end = start.wrapping_add(length);
        self.rest = rest;
        self.nodes_read += 1;
        self.previous_start = start;
        Some((Span { start, end }, GuardMarks::from_bits(head)))
    }
}
