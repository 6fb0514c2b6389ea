//! `--stats`.

use std::collections::BTreeSet;
use std::io;
use std::time::{Duration, Instant};

use crate::index::LookupMethod;
use crate::report::{RunSummary, write_stats};
use crate::search::{CompiledPatterns, Stats};

/// The times of a whole run.
pub struct Stopwatch {
    started: Instant,
    compiling: Duration,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            started: Instant::now(),
            compiling: Duration::ZERO,
        }
    }

    pub fn end_compiling(&mut self) {
        self.compiling = self.started.elapsed();
    }

    /// Writes the counts and times to standard error.
    pub fn show<'a>(
        &self,
        stats: &Stats,
        all_compiled: impl Iterator<Item = &'a CompiledPatterns>,
        methods: &[LookupMethod],
    ) {
        let mut engines = BTreeSet::new();
        let mut automaton_states = 0;
        for compiled in all_compiled {
            automaton_states += compiled.automaton.state_count();
            if !compiled.readings.is_empty() {
                engines.insert(engine_name(compiled));
            } else if compiled.can_answer() {
                engines.insert("none");
            }
        }
        let names: Vec<_> = methods.iter().map(method_name).chain(engines).collect();
        let summary = RunSummary {
            engines: &names.join(", "),
            automaton_states,
            compiling: self.compiling,
            elapsed: self.started.elapsed(),
        };
        // If standard error is closed, there is nobody left to tell.
        let _ = write_stats(stats, &summary, &mut io::stderr());
    }
}

fn engine_name(compiled: &CompiledPatterns) -> &'static str {
    match compiled.near {
        Some(_) => "approximate",
        None => compiled.engine().name(),
    }
}

fn method_name(method: &LookupMethod) -> &'static str {
    match method {
        LookupMethod::SuffixArray => "index (suffix array)",
        LookupMethod::Automaton => "index (pattern automaton)",
        LookupMethod::Everything => "index (every tree)",
    }
}
