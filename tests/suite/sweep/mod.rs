//! Two sweeps over a seeded sample of real nodes. They read the code with tree-sitter directly, and
//! know of the product only its public functions.
//!
//! (a) A node's own text finds that node, also with random subtrees replaced by holes.
//! (b) With one meaningful token changed, removed or moved, it no longer does under `exact`.

mod edits;
mod sample;
mod walk;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::Path;

use arbogrep::{Language, Query, QueryOptions, Searcher};
use rayon::prelude::*;
use sample::Sample;

#[derive(Clone, Debug, Default)]
struct Tally {
    tried: usize,
    failures: Vec<String>,
}

/// The tallies, by sweep and kind of node.
#[derive(Debug, Default)]
pub struct Report(BTreeMap<(Sweep, String), Tally>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sweep {
    OwnText,
    WithHoles,
    /// Like `OwnText`, for the kinds of node that are not promised to work as patterns.
    OtherKinds,
    Changed,
}

/// The result of trying one pattern.
struct Trial {
    sweep: Sweep,
    kind: String,
    /// The pattern, if it failed.
    failure: Option<String>,
}

pub fn run(language: Language, folder: &Path, nodes: usize, seed: u64) -> Report {
    let files = sample::draw(language, folder, nodes, seed);
    let trials: Vec<_> = files
        .par_iter()
        .flat_map_iter(|(text, samples)| try_file(language, text, samples))
        .collect();
    let mut report = Report::default();
    for trial in trials {
        let tally = report.0.entry((trial.sweep, trial.kind)).or_default();
        tally.tried += 1;
        tally.failures.extend(trial.failure);
    }
    report
}

/// A pattern for each sampled node of a promised kind. Every second pattern has holes, if it can.
#[allow(dead_code, reason = "only the benchmark lists them")]
pub fn patterns(language: Language, folder: &Path, nodes: usize, seed: u64) -> Vec<String> {
    let mut patterns = Vec::new();
    for (text, samples) in sample::draw(language, folder, nodes, seed) {
        for sample in samples {
            if !sample.is_promised {
                continue;
            }
            let (item, range) = sample.surroundings(&text);
            match sample.with_holes {
                Some(pattern) if patterns.len() % 2 == 0 => patterns.push(pattern),
                _ => patterns.push(item[range].to_owned()),
            }
        }
    }
    patterns
}

fn try_file(language: Language, text: &str, samples: &[Sample]) -> Vec<Trial> {
    samples
        .iter()
        .flat_map(|sample| try_sample(language, text, sample))
        .collect()
}

/// Whether the pattern matches exactly `range`, or `None` if the pattern or the text is refused.
fn matches_at(
    pattern: &str,
    options: &QueryOptions,
    text: &str,
    range: &Range<usize>,
) -> Option<bool> {
    let query = Query::new([pattern], options.clone()).ok()?;
    let mut searcher = Searcher::new(&query);
    let matches = searcher.search(options.language?, text).ok()?;
    Some(matches.iter().any(|found| found.range() == *range))
}

fn try_sample(language: Language, text: &str, sample: &Sample) -> Vec<Trial> {
    let (text, range) = sample.surroundings(text);
    let own = &text[range.clone()];
    let mut options = QueryOptions::default();
    options.language = Some(language);

    let must_find = |sweep, pattern: &str| {
        let is_found = matches_at(pattern, &options, &text, &range) == Some(true);
        Trial {
            sweep,
            kind: sample.kind.clone(),
            failure: if is_found {
                None
            } else {
                Some(pattern.to_owned())
            },
        }
    };
    let mut trials = Vec::new();
    if sample.is_promised {
        trials.push(must_find(Sweep::OwnText, own));
        if let Some(pattern) = &sample.with_holes {
            trials.push(must_find(Sweep::WithHoles, pattern));
        }
    } else {
        trials.push(must_find(Sweep::OtherKinds, own));
    }

    options.exact = true;
    for pattern in &sample.changed {
        let failure = match matches_at(pattern, &options, &text, &range) {
            Some(true) => Some(format!("{pattern}   matches   {own}")),
            Some(false) => None,
            // A changed pattern that does not parse proves nothing, so it is not counted.
            None => continue,
        };
        trials.push(Trial {
            sweep: Sweep::Changed,
            kind: sample.kind.clone(),
            failure,
        });
    }
    trials
}

impl Report {
    /// How many patterns of a sweep passed, and how many were tried.
    fn totals(&self, sweep: Sweep) -> (usize, usize) {
        let mut passed = 0;
        let mut tried = 0;
        for ((of, _), tally) in &self.0 {
            if *of == sweep {
                passed += tally.tried - tally.failures.len();
                tried += tally.tried;
            }
        }
        (passed, tried)
    }

    pub fn passes(&self) -> bool {
        let reaches = |sweep, per_mille| {
            let (passed, tried) = self.totals(sweep);
            tried > 0 && passed * 1000 >= tried * per_mille
        };
        reaches(Sweep::OwnText, 995)
            && reaches(Sweep::WithHoles, 995)
            && reaches(Sweep::Changed, 1000)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for sweep in [
            Sweep::OwnText,
            Sweep::WithHoles,
            Sweep::OtherKinds,
            Sweep::Changed,
        ] {
            let (passed, tried) = self.totals(sweep);
            let kinds: Vec<_> = self.0.iter().filter(|((of, _), _)| *of == sweep).collect();
            writeln!(
                f,
                "{sweep:?}: {passed} of {tried} ({:.2}%), {} kinds",
                100.0 * passed as f64 / tried.max(1) as f64,
                kinds.len()
            )?;
            for ((_, kind), tally) in kinds {
                if let Some(shortest) = tally.failures.iter().min_by_key(|pattern| pattern.len()) {
                    let example: String = shortest.chars().take(160).collect();
                    writeln!(
                        f,
                        "  {kind}: {} of {} fail, such as {example:?}",
                        tally.failures.len(),
                        tally.tried
                    )?;
                }
            }
        }
        Ok(())
    }
}
