//! The text of `--stats`.

use std::cmp::Reverse;
use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use super::text::printable;
use crate::search::Stats;

/// The width of the column of names.
const NAME_WIDTH: usize = 26;

/// What is known only of a whole run, where [`Stats`] is summed over files.
pub struct RunSummary<'a> {
    /// The names of the engines that ran.
    pub engines: &'a str,
    pub automaton_states: usize,
    pub compiling: Duration,
    pub elapsed: Duration,
}

pub fn write_stats(stats: &Stats, run: &RunSummary<'_>, output: &mut dyn Write) -> io::Result<()> {
    write_files(stats, output)?;
    write_matching(stats, run, output)?;
    write_times(stats, run, output)?;
    write_rules(stats, output)
}

fn write_files(stats: &Stats, output: &mut dyn Write) -> io::Result<()> {
    let counts = [
        ("files seen", stats.files_seen),
        ("files with no reading", stats.files_without_reading),
        ("files from the index", stats.files_from_index),
        ("files filtered", stats.files_filtered),
        ("files parsed", stats.files_parsed),
        ("files parsed in part", stats.files_reduced),
        ("files with syntax errors", stats.files_with_errors),
        ("files matched", stats.files_matched),
        ("bytes read", stats.bytes_read),
        ("bytes parsed", stats.bytes_parsed),
    ];
    for (name, count) in counts {
        write_row(name, count, output)?;
    }
    Ok(())
}

fn write_matching(stats: &Stats, run: &RunSummary<'_>, output: &mut dyn Write) -> io::Result<()> {
    let symbols = stats.symbols as f64;
    let mean_active = ratio(stats.activity.total as f64, symbols);
    let speed = ratio(symbols / 1e6, stats.matching.as_secs_f64());

    write_row("engine", run.engines, output)?;
    write_row("automaton states", run.automaton_states, output)?;
    write_row("active states, mean", format!("{mean_active:.2}"), output)?;
    write_row("active states, greatest", stats.activity.greatest, output)?;
    write_row("cached state sets", stats.cached_sets, output)?;
    write_row("cache overflows", stats.cache_overflows, output)?;
    write_row("symbols", stats.symbols, output)?;
    write_row("symbols a second", format!("{speed:.0} million"), output)?;
    write_row("accepted", stats.accepted, output)?;
    write_row("reported", stats.reported, output)
}

fn write_times(stats: &Stats, run: &RunSummary<'_>, output: &mut dyn Write) -> io::Result<()> {
    let times = [
        ("time compiling", run.compiling),
        ("time walking", stats.walking),
        ("time in stored trees", stats.looking_up),
        ("time reading", stats.reading),
        ("time filtering", stats.filtering),
        ("time outlining", stats.outlining),
        ("time parsing", stats.parsing),
        ("time linearising", stats.normalising),
        ("time matching", stats.matching),
        ("time binding", stats.binding),
        ("time judging by rules", stats.judging),
        ("time reporting", stats.reporting),
        ("time elapsed", run.elapsed),
    ];
    for (name, time) in times {
        write_row(name, milliseconds(time), output)?;
    }
    Ok(())
}

/// The slowest rule comes first.
fn write_rules(stats: &Stats, output: &mut dyn Write) -> io::Result<()> {
    let mut rules: Vec<_> = stats.by_rule.iter().collect();
    rules.sort_by_key(|(_, (time, _))| Reverse(*time));
    for (id, &(time, count)) in rules {
        let id = printable(id);
        let time = milliseconds(time);
        writeln!(output, "rule {id}: {time}, {count} found")?;
    }
    Ok(())
}

fn write_row(name: &str, value: impl Display, output: &mut dyn Write) -> io::Result<()> {
    let label = format!("{name}:");
    writeln!(output, "{label:<NAME_WIDTH$}{value}")
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

/// A quotient that is zero where there is nothing to divide by.
fn ratio(amount: f64, per: f64) -> f64 {
    if per > 0.0 { amount / per } else { 0.0 }
}
