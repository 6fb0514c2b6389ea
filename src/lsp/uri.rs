//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;

use crate::source::path_from_bytes;

pub fn of(path: &Path) -> Uri {
    Uri(crate::report::uri(
        &std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
    ))
}

/// None for a buffer that is no file.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.0.split_once(':')?;
    let rest = rest
        .strip_prefix("//localhost/")
        .map_or_else(|| rest.to_owned(), |path| format!("/{path}"));
    let path = rest
        .strip_prefix("//")
        .filter(|path| path.starts_with('/'))
        .unwrap_or(&rest);
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(path).collect();
    let has_drive = cfg!(windows) && matches!(bytes[..], [b'/', _, b':', ..]);
    scheme
        .eq_ignore_ascii_case("file")
        .then(|| path_from_bytes(&bytes[usize::from(has_drive)..]))
}
