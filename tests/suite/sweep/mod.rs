//! Two sweeps over a seeded sample of real nodes. They read the code with tree-sitter directly, and
//! know of the product only its public functions.
//!
//! (a) A node's own text finds that node, also with random subtrees replaced by holes.
//! (b) With one meaningful token changed, removed or moved, it no longer does under `exact`.

mod edits;
mod sample;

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

/// By sweep and kind of node.
#[derive(Debug, Default)]
pub struct Report(BTreeMap<(Sweep, String), Tally>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sweep {
    OwnText,
    WithHoles,
    /// Own text, of the kinds that nobody promised to be patterns.
    OtherKinds,
    Changed,
}

pub fn run(language: Language, folder: &Path, nodes: usize, seed: u64) -> Report {
    let files = sample::draw(language, folder, nodes, seed);
    let results: Vec<_> = files
        .par_iter()
        .flat_map_iter(|(text, samples)| {
            samples
                .iter()
                .flat_map(|sample| try_sample(language, text, sample))
        })
        .collect();
    let mut report = Report::default();
    for (sweep, kind, failure) in results {
        let tally = report.0.entry((sweep, kind)).or_default();
        tally.tried += 1;
        tally.failures.extend(failure);
    }
    report
}

/// The text of each node, with holes for every second one.
#[allow(dead_code, reason = "only the benchmark lists them")]
pub fn patterns(
    language: Language,
    folder: &Path,
    nodes: usize,
    seed: u64,
) -> impl Iterator<Item = String> {
    let samples = sample::draw(language, folder, nodes, seed)
        .into_iter()
        .flat_map(|(text, samples)| {
            samples
                .into_iter()
                .filter(|sample| sample.is_promised)
                .map(move |sample| {
                    let (item, range) = sample.surroundings(&text);
                    (item[range].to_owned(), sample.with_holes)
                })
        });
    samples
        .enumerate()
        .map(|(index, (own, with_holes))| with_holes.filter(|_| index % 2 == 0).unwrap_or(own))
}

fn try_sample(
    language: Language,
    text: &str,
    sample: &Sample,
) -> Vec<(Sweep, String, Option<String>)> {
    let (text, range) = sample.surroundings(text);
    let search = |pattern: &str, exact: bool| -> Option<Vec<Range<usize>>> {
        let mut options = QueryOptions::default();
        (options.language, options.exact) = (Some(language), exact);
        let query = Query::new([pattern], options).ok()?;
        Some(
            Searcher::new(&query)
                .search(language, &text)
                .ok()?
                .iter()
                .map(|found| found.range())
                .collect(),
        )
    };
    let finds = |pattern: &str| search(pattern, false).is_some_and(|found| found.contains(&range));
    let result = |sweep, pattern: &str, passed: bool| {
        (
            sweep,
            sample.kind.clone(),
            (!passed).then(|| pattern.to_owned()),
        )
    };
    let own = &text[range.clone()];
    let mut results = vec![result(
        if sample.is_promised {
            Sweep::OwnText
        } else {
            Sweep::OtherKinds
        },
        own,
        finds(own),
    )];
    if let Some(pattern) = sample.with_holes.as_ref().filter(|_| sample.is_promised) {
        results.push(result(Sweep::WithHoles, pattern, finds(pattern)));
    }
    // A change that does not parse would pass for nothing, so it is not counted.
    for pattern in &sample.changed {
        results.extend(search(pattern, true).map(|found| {
            result(
                Sweep::Changed,
                &format!("{pattern}   matches   {own}"),
                !found.contains(&range),
            )
        }));
    }
    results
}

impl Report {
    fn totals(&self, sweep: Sweep) -> (usize, usize) {
        let tallies = self.0.iter().filter(|((of, _), _)| *of == sweep);
        tallies.fold((0, 0), |(passed, tried), (_, tally)| {
            (
                passed + tally.tried - tally.failures.len(),
                tried + tally.tried,
            )
        })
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
