//! Reading an index with changed bytes ends without a panic, even with its checksums turned off.
#![no_main]

use std::fs;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::LazyLock;

use arbogrep::{Query, QueryOptions};
use tempfile::TempDir;

struct Indexed {
    source: TempDir,
    files: Vec<(PathBuf, Vec<u8>)>,
    queries: Vec<Query>,
}

static INDEXED: LazyLock<Indexed> = LazyLock::new(build_index);

fn build_index() -> Indexed {
    let source = TempDir::new().unwrap();
    let code =
        "import os.path as p\nfrom a import g\nif a == a:\n    f(g(1), p.join('x', 2), [b, b])\n";
    fs::write(source.path().join("a.py"), code).unwrap();
    let folder = arbogrep::fuzzing::index(source.path());
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let bytes = fs::read(&path).unwrap();
        if !bytes.is_empty() {
            files.push((path, bytes));
        }
    }
    files.sort();
    let patterns = [
        "$X == $X",
        "f($$$A, [$B, $B])",
        "a.g(1)",
        "os.path.join($$$)",
        "$F('$S', 2)",
    ];
    let queries = patterns
        .map(|pattern| Query::new([pattern], QueryOptions::default()).unwrap())
        .into();
    Indexed {
        source,
        files,
        queries,
    }
}

// Each edit names a file, a place in it, and the new byte.
libfuzzer_sys::fuzz_target!(|edits: Vec<(u8, u16, u8)>| {
    let mut files = INDEXED.files.clone();
    for (file, place, byte) in edits {
        let (_, bytes) = &mut files[usize::from(file) % INDEXED.files.len()];
        let place = usize::from(place) % bytes.len();
        bytes[place] = byte;
    }
    for (path, bytes) in &files {
        fs::write(path, bytes).unwrap();
    }
    for query in &INDEXED.queries {
        query.search_paths([&INDEXED.source], |_| ControlFlow::Continue(()));
    }
});
