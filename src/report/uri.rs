//! Paths as URIs.

use std::path::{Component, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

/// Everything but the characters that RFC 3986 calls unreserved.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// A `file:` URI for an absolute path, and a relative reference for a relative one.
pub fn uri(path: &Path) -> String {
    let mut names = Vec::new();
    for component in path.components() {
        if matches!(component, Component::CurDir | Component::RootDir) {
            continue;
        }
        let name = component.as_os_str().as_encoded_bytes();
        names.push(percent_encode(name, ESCAPED).to_string());
    }
    let joined = names.join("/");
    if path.is_absolute() {
        format!("file:///{joined}")
    } else {
        joined
    }
}
