//! Any text is refused as a pattern or can be searched for.
#![no_main]

use arbogrep::Searcher;
use arbogrep_fuzz::Case;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(case) = Case::read(bytes) else {
        return;
    };
    for found in Searcher::new(&case.query)
        .search(case.language, case.code)
        .unwrap_or_default()
    {
        assert!(case.code.get(found.range()).is_some());
    }
});
