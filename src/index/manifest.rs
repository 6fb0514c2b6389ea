//! The manifest: which segments an index has, and where each file's tree is in them.
//!
//! Its file has a checksum of all that follows, the version, and then a [`Manifest`] in postcard's
//! format.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek, Write};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use super::error::IndexError;
use super::format::{is_intact, version};
use super::spool::Spool;
use super::stamp::Stamp;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Manifest {
    pub segments: Vec<SegmentRecord>,
    pub entries: Vec<FileRecord>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SegmentRecord {
    /// The checksum of the segment's bytes, which is also its name.
    pub checksum: u64,
    pub bytes: u64,
    pub nodes: u32,
}

/// What an index has for one source file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FileRecord {
    pub stamp: Stamp,
    /// The hash of the file's bytes.
    pub content: u64,
    /// An index into `Language::ALL`.
    pub language: u8,
    /// None for a file that is always read from source.
    pub tree: Option<TreeRecord>,
}

/// Where a file's tree is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TreeRecord {
    /// An index into the manifest's segments.
    pub segment: u32,
    pub root: u32,
    pub nodes: u32,
    pub(super) extras: ExtrasOffsets,
    pub has_aliases: bool,
    pub has_suppressions: bool,
}

/// Where a file's imports and its packed concrete tree begin among a segment's extras. Each ends
/// where the next begins.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct ExtrasOffsets {
    pub imports: u32,
    pub concrete: u32,
    pub end: u32,
}

impl FileRecord {
    pub fn content_of(bytes: &[u8]) -> u64 {
        xxh3_64(bytes)
    }
}

impl Manifest {
    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, IndexError> {
        let (checksum, checked) = split_number(bytes)?;
        if !is_intact(checked, checksum) {
            return Err(IndexError::Damaged);
        }
        let (written_by, body) = split_number(checked)?;
        if written_by != version() {
            return Err(IndexError::OtherVersion);
        }
        let manifest: Self = postcard::from_bytes(body).map_err(|_| IndexError::Damaged)?;
        let mut trees = manifest.entries.iter().filter_map(|entry| entry.tree);
        if !trees.all(|tree| manifest.has_room_for(tree)) {
            return Err(IndexError::Damaged);
        }
        Ok(manifest)
    }

    fn has_room_for(&self, tree: TreeRecord) -> bool {
        let Some(segment) = self.segments.get(tree.segment as usize) else {
            return false;
        };
        tree.root.saturating_add(tree.nodes) <= segment.nodes
    }
}

fn split_number(bytes: &[u8]) -> Result<(u64, &[u8]), IndexError> {
    let (number, rest) = bytes.split_first_chunk().ok_or(IndexError::Damaged)?;
    Ok((u64::from_le_bytes(*number), rest))
}

/// Writes a manifest to an empty file, without holding its entries in memory.
pub(super) fn write_manifest(
    file: &mut File,
    segments: &[SegmentRecord],
    entries: Spool<FileRecord>,
) -> io::Result<()> {
    // In postcard's format a list is its length and then its items, so the head and the entries
    // together read as a `Manifest`.
    let head = version().to_le_bytes().to_vec();
    let head = postcard::to_extend(&(segments, entries.len()), head).map_err(io::Error::other)?;
    let mut checked = head.chain(entries.into_bytes()?);

    let room_for_checksum = [0; size_of::<u64>()];
    file.write_all(&room_for_checksum)?;
    let mut hasher = Xxh3Default::new();
    loop {
        let chunk = checked.fill_buf()?;
        if chunk.is_empty() {
            break;
        }
        hasher.update(chunk);
        file.write_all(chunk)?;
        let length = chunk.len();
        checked.consume(length);
    }
    file.rewind()?;
    file.write_all(&hasher.digest().to_le_bytes())
}
