//! Saying what may have kept matches from being found.

use std::io::{self, IsTerminal};

use crate::cli::console::Console;
use crate::cli::tally::Counts;
use crate::language::Language;
use crate::pattern::PatternError;
use crate::search::{CompiledPatterns, Query};

pub fn advise(query: &Query, counts: &Counts, console: &Console) {
    let found_nothing = counts.hits == 0;
    if found_nothing || io::stderr().is_terminal() {
        for (&language, &files) in &counts.unwanted {
            console.say("note", not_searched(language, files));
        }
    }
    if !found_nothing {
        return;
    }
    if query.compiled_so_far().any(has_ellipsis) {
        console.say("hint", PatternError::ELLIPSIS_HINT);
    }
    if query.compiled_so_far().any(has_dollar_name) {
        console.say("hint", PatternError::HOLE_HINT);
    }
}

fn not_searched(language: Language, count: usize) -> String {
    let files = match count {
        1 => format!("1 {language} file was"),
        _ => format!("{count} {language} files were"),
    };
    let name = language.name().to_lowercase();
    format!("{files} not searched: no pattern parses as {language}. `--lang {name}` shows why.")
}

fn has_ellipsis(compiled: &CompiledPatterns) -> bool {
    let mut readings = compiled.readings.iter();
    let mut failures = compiled.failures.iter();
    readings.any(|reading| reading.has_ellipsis)
        || failures.any(|(_, unread)| unread.suspects_ellipsis())
}

fn has_dollar_name(compiled: &CompiledPatterns) -> bool {
    let mut readings = compiled.readings.iter();
    readings.any(|reading| reading.has_dollar_name)
}
