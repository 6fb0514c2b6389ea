//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::percent_decode_str;

use crate::report;
use crate::source::path_from_bytes;

pub fn of(path: &Path) -> Uri {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    Uri(report::uri(&absolute))
}

/// A buffer that is no file has a URI of another scheme, and no path.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, mut rest) = uri.0.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    // Both `localhost` and an empty host name this machine.
    for host in ["//localhost", "//"] {
        if let Some(path) = rest.strip_prefix(host)
            && path.starts_with('/')
        {
            rest = path;
        }
    }
    let bytes: Vec<u8> = percent_decode_str(rest).collect();
    // A URI has a slash before a drive letter, as in `/C:/src`, and a path does not.
    let has_drive = cfg!(windows) && matches!(bytes[..], [b'/', _, b':', ..]);
    let bytes = if has_drive { &bytes[1..] } else { &bytes[..] };
    Some(path_from_bytes(bytes))
}
