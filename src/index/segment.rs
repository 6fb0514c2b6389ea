//! The trees of some files of one language, as one memory-mapped file.
//!
//! They are in ranked prefix notation, one after another. Equal subtrees are then equal substrings,
//! so comparing two is one `memcmp`, and repeat classes need no room.

use std::fs::File;
use std::ops::{Deref, Range};

use bytemuck::Pod;
use memmap2::Mmap;

use super::error::IndexError;
use super::format::{SECTION_ALIGNMENT, SECTIONS, Section, is_intact};
use super::view::SegmentView;

/// The length of each section.
type Header = [u32; SECTIONS];

/// A mapped file, or in tests a vector.
type SegmentBytes = Box<dyn Deref<Target = [u8]> + Send + Sync>;

pub struct Segment {
    bytes: SegmentBytes,
    sections: [Range<usize>; SECTIONS],
}

impl Segment {
    pub(super) fn open(file: &File, checksum: u64) -> Result<Self, IndexError> {
        // SAFETY: a segment is never written again once it has its name, and is removed only by
        // unlinking, which leaves a mapping whole. Its folder is closed to other users.
        let map = unsafe { Mmap::map(file) }?;
        if !is_intact(&map, checksum) {
            return Err(IndexError::Damaged);
        }
        Self::new(Box::new(map))
    }

    pub(super) fn new(bytes: SegmentBytes) -> Result<Self, IndexError> {
        let mut next_start = size_of::<Header>();
        let header = bytes.get(..next_start).ok_or(IndexError::Damaged)?;
        let lengths: Header = bytemuck::pod_read_unaligned(header);
        let sections = lengths.map(|length| {
            let section = next_start..next_start + length as usize;
            next_start = section.end.next_multiple_of(SECTION_ALIGNMENT);
            section
        });
        if next_start != bytes.len() {
            return Err(IndexError::Damaged);
        }
        Ok(Self { bytes, sections })
    }

    /// A section that is no whole number of items counts as empty.
    fn section<T: Pod>(&self, section: Section) -> &[T] {
        let range = self.sections[section as usize].clone();
        bytemuck::try_cast_slice(&self.bytes[range]).unwrap_or_default()
    }

    pub fn view(&self) -> SegmentView<'_> {
        SegmentView {
            symbols: self.section(Section::Symbols),
            sizes: self.section(Section::Sizes),
            large_sizes: self.section(Section::LargeSizes),
            suffixes: self.section(Section::Suffixes),
            meanings: self.section(Section::Meanings),
            sorted_symbols: self.section(Section::SortedSymbols),
            dictionary: self.section(Section::Dictionary),
            places: self.section(Section::Places),
            checkpoints: self.section(Section::Checkpoints),
            extras: self.section(Section::Extras),
        }
    }
}

/// The bytes of a segment with these sections, which are in the order of [`Section`].
pub(super) fn join_sections(sections: [&[u8]; SECTIONS]) -> Vec<u8> {
    let header: Header = sections.map(|section| section.len() as u32);
    let mut bytes = bytemuck::bytes_of(&header).to_vec();
    for section in sections {
        bytes.extend_from_slice(section);
        bytes.resize(bytes.len().next_multiple_of(SECTION_ALIGNMENT), 0);
    }
    bytes
}
