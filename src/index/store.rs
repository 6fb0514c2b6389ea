//! Where an index lives, and its manifest.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64, xxh3_128};

use super::spool::Spool;
use super::{Segment, Stamp};
use crate::language::Language;

/// Raise this with any change to the files, or to how a dialect shapes trees.
const FORMAT: u32 = 3;
const MANIFEST: &str = "manifest";
const LOCK: &str = "lock";

#[derive(Debug, thiserror::Error)]
pub enum IndexError {
    #[error("it is damaged")]
    Damaged,
    #[error("it is from another version of arbo")]
    OtherVersion,
    #[error("there is no cache folder; set ARBO_CACHE_DIR")]
    NoCacheFolder,
    #[error("{0}")]
    Io(#[from] io::Error),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Manifest {
    pub segments: Vec<SegmentRecord>,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SegmentRecord {
    /// Of its bytes. It is also its name.
    pub checksum: u64,
    pub bytes: u64,
    pub nodes: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub stamp: Stamp,
    pub content: u64,
    /// An index into `Language::ALL`.
    pub language: u8,
    /// None for a file that is always read from source.
    pub tree: Option<Tree>,
}

/// Where a file's tree is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tree {
    pub segment: u32,
    pub root: u32,
    pub nodes: u32,
    /// Where its imports begin, where its packed concrete tree begins, and where that ends.
    pub(super) extras: [u32; 3],
    pub has_aliases: bool,
    pub has_suppressions: bool,
}

impl Entry {
    pub fn content_of(bytes: &[u8]) -> u64 {
        xxh3_64(bytes)
    }
}

/// The folder of one source folder's index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    pub source: PathBuf,
    pub folder: PathBuf,
}

/// All that a stored tree depends on besides its file.
fn version() -> u64 {
    let mut hasher = Xxh3Default::new();
    hasher.update(&FORMAT.to_ne_bytes());
    hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
    Language::ALL
        .iter()
        .for_each(|language| language.describe(&mut |bytes| hasher.update(bytes)));
    hasher.digest()
}

/// A fuzzer would never get past a checksum.
pub(super) fn is_intact(bytes: &[u8], checksum: u64) -> bool {
    cfg!(fuzzing) || xxh3_64(bytes) == checksum
}

impl Store {
    /// `source` is a canonical path.
    pub fn of(source: &Path) -> Result<Self, IndexError> {
        let own = std::env::var_os("ARBO_CACHE_DIR")
            .filter(|folder| !folder.is_empty())
            .map(PathBuf::from);
        let cache = own
            .or_else(|| Some(dirs::cache_dir()?.join("arbogrep")))
            .ok_or(IndexError::NoCacheFolder)?;
        Ok(Self {
            source: source.to_owned(),
            folder: cache.join(format!(
                "{:032x}",
                xxh3_128(source.as_os_str().as_encoded_bytes())
            )),
        })
    }

    /// The index of the nearest folder at or above `path` that has one.
    pub fn serving(path: &Path) -> Option<Self> {
        let path = path.canonicalize().ok()?;
        path.ancestors()
            .filter_map(|folder| Self::of(folder).ok())
            .find(|store| store.folder.join(MANIFEST).exists())
    }

    /// The indexes that serve the first few of these paths. The empty path is the working directory.
    pub fn serving_any(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<Self> {
        const TRIED: usize = 32;
        let mut stores: Vec<_> = paths
            .into_iter()
            .take(TRIED)
            .filter_map(|path| Self::serving(&Path::new(".").join(path)))
            .collect();
        stores.sort_by(|one, other| one.source.cmp(&other.source));
        stores.dedup();
        stores
    }

    pub fn manifest(&self) -> Result<Manifest, IndexError> {
        let bytes = fs::read(self.folder.join(MANIFEST))?;
        let (checksum, rest) = bytes.split_first_chunk().ok_or(IndexError::Damaged)?;
        let (written_by, body) = rest
            .split_first_chunk()
            .filter(|_| is_intact(rest, u64::from_le_bytes(*checksum)))
            .ok_or(IndexError::Damaged)?;
        if u64::from_le_bytes(*written_by) != version() {
            return Err(IndexError::OtherVersion);
        }
        let manifest: Manifest = postcard::from_bytes(body).map_err(|_| IndexError::Damaged)?;
        let fits = |tree: Tree| {
            manifest
                .segments
                .get(tree.segment as usize)
                .is_some_and(|segment| tree.root.saturating_add(tree.nodes) <= segment.nodes)
        };
        if manifest
            .entries
            .iter()
            .filter_map(|entry| entry.tree)
            .all(fits)
        {
            Ok(manifest)
        } else {
            Err(IndexError::Damaged)
        }
    }

    fn segment_name(checksum: u64) -> String {
        format!("{checksum:016x}.segment")
    }

    pub fn segment(&self, record: SegmentRecord) -> Result<Segment, IndexError> {
        Segment::open(
            &File::open(self.folder.join(Self::segment_name(record.checksum)))?,
            record.checksum,
        )
    }

    /// Waits for any other build. The lock ends with the file, or with the process.
    pub fn lock(&self) -> io::Result<File> {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true);
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        loop {
            builder.create(&self.folder)?;
            let file = options
                .create(true)
                .append(true)
                .open(self.folder.join(LOCK))?;
            file.lock()?;
            // Whoever held it may have removed the index, and the lock with it.
            if self.folder.join(LOCK).exists() {
                return Ok(file);
            }
        }
    }

    /// A temporary file is its owner's alone, and a reader never sees a part of one. Nothing is
    /// flushed: after a crash the checksums tell.
    fn put(&self, name: &str, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        write(file.as_file_mut())?;
        file.persist(self.folder.join(name))
            .map(drop)
            .map_err(|failure| failure.error)
    }

    pub(super) fn put_segment(&self, bytes: &[u8], nodes: u32) -> io::Result<SegmentRecord> {
        let checksum = xxh3_64(bytes);
        self.put(&Self::segment_name(checksum), |file| file.write_all(bytes))
            .map(|()| SegmentRecord {
                checksum,
                bytes: bytes.len() as u64,
                nodes,
            })
    }

    /// Makes the manifest the current one, and removes what it does not name.
    pub(super) fn commit(
        &self,
        segments: &[SegmentRecord],
        entries: Spool<Entry>,
    ) -> io::Result<()> {
        // In postcard's format a list is its length and then its items, so this reads as a `Manifest`.
        let head =
            postcard::to_extend(&(segments, entries.len()), version().to_le_bytes().to_vec())
                .map_err(io::Error::other)?;
        let (mut body, mut hasher) = (head.chain(entries.into_bytes()?), Xxh3Default::new());
        self.put(MANIFEST, |file| {
            file.write_all(&[0; size_of::<u64>()])?;
            while let chunk @ [_, ..] = body.fill_buf()? {
                hasher.update(chunk);
                file.write_all(chunk)?;
                let length = chunk.len();
                body.consume(length);
            }
            file.rewind()?;
            file.write_all(&hasher.digest().to_le_bytes())
        })?;
        let kept: Vec<_> = segments
            .iter()
            .map(|record| Self::segment_name(record.checksum))
            .chain([MANIFEST, LOCK].map(String::from))
            .collect();
        for file in fs::read_dir(&self.folder)?
            .flatten()
            .filter(|file| !kept.iter().any(|name| file.file_name() == name.as_str()))
        {
            // Where a reader keeps it open, the next update removes it.
            let _ = fs::remove_file(file.path());
        }
        Ok(())
    }

    pub fn remove(&self) -> io::Result<()> {
        let _lock = self.lock()?;
        fs::remove_dir_all(&self.folder)
    }
}
