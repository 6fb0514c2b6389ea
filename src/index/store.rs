//! Where an index lives, and how its files are read, replaced and removed.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use super::error::IndexError;
use super::manifest::{FileRecord, Manifest, SegmentRecord, write_manifest};
use super::segment::Segment;
use super::spool::Spool;

const MANIFEST: &str = "manifest";
const LOCK: &str = "lock";

/// The folder of one source folder's index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    pub source: PathBuf,
    pub folder: PathBuf,
}

impl Store {
    /// `source` is a canonical path.
    pub fn of(source: &Path) -> Result<Self, IndexError> {
        let cache = cache_folder().ok_or(IndexError::NoCacheFolder)?;
        let hash = xxh3_128(source.as_os_str().as_encoded_bytes());
        Ok(Self {
            source: source.to_owned(),
            folder: cache.join(format!("{hash:032x}")),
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
        const PATHS_TRIED: usize = 32;
        let mut stores: Vec<_> = paths
            .into_iter()
            .take(PATHS_TRIED)
            .filter_map(|path| Self::serving(&Path::new(".").join(path)))
            .collect();
        stores.sort_by(|one, other| one.source.cmp(&other.source));
        stores.dedup();
        stores
    }

    pub fn manifest(&self) -> Result<Manifest, IndexError> {
        Manifest::from_bytes(&fs::read(self.folder.join(MANIFEST))?)
    }

    pub fn segment(&self, record: SegmentRecord) -> Result<Segment, IndexError> {
        let file = File::open(self.folder.join(segment_name(record)))?;
        Segment::open(&file, record.checksum)
    }

    /// Waits for any other build. The lock ends with the file, or with the process.
    pub fn lock(&self) -> io::Result<File> {
        let path = self.folder.join(LOCK);
        loop {
            create_private_folder(&self.folder)?;
            let file = open_private_file(&path)?;
            file.lock()?;
            // Whoever held the lock may have removed the index, and the lock's file with it.
            if path.exists() {
                return Ok(file);
            }
        }
    }

    /// Writes a temporary file, which only its owner can read, and renames it, so that a reader never
    /// sees a part of it. Nothing is flushed, since after a crash the checksums show what was lost.
    fn put(&self, name: &str, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        write(file.as_file_mut())?;
        file.persist(self.folder.join(name))?;
        Ok(())
    }

    pub(super) fn put_segment(&self, bytes: &[u8], nodes: u32) -> io::Result<SegmentRecord> {
        let record = SegmentRecord {
            checksum: xxh3_64(bytes),
            bytes: bytes.len() as u64,
            nodes,
        };
        self.put(&segment_name(record), |file| file.write_all(bytes))?;
        Ok(record)
    }

    /// Makes a manifest of these the current one, and removes the files that it does not name.
    pub(super) fn commit(
        &self,
        segments: &[SegmentRecord],
        entries: Spool<FileRecord>,
    ) -> io::Result<()> {
        self.put(MANIFEST, |file| write_manifest(file, segments, entries))?;
        let mut kept: Vec<_> = segments.iter().copied().map(segment_name).collect();
        kept.push(MANIFEST.to_owned());
        kept.push(LOCK.to_owned());
        for file in fs::read_dir(&self.folder)?.flatten() {
            let name = file.file_name();
            if !kept.iter().any(|kept| name == kept.as_str()) {
                // On some systems this fails while a reader has the file open. The next update
                // tries again.
                let _ = fs::remove_file(file.path());
            }
        }
        Ok(())
    }

    pub fn remove(&self) -> io::Result<()> {
        let _lock = self.lock()?;
        fs::remove_dir_all(&self.folder)
    }
}

fn cache_folder() -> Option<PathBuf> {
    match std::env::var_os("ARBO_CACHE_DIR") {
        Some(folder) if !folder.is_empty() => Some(folder.into()),
        _ => Some(dirs::cache_dir()?.join("arbogrep")),
    }
}

fn segment_name(record: SegmentRecord) -> String {
    format!("{:016x}.segment", record.checksum)
}

fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

fn open_private_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)
}
