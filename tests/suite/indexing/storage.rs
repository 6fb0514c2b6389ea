//! What an index writes, who may read it, and how it is removed.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use super::fixture::{
    SEARCH, assert_fresh, below, compared, index, indexed, project, remarks, work,
};

#[test]
fn remove_takes_only_the_folders_own_index() {
    let project = indexed();
    project
        .run(&["index", "--remove", "src"])
        .says(0, &["no index of its own"]);
    project.run(&["index", "src"]).ok();
    project
        .run(&["index", "--remove", "src"])
        .says(0, &["Removed"]);
    assert_fresh(&project, 5);
    project.run(&["index", "--remove"]).says(0, &["Removed"]);
    assert_eq!(below(&project.cache()), Vec::<PathBuf>::new());
    let run = compared(&project, SEARCH);
    let (decided, _) = work(&run);
    assert_eq!(decided, 0);
    assert_eq!(remarks(&run), [""; 0]);
    project
        .run(&["index", "--remove"])
        .says(0, &["There is no index"]);
}

#[test]
fn what_cannot_be_indexed_is_refused() {
    let project = project();
    project
        .run(&["index", "missing"])
        .says(2, &["missing", "Name a folder"]);
    project
        .run(&["index", "a.py"])
        .says(2, &["a.py", "Name a folder"]);
    fs::write(project.cache(), "a file is in the way").unwrap();
    project.run(&["index"]).says(2, &["ARBO_CACHE_DIR"]);
    assert_eq!(remarks(&compared(&project, SEARCH)), [""; 0]);
}

#[cfg(unix)]
#[test]
fn an_index_is_its_owners_alone() {
    use std::os::unix::fs::PermissionsExt;
    let project = indexed();
    let paths = below(&project.cache());
    assert_eq!(
        paths.len(),
        6,
        "a folder, a lock, a manifest and three segments"
    );
    for path in paths.into_iter().chain([project.cache()]) {
        let mode = fs::metadata(&path).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode, if path.is_dir() { 0o700 } else { 0o600 }, "{path:?}");
    }
}

/// The bytes and the modification time of a folder and of everything below it.
fn snapshot(folder: PathBuf) -> BTreeMap<PathBuf, (Option<Vec<u8>>, SystemTime)> {
    let mut states = BTreeMap::new();
    for path in below(&folder).into_iter().chain([folder]) {
        let bytes = fs::read(&path).ok();
        let modified = fs::metadata(&path).unwrap().modified().unwrap();
        states.insert(path, (bytes, modified));
    }
    states
}

#[test]
fn indexing_writes_nothing_in_the_project_and_searching_nothing_at_all() {
    let project = project();
    let sources = snapshot(project.path(""));
    index(&project, 5, 5);
    assert_fresh(&project, 5);
    assert_eq!(snapshot(project.path("")), sources);
    let cache = snapshot(project.cache());
    project.write("added.py", "f(8)\n");
    compared(&project, SEARCH);
    assert_eq!(snapshot(project.cache()), cache);
}
