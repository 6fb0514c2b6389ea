//! Dividing the files among several runs.

use std::path::{Component, Path};
use std::str::FromStr;

/// One of several parts of the files. A file's part depends only on its path below the folder
/// that was named, so it is the same on every machine.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From 0.
    index: u64,
    count: u64,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("write K/N with K from 1 to N, such as 2/3")]
pub struct InvalidShard;

impl FromStr for Shard {
    type Err = InvalidShard;

    fn from_str(text: &str) -> Result<Self, InvalidShard> {
        let (number, count) = text.split_once('/').ok_or(InvalidShard)?;
        let number: u64 = number.parse().map_err(|_| InvalidShard)?;
        let count: u64 = count.parse().map_err(|_| InvalidShard)?;
        if !(1..=count).contains(&number) {
            return Err(InvalidShard);
        }
        Ok(Self {
            index: number - 1,
            count,
        })
    }
}

impl Shard {
    pub fn holds(self, path: &Path) -> bool {
        let hash = hash_of_names(path);
        // The low bits of an FNV hash are poorly mixed, so the high half is folded into them.
        let folded = hash ^ (hash >> u32::BITS);
        folded % self.count == self.index
    }
}

/// This is FNV-1a, written out because the parts must not change with a library's version.
fn hash_of_names(path: &Path) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;

    let mut hash = OFFSET_BASIS;
    for component in path.components() {
        let Component::Normal(name) = component else {
            continue;
        };
        for &byte in name.as_encoded_bytes().iter().chain(b"/") {
            hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
        }
    }
    hash
}
