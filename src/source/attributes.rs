//! A file's extended attributes. On Linux its access control list is one of them.

use std::fs::File;
use std::io;
use std::path::Path;

/// Gives `copy` exactly the attributes of `original`. A new file may have inherited some from its
/// folder, which could open it to more users.
#[cfg(unix)]
pub fn copy_attributes(original: &Path, copy: &File) -> io::Result<()> {
    use std::ffi::{OsStr, OsString};

    use xattr::FileExt;

    /// These vouch for the old content, and the system makes them anew.
    const OF_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];
    let is_kept = |name: &OsString| !OF_CONTENT.iter().any(|other| name == other);
    let explain = |name: &OsStr, error: io::Error| {
        let text = format!("its attribute {} cannot be kept: {error}", name.display());
        io::Error::new(error.kind(), text)
    };

    let mut names: Vec<_> = match xattr::list(original) {
        Ok(names) => names.filter(is_kept).collect(),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        Err(error) => return Err(error),
    };
    for name in copy.list_xattr()?.filter(is_kept) {
        if !names.contains(&name) && !name.as_encoded_bytes().starts_with(b"security.") {
            copy.remove_xattr(&name)
                .map_err(|error| explain(&name, error))?;
        }
    }
    // An access control list may take away the right to set the others.
    names.sort_by_key(|name| name.as_encoded_bytes().starts_with(b"system."));
    for name in names {
        if let Some(value) = xattr::get(original, &name)?
            && copy.get_xattr(&name)?.as_ref() != Some(&value)
        {
            copy.set_xattr(&name, &value)
                .map_err(|error| explain(&name, error))?;
        }
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn copy_attributes(_original: &Path, _copy: &File) -> io::Result<()> {
    Ok(())
}
