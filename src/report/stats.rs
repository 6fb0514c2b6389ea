//! The text of `--stats`.

use std::io::{self, Write};
use std::time::Duration;

use crate::search::Stats;

pub fn write_stats(
    stats: &Stats,
    (engines, states): (&str, usize),
    compiling: Duration,
    total: Duration,
    output: &mut dyn Write,
) -> io::Result<()> {
    let time = |duration: Duration| format!("{:.1} ms", duration.as_secs_f64() * 1e3);
    let ratio = |amount: f64, per: f64| if per > 0.0 { amount / per } else { 0.0 };
    let rows = [
        ("files seen", stats.files_seen.to_string()),
        (
            "files with no reading",
            stats.files_without_reading.to_string(),
        ),
        ("files from the index", stats.files_from_index.to_string()),
        ("files filtered", stats.files_filtered.to_string()),
        ("files parsed", stats.files_parsed.to_string()),
        ("files parsed in part", stats.files_reduced.to_string()),
        (
            "files with syntax errors",
            stats.files_with_errors.to_string(),
        ),
        ("files matched", stats.files_matched.to_string()),
        ("bytes read", stats.bytes_read.to_string()),
        ("bytes parsed", stats.bytes_parsed.to_string()),
        ("engine", engines.to_owned()),
        ("automaton states", states.to_string()),
        (
            "active states, mean",
            format!(
                "{:.2}",
                ratio(stats.activity.total as f64, stats.symbols as f64)
            ),
        ),
        (
            "active states, greatest",
            stats.activity.greatest.to_string(),
        ),
        ("cached state sets", stats.cached_sets.to_string()),
        ("cache overflows", stats.cache_overflows.to_string()),
        ("symbols", stats.symbols.to_string()),
        (
            "symbols a second",
            format!(
                "{:.0} million",
                ratio(stats.symbols as f64 / 1e6, stats.matching.as_secs_f64())
            ),
        ),
        ("accepted", stats.accepted.to_string()),
        ("reported", stats.reported.to_string()),
        ("time compiling", time(compiling)),
        ("time walking", time(stats.walking)),
        ("time in stored trees", time(stats.looking_up)),
        ("time reading", time(stats.reading)),
        ("time filtering", time(stats.filtering)),
        ("time outlining", time(stats.outlining)),
        ("time parsing", time(stats.parsing)),
        ("time linearising", time(stats.normalising)),
        ("time matching", time(stats.matching)),
        ("time binding", time(stats.binding)),
        ("time judging by rules", time(stats.judging)),
        ("time reporting", time(stats.reporting)),
        ("time elapsed", time(total)),
    ];
    rows.iter()
        .try_for_each(|(name, value)| writeln!(output, "{:<26}{value}", format!("{name}:")))?;
    let mut rules: Vec<_> = stats.by_rule.iter().collect();
    rules.sort_by_key(|(_, (time, _))| std::cmp::Reverse(*time));
    rules.iter().try_for_each(|(rule, (spent, count))| {
        writeln!(
            output,
            "rule {}: {}, {count} found",
            super::printable(rule),
            time(*spent)
        )
    })
}
