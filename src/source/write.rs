//! Replacing a file so that, whatever happens, it is wholly old or wholly new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use super::Problem;

/// Writes `new` beside the file and renames it into place, if the file still holds `old`. A
/// symbolic link stays one, and its target is replaced.
pub fn replace_file(path: &Path, old: &[u8], new: &[u8]) -> Result<(), Problem> {
    let target = fs::canonicalize(path).map_err(Problem::Write)?;
    let metadata = fs::metadata(&target).map_err(Problem::Write)?;
    // A rename asks only the folder for permission, so the file is asked here.
    if metadata.permissions().readonly() {
        return Err(Problem::ReadOnly);
    }
    File::options()
        .write(true)
        .open(&target)
        .map_err(Problem::Write)?;
    let prepare = || -> io::Result<_> {
        let mut file = tempfile::Builder::new()
            .prefix(".arbo-")
            .suffix(".tmp")
            .tempfile_in(target.parent().unwrap_or(&target))?;
        file.as_file_mut().write_all(new)?;
        keep_owner(file.as_file(), &metadata);
        file.as_file().set_permissions(metadata.permissions())?;
        file.as_file().sync_all()?;
        Ok(file)
    };
    let file = prepare().map_err(Problem::Write)?;
    if fs::read(&target).map_err(Problem::Write)? != old {
        return Err(Problem::Changed);
    }
    file.persist(&target)
        .map(drop)
        .map_err(|failure| Problem::Write(failure.error))
}

/// The same for a file that need not exist.
pub fn create_or_replace(path: &Path, new: &[u8]) -> Result<(), Problem> {
    match fs::read(path) {
        Ok(old) => replace_file(path, &old, new),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            fs::write(path, new).map_err(Problem::Write)
        }
        Err(error) => Err(error.into()),
    }
}

/// Only the superuser can give a file away. Others can still keep its group.
#[cfg(unix)]
fn keep_owner(file: &File, original: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(original.uid()), Some(original.gid()))
        .or_else(|_| fchown(file, None, Some(original.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _original: &Metadata) {}
