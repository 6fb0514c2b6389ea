//! A file's name in the header of a diff.

use std::path::{Component, Path, PathBuf};

use crate::report::text::printable;

/// The path as git writes it: below the folder `side`, from the working directory, past any link,
/// and quoted if need be.
pub fn git_path(side: &str, path: &Path) -> String {
    let relative = from_working_directory(path);
    let path = relative.as_deref().unwrap_or(path);
    let mut bytes = side.as_bytes().to_vec();
    for component in path.components() {
        if matches!(component, Component::Normal(_) | Component::ParentDir) {
            bytes.push(b'/');
            bytes.extend_from_slice(component.as_os_str().as_encoded_bytes());
        }
    }
    let Ok(name) = str::from_utf8(&bytes) else {
        return quoted(&bytes);
    };
    if printable(name) != name || name.contains(['"', '\\', '\t']) {
        return quoted(&bytes);
    }
    // Without a tab to end the name, `patch` would end it at the first space.
    if name.contains(' ') {
        return format!("{name}\t");
    }
    name.to_owned()
}

/// The real path of a file, if that lies below the working directory.
fn from_working_directory(path: &Path) -> Option<PathBuf> {
    let real = path.canonicalize().ok()?;
    let here = Path::new(".").canonicalize().ok()?;
    let relative = real.strip_prefix(here).ok()?;
    Some(relative.to_owned())
}

/// The name in quotes, with octal escapes as in C.
fn quoted(name: &[u8]) -> String {
    let mut quoted = String::from('"');
    for &byte in name {
        if byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\\') {
            quoted.push(char::from(byte));
        } else {
            quoted += &format!("\\{byte:03o}");
        }
    }
    quoted.push('"');
    quoted
}
