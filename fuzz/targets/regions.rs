//! Skipping regions changes nothing in code that parses, and does no harm in code that does not.
#![no_main]

use std::sync::LazyLock;

use arbogrep::fuzzing::{search_unfiltered, syntax_errors};
use arbogrep::{Match, Query, QueryOptions, Searcher};
use arbogrep_fuzz::{language_of, search_in_haste};

static QUERY: LazyLock<Query> =
    LazyLock::new(|| Query::new(["f($$$)", "$X == $X"], QueryOptions::default()).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, code)) = bytes.split_first() else {
        return;
    };
    let Ok(code) = str::from_utf8(code) else {
        return;
    };
    let language = language_of(choice);
    search_in_haste(choice, &QUERY, code);
    let Ok(skipping) = Searcher::new(&QUERY).search(language, code) else {
        return;
    };
    if syntax_errors(language, code) == Some(false) {
        let ranges = |matches: &[Match<'_>]| matches.iter().map(Match::range).collect::<Vec<_>>();
        assert_eq!(
            ranges(&skipping),
            ranges(&search_unfiltered(&QUERY, language, code))
        );
    }
});
