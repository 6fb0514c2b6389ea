//! Telling, without reading a file, that it is as it was.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

/// Any write changes a file's change time, which no program can set back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Stamp {
    pub size: u64,
    identity: u64,
    modified: u64,
    changed: u64,
}

fn nanoseconds(time: SystemTime) -> u64 {
    time.duration_since(UNIX_EPOCH)
        .map_or(0, |since| since.as_nanos() as u64)
}

impl Stamp {
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = std::fs::metadata(path)?;
        let (identity, changed) = identity_and_change(path, &metadata)?;
        Ok(Self {
            identity,
            size: metadata.len(),
            modified: nanoseconds(metadata.modified()?),
            changed,
        })
    }

    /// A file can be written twice within one tick of the file system's clock. This waits until the
    /// tick of the last write is over, so that what is read next goes with this stamp alone. It fails
    /// if that clock is ahead of ours.
    pub fn settle(self) -> bool {
        let counts_seconds = self.changed > 0 && self.changed.is_multiple_of(1_000_000_000);
        let tick = if counts_seconds {
            Duration::from_secs(2)
        } else {
            Duration::from_millis(20)
        };
        let wait = (Duration::from_nanos(self.changed) + tick)
            .saturating_sub(Duration::from_nanos(nanoseconds(SystemTime::now())));
        std::thread::sleep(if wait <= tick { wait } else { Duration::ZERO });
        wait <= tick
    }
}

#[cfg(unix)]
fn identity_and_change(_path: &Path, metadata: &Metadata) -> io::Result<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    Ok((
        metadata.ino(),
        (metadata.ctime() as u64)
            .wrapping_mul(1_000_000_000)
            .wrapping_add(metadata.ctime_nsec() as u64),
    ))
}

/// With no change time to trust, the contents stand in for it.
#[cfg(not(unix))]
fn identity_and_change(path: &Path, _metadata: &Metadata) -> io::Result<(u64, u64)> {
    Ok((xxhash_rust::xxh3::xxh3_64(&std::fs::read(path)?), 0))
}
