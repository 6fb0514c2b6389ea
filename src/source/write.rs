//! Replacing a file so that, whatever happens, it is wholly old or wholly new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::attributes::copy_attributes;
use super::error::Problem;

/// Writes `new` beside the file and renames it into place, if the file still holds `old`. A
/// symbolic link stays one, and its target is replaced.
pub fn replace_file(path: &Path, old: &[u8], new: &[u8]) -> Result<(), Problem> {
    let target = fs::canonicalize(path).map_err(Problem::Write)?;
    let metadata = fs::metadata(&target).map_err(Problem::Write)?;
    check_writable(&target, &metadata)?;
    let replacement = write_beside(&target, &metadata, new).map_err(Problem::Write)?;
    if fs::read(&target).map_err(Problem::Write)? != old {
        return Err(Problem::Changed);
    }
    match replacement.persist(&target) {
        Ok(_) => Ok(()),
        Err(failure) => Err(Problem::Write(failure.error)),
    }
}

/// Like `replace_file`, for a file that need not exist.
pub fn create_or_replace(path: &Path, new: &[u8]) -> Result<(), Problem> {
    match fs::read(path) {
        Ok(old) => replace_file(path, &old, new),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            fs::write(path, new).map_err(Problem::Write)
        }
        Err(error) => Err(error.into()),
    }
}

/// A rename needs only the folder's permission, so the file's own is checked here.
fn check_writable(target: &Path, metadata: &Metadata) -> Result<(), Problem> {
    if metadata.permissions().readonly() {
        return Err(Problem::ReadOnly);
    }
    match File::options().write(true).open(target) {
        Ok(_) => Ok(()),
        Err(error) => Err(Problem::Write(error)),
    }
}

/// Makes a temporary file in the target's folder, with the target's owner, attributes and permissions.
fn write_beside(target: &Path, metadata: &Metadata, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let mut temporary = tempfile::Builder::new()
        .prefix(".arbo-")
        .suffix(".tmp")
        .tempfile_in(folder)?;
    let file = temporary.as_file_mut();
    file.write_all(bytes)?;
    keep_owner(file, metadata);
    copy_attributes(target, file)?;
    file.set_permissions(metadata.permissions())?;
    file.sync_all()?;
    Ok(temporary)
}

/// Only the superuser can give a file away. Others can still keep its group.
#[cfg(unix)]
fn keep_owner(file: &File, original: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(original.gid());
    if fchown(file, Some(original.uid()), group).is_err() {
        let _ = fchown(file, None, group);
    }
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _original: &Metadata) {}
