//! Telling, without reading a file, that it is as it was.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

const NANOSECONDS_A_SECOND: u64 = 1_000_000_000;

/// The longest tick of a file system that keeps only whole seconds, and that of any other.
const COARSE_TICK: Duration = Duration::from_secs(2);
const FINE_TICK: Duration = Duration::from_millis(20);

/// One state of one file. Any write changes the file's change time, which no program can set back.
/// Times are in nanoseconds since 1970. Stamps are ordered by size first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Stamp {
    pub size: u64,
    identity: u64,
    modified: u64,
    changed: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        Ok(Self {
            size: metadata.len(),
            identity: identity(path, &metadata)?,
            modified: nanoseconds(metadata.modified()?),
            changed: change_time(&metadata),
        })
    }

    /// Whether the file at `path` still has this stamp.
    pub(super) fn is_current(self, path: &Path) -> bool {
        Self::of(path).is_ok_and(|now| now == self)
    }

    /// A file can be written twice within one tick of the file system's clock. This waits until the
    /// tick of the last write is over, so that what is read next goes with this stamp alone. It
    /// returns false if that clock is ahead of ours.
    pub fn settle(self) -> bool {
        let counts_seconds = self.changed > 0 && self.changed.is_multiple_of(NANOSECONDS_A_SECOND);
        let tick = if counts_seconds {
            COARSE_TICK
        } else {
            FINE_TICK
        };
        let end_of_tick = Duration::from_nanos(self.changed) + tick;
        let now = Duration::from_nanos(nanoseconds(SystemTime::now()));
        let wait = end_of_tick.saturating_sub(now);
        if wait > tick {
            return false;
        }
        std::thread::sleep(wait);
        true
    }
}

fn nanoseconds(time: SystemTime) -> u64 {
    time.duration_since(UNIX_EPOCH)
        .map_or(0, |since| since.as_nanos() as u64)
}

#[cfg(unix)]
fn identity(_path: &Path, metadata: &Metadata) -> io::Result<u64> {
    use std::os::unix::fs::MetadataExt;
    Ok(metadata.ino())
}

#[cfg(unix)]
fn change_time(metadata: &Metadata) -> u64 {
    use std::os::unix::fs::MetadataExt;
    (metadata.ctime() as u64)
        .wrapping_mul(NANOSECONDS_A_SECOND)
        .wrapping_add(metadata.ctime_nsec() as u64)
}

/// There is no change time to trust here, so a hash of the contents stands in for it.
#[cfg(not(unix))]
fn identity(path: &Path, _metadata: &Metadata) -> io::Result<u64> {
    Ok(xxhash_rust::xxh3::xxh3_64(&fs::read(path)?))
}

#[cfg(not(unix))]
fn change_time(_metadata: &Metadata) -> u64 {
    0
}
