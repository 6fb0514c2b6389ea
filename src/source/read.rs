//! Reading the bytes of a file, within a limit on its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::Source;
use super::error::{FileError, Problem};
use crate::language::Language;

#[derive(Clone, Copy, Debug)]
pub struct ReadOptions {
    /// The only language to read. A file that the user named is taken to be in it, unless the file
    /// shows another.
    pub language: Option<Language>,
    pub size_limit: u64,
}

impl ReadOptions {
    /// Offsets have 32 bits, and decoding can triple a size.
    pub const GREATEST_SIZE: u64 = 1 << 30;
    pub const DEFAULT_SIZE: u64 = 64 << 20;
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            language: None,
            size_limit: Self::DEFAULT_SIZE,
        }
    }
}

/// An input that has been read and decoded.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub language: Language,
    /// Whether it came from standard input.
    pub is_stream: bool,
    pub source: Source,
}

/// A file that grows meanwhile is read up to one byte past the limit, so the caller can tell.
pub(super) fn read_at_most(path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Err(Problem::TooLarge(limit));
    }
    // With a byte to spare, one call both reads the file and shows that it ends there.
    let mut bytes = vec![0; size as usize + 1];
    let mut file = file.take(limit + 1);
    let filled = file.read(&mut bytes)?;
    bytes.truncate(filled);
    if filled as u64 != size {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Reads a file of the user's that is not source code, in any encoding that source may have. The
/// path `-` is standard input.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    read_and_decode(path).map_err(|error| FileError::new(path, error))
}

fn read_and_decode(path: &Path) -> io::Result<String> {
    let reader: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut bytes = Vec::new();
    reader
        .take(ReadOptions::GREATEST_SIZE)
        .read_to_end(&mut bytes)?;
    let source = Source::decode(bytes).map_err(io::Error::other)?;
    // In the code, a carriage return that stands alone is a line feed already.
    Ok(source.code().replace("\r\n", "\n"))
}
