//! The figures of a run.

use std::collections::{BTreeMap, HashMap};

use arbogrep::Language;

use crate::migration::{Migration, Outcome};
use crate::programs::Program;

/// How many of a template's matches that were left alone are shown.
const EXAMPLES: usize = 2;

#[derive(Default)]
pub struct Totals {
    pub changed_files: usize,
    /// The programs that the compiler accepts and the strict parser does not.
    pub left_out: usize,
    by_title: HashMap<&'static str, Share>,
    broken_files: usize,
    /// For each message of the compiler without its place, the shortest program that gets it.
    broken: BTreeMap<String, BrokenFile>,
}

struct BrokenFile {
    length: usize,
    description: String,
}

#[derive(Default)]
struct Share {
    matches: usize,
    left_alone: usize,
    examples: Vec<String>,
}

impl Share {
    fn describe(&self) -> String {
        let percentage = 100.0 * self.left_alone as f64 / self.matches.max(1) as f64;
        format!(
            "{} of {} matches left alone ({percentage:.2}%)",
            self.left_alone, self.matches
        )
    }
}

impl Totals {
    pub fn add(&mut self, migration: &Migration, outcome: Outcome) {
        let share = self.by_title.entry(migration.title).or_default();
        share.matches += outcome.matches;
        share.left_alone += outcome.left_alone.len();
        if share.examples.len() < EXAMPLES {
            share.examples.extend(outcome.left_alone.into_iter().next());
        }
    }

    pub fn add_changed(&mut self, changed: &[Program], errors: Vec<Option<String>>) {
        self.changed_files += changed.len();
        for (program, error) in changed.iter().zip(errors) {
            let Some(error) = error else { continue };
            self.broken_files += 1;
            let message = error.replace(|c: char| c.is_ascii_digit(), "");
            let length = program.text.len();
            if self
                .broken
                .get(&message)
                .is_none_or(|known| length < known.length)
            {
                let description = format!("BROKEN: {error}: {}", program.name);
                self.broken.insert(
                    message,
                    BrokenFile {
                        length,
                        description,
                    },
                );
            }
        }
    }

    pub fn passes(&self) -> bool {
        self.broken.is_empty() && self.changed_files > 0
    }

    /// A sensible template gets a line of its own if it leaves over 2% of its matches alone.
    pub fn print(&mut self, language: Language, migrations: &[Migration]) {
        let mut sensible = Share::default();
        let mut awkward = Share::default();
        let mut matching = 0;
        for migration in migrations {
            let share = self.by_title.entry(migration.title).or_default();
            matching += usize::from(share.matches > 0);
            let sum = if migration.is_sensible {
                &mut sensible
            } else {
                &mut awkward
            };
            sum.matches += share.matches;
            sum.left_alone += share.left_alone;
            if migration.is_sensible && 50 * share.left_alone > share.matches {
                println!("{}: {}", migration.title, share.describe());
                for example in &share.examples {
                    println!("    {example}");
                }
            }
        }
        for file in self.broken.values() {
            println!("{}", file.description);
        }
        println!(
            "{language}: {} of {} changed files are broken; {matching} of {} templates matched",
            self.broken_files,
            self.changed_files,
            migrations.len()
        );
        if self.left_out > 0 {
            println!("{language}: {} programs are left out", self.left_out);
        }
        println!("{language}, sensible templates: {}", sensible.describe());
        println!("{language}, awkward templates: {}", awkward.describe());
    }
}
