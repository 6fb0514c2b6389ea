//! Making and comparing paths.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

#[cfg(unix)]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    use std::os::unix::ffi::OsStrExt;
    std::ffi::OsStr::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// `./a` and `a` are one file, so paths are compared in this form.
pub(super) fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

/// The order of `Path::cmp` for paths below one root, without the cost of taking them apart.
pub(super) fn in_path_order(one: &Path, other: &Path) -> Ordering {
    let one = one.as_os_str().as_encoded_bytes();
    let other = other.as_os_str().as_encoded_bytes();
    let skipped = bytes_in_equal_words(one, other);
    let one_rest = one[skipped..].iter().map(sort_key);
    let other_rest = other[skipped..].iter().map(sort_key);
    one_rest.cmp(other_rest)
}

/// The length of the common beginning, rounded down to machine words, which are quick to compare.
fn bytes_in_equal_words(one: &[u8], other: &[u8]) -> usize {
    const WORD: usize = 8;
    let (one_words, _) = one.as_chunks::<WORD>();
    let (other_words, _) = other.as_chunks::<WORD>();
    let pairs = one_words.iter().zip(other_words);
    WORD * pairs.take_while(|(one, other)| one == other).count()
}

/// A separator ends a name, and a name comes before all longer ones that begin with it.
fn sort_key(&byte: &u8) -> u8 {
    if std::path::is_separator(char::from(byte)) {
        0
    } else {
        byte
    }
}
