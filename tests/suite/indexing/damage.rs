//! An index that cannot be used is passed over with a warning.

use std::fs;

use xxhash_rust::xxh3::xxh3_64;

use super::fixture::{SEARCH, assert_fresh, compared, index, indexed, remarks, stored, work};
use crate::project::Project;

/// Checks that a search passes over the index with one warning, and that `--status` gives the reason.
#[track_caller]
fn assert_passed_over(project: &Project, reason: &str) {
    let run = compared(project, SEARCH);
    assert_eq!(
        remarks(run.says(0, &["warning", "is passed over", reason, "`arbo index`"])).len(),
        1
    );
    let (_, parsed) = work(&run);
    assert!(parsed > 0);
    project
        .run(&["index", "--status"])
        .says(1, &["cannot be used", reason]);
}

#[test]
fn damage_to_any_file_gives_a_warning_and_the_right_result() {
    let project = indexed();
    let files = [stored(&project, "manifest"), stored(&project, ".segment")].concat();
    assert_eq!(files.len(), 4);
    for file in files {
        let sound = fs::read(&file).unwrap();
        let last = sound.len() - 1;
        let flipped = [0, 8, 16, last / 3, last / 2, last].map(|at| {
            let mut bytes = sound.clone();
            bytes[at] ^= 1;
            bytes
        });
        let cut = [0, 7, 15, last / 2, last].map(|length| sound[..length].to_vec());
        let extended = [&sound[..], &[0; 4]].concat();
        for bytes in flipped.into_iter().chain(cut).chain([extended]) {
            fs::write(&file, bytes).unwrap();
            assert_passed_over(&project, "it is damaged");
        }
        project.run(&["index"]).ok();
        assert_fresh(&project, 5);
    }
}

#[test]
fn a_segment_that_is_missing_or_another_is_passed_over() {
    let project = indexed();
    let segments = stored(&project, ".segment");
    fs::copy(&segments[0], &segments[1]).unwrap();
    assert_passed_over(&project, "it is damaged");
    fs::remove_file(&segments[1]).unwrap();
    assert_passed_over(&project, "os error");
    project.run(&["index"]).ok();
    assert_fresh(&project, 5);
}

#[test]
fn an_index_from_another_version_is_passed_over() {
    let project = indexed();
    // The first eight bytes of a manifest are a checksum of the rest. The version comes next.
    let manifest = &stored(&project, "manifest")[0];
    let mut rest = fs::read(manifest).unwrap().split_off(8);
    rest[0] ^= 1;
    fs::write(
        manifest,
        [&xxh3_64(&rest).to_le_bytes()[..], &rest].concat(),
    )
    .unwrap();
    assert_passed_over(&project, "another version");
    index(&project, 5, 5);
    assert_fresh(&project, 5);
}
