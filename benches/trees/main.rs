//! Holds arbo's trees to those of the real parsers: CPython's `ast`, javac's tree API and `syn`.
//!
//!     cargo bench --bench trees -- LANGUAGE FOLDER
//!     cargo bench --bench trees -- LANGUAGE COUNT [SEED]
//!
//! It reads the files below a folder, or that many random programs that the judge accepts. Each
//! expression and statement of the judge's must be a node of ours with the same extent. Each
//! operation of ours must be one of the judge's. We must see no syntax error. It ends with 1 if they
//! disagree anywhere.

mod compare;
mod extent;
mod judge;
#[path = "../programs/mod.rs"]
mod programs;
mod syn_judge;

use std::process::ExitCode;

use rayon::prelude::*;

use compare::Comparer;
use programs::{Generator, Program, files_below};

/// How many programs go to the judge at once.
const BATCH: usize = 4000;
/// How many disagreements are shown, the shortest programs first.
const SHOWN: usize = 60;

#[derive(Default)]
struct Totals {
    accepted: usize,
    rejected: usize,
    nodes: usize,
    /// Each with the length of its program.
    disagreements: Vec<(usize, String)>,
}

impl Totals {
    fn add(&mut self, comparer: &Comparer, programs: &[Program]) {
        let verdicts = judge::judge(comparer.language, programs);
        let mut accepted = Vec::new();
        for (program, verdict) in programs.iter().zip(&verdicts) {
            match verdict {
                Some(extents) => accepted.push((program, extents)),
                None => self.rejected += 1,
            }
        }
        self.accepted += accepted.len();
        self.nodes += verdicts.iter().flatten().map(Vec::len).sum::<usize>();
        let disagreements = accepted.par_iter().filter_map(|(program, extents)| {
            let fault = comparer.disagreement(&program.text, extents)?;
            Some((program.text.len(), format!("{fault} in {}", program.name)))
        });
        self.disagreements.par_extend(disagreements);
    }
}

fn main() -> ExitCode {
    let mut arguments: Vec<_> = std::env::args().skip(1).collect();
    arguments.retain(|argument| argument != "--bench");
    let [language, source, rest @ ..] = &arguments[..] else {
        eprintln!("usage: cargo bench --bench trees -- LANGUAGE (FOLDER | COUNT [SEED])");
        return ExitCode::from(2);
    };
    let language = language.parse().expect("the first operand is a language");
    let comparer = Comparer::new(language);
    let mut totals = Totals::default();
    if let Ok(count) = source.parse::<usize>() {
        let seed = rest.first().map_or(Ok(1), |seed| seed.parse());
        let mut generator = Generator::new(language, seed.expect("the seed is a number"));
        while totals.accepted < count {
            let programs: Vec<_> = generator.by_ref().take(BATCH.min(count)).collect();
            totals.add(&comparer, &programs);
            assert!(totals.accepted > 0, "the judge accepts nothing");
        }
    } else {
        for programs in files_below(source.as_ref(), language).chunks(BATCH) {
            totals.add(&comparer, programs);
        }
    }
    totals.disagreements.sort();
    for (_, disagreement) in totals.disagreements.iter().take(SHOWN) {
        println!("{disagreement}");
    }
    println!(
        "{language}: {} disagreements in {} programs with {} nodes; the judge rejects {} more",
        totals.disagreements.len(),
        totals.accepted,
        totals.nodes,
        totals.rejected
    );
    ExitCode::from(u8::from(
        !totals.disagreements.is_empty() || totals.accepted == 0,
    ))
}
