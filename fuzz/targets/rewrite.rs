//! No rewrite brings a syntax error into code that had none.
#![no_main]

use arbogrep::Replacement;
use arbogrep::fuzzing::syntax_errors;
use arbogrep_fuzz::Case;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(case) = Case::read(bytes) else {
        return;
    };
    let Ok(replacement) = Replacement::new(&case.query, case.template) else {
        return;
    };
    let Ok(rewritten) = replacement.apply(case.language, case.code) else {
        return;
    };
    if syntax_errors(case.language, case.code) == Some(false) {
        assert_ne!(
            syntax_errors(case.language, rewritten.text()),
            Some(true),
            "{}",
            rewritten.text()
        );
    }
});
