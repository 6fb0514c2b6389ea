//! A small sample of the sweeps. The Rust is this project's own; the rest is in `tests/samples`.

use arbogrep::Language;

use crate::project::repository;
use crate::sweep;

#[test]
fn code_finds_itself_and_changed_code_does_not() {
    for (language, folder) in [
        (Language::Rust, "src/source"),
        (Language::Java, "tests/samples"),
        (Language::Python, "benches"),
    ] {
        let report = sweep::run(language, &repository().join(folder), 600, 1);
        assert!(report.passes(), "{language}\n{report}");
    }
}
