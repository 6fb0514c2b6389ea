//! Holds arbo's rewrites to the compilers: CPython's `compile`, javac's parser and rustc's.
//!
//!     cargo bench --bench migrations -- LANGUAGE (FOLDER | random) COUNT [SEED]
//!
//! It rewrites the files below a folder, or random programs, by the templates in `templates/`, each
//! time by one. It stops at COUNT changed files, or when every file has met every template. A file
//! that the compiler accepted must be accepted afterwards, or it ends with 1.
//!
//! A compiler's parser lets a few programs pass that a later phase refuses, and in which arbo sees a
//! syntax error to begin with. It cannot judge them strictly, so they are counted and left out.

mod compilers;
mod migration;
#[path = "../programs/mod.rs"]
mod programs;
mod totals;

use std::process::ExitCode;
use std::sync::LazyLock;

use arbogrep::{Language, Query, QueryOptions, Searcher};
use fastrand::Rng;
use rayon::prelude::*;

use compilers::first_errors;
use migration::Migration;
use programs::{Generator, Program, files_below};
use totals::Totals;

/// How many random programs go to the compiler at once.
const BATCH: usize = 1500;
/// How many pairs of a file and a template are tried before the results go to the compiler.
const PAIRS: usize = 6000;

struct Run<'a> {
    language: Language,
    migrations: &'a [Migration],
    wanted: usize,
    rng: Rng,
    totals: Totals,
}

impl Run<'_> {
    fn is_done(&self) -> bool {
        self.totals.changed_files >= self.wanted
    }

    /// Tries the pairs of a valid program and a template in random order.
    fn rewrite(&mut self, mut programs: Vec<Program>) {
        let mut errors = first_errors(self.language, &programs).into_iter();
        programs.retain(|_| errors.next() == Some(None));
        let accepted = programs.len();
        programs.retain(|program| is_valid_for_arbo(self.language, &program.text));
        self.totals.left_out += accepted - programs.len();
        assert!(!programs.is_empty(), "the compiler accepts nothing");
        let mut pairs = Vec::new();
        for program in &programs {
            pairs.extend(self.migrations.iter().map(|migration| (program, migration)));
        }
        self.rng.shuffle(&mut pairs);
        for some in pairs.chunks(PAIRS) {
            if !self.is_done() {
                self.rewrite_pairs(some);
            }
        }
    }

    fn rewrite_pairs(&mut self, pairs: &[(&Program, &Migration)]) {
        let apply = |&(program, migration): &(&Program, &Migration)| migration.apply(program);
        let outcomes: Vec<_> = pairs.par_iter().map(apply).collect();
        let mut changed = Vec::new();
        for (&(program, migration), mut outcome) in pairs.iter().zip(outcomes) {
            if let Some(text) = outcome.new_text.take() {
                let name = format!("{} on {}", migration.title, program.name);
                changed.push(Program { name, text });
            }
            self.totals.add(migration, outcome);
        }
        let errors = first_errors(self.language, &changed);
        self.totals.add_changed(&changed, errors);
    }
}

fn is_valid_for_arbo(language: Language, text: &str) -> bool {
    static ANYTHING: LazyLock<Query> =
        LazyLock::new(|| Query::new(["$X"], QueryOptions::default()).expect("it is a pattern"));
    if language == Language::Rust {
        return syn::parse_file(text).is_ok();
    }
    let mut searcher = Searcher::new(&ANYTHING);
    searcher.search(language, text).is_ok() && searcher.syntax_error_lines().is_empty()
}

fn main() -> ExitCode {
    let mut arguments: Vec<_> = std::env::args().skip(1).collect();
    arguments.retain(|argument| argument != "--bench");
    let [language, source, count, rest @ ..] = &arguments[..] else {
        eprintln!(
            "usage: cargo bench --bench migrations -- LANGUAGE (FOLDER | random) COUNT [SEED]"
        );
        return ExitCode::from(2);
    };
    let language = language.parse().expect("the first operand is a language");
    let seed = rest.first().map_or(Ok(1), |seed| seed.parse());
    let seed = seed.expect("the seed is a number");
    let migrations = Migration::all(language);
    let mut run = Run {
        language,
        migrations: &migrations,
        wanted: count.parse().expect("the count is a number"),
        rng: Rng::with_seed(seed),
        totals: Totals::default(),
    };
    if source == "random" {
        let mut generator = Generator::new(language, seed);
        while !run.is_done() {
            run.rewrite(generator.by_ref().take(BATCH).collect());
        }
    } else {
        run.rewrite(files_below(source.as_ref(), language));
    }
    run.totals.print(language, &migrations);
    ExitCode::from(u8::from(!run.totals.passes()))
}
