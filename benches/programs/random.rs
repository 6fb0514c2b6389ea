//! Seeded random programs that put every operator in every place.
//!
//! `<language>.txt` has sections such as `[E]`, with one form on each line. In a form, `‹E›`
//! stands for a form of that section, `¶` begins a line, `↵` one without indentation, and
//! `‹BLOCK›` is indented statements. Deep
//! down only the forms without `‹` are drawn. No parentheses are added, so the judge decides what a
//! program means, or rejects it.

use std::collections::HashMap;

use arbogrep::Language;
use fastrand::Rng;

use super::Program;

pub struct Generator {
    sections: HashMap<&'static str, Vec<&'static str>>,
    rng: Rng,
}

impl Generator {
    pub fn new(language: Language, seed: u64) -> Self {
        let text = match language {
            Language::Python => include_str!("python.txt"),
            Language::Java => include_str!("java.txt"),
            _ => include_str!("rust.txt"),
        };
        let mut sections = HashMap::new();
        for section in text.split("\n\n") {
            let mut lines = section.lines();
            let heading = lines.next().expect("a section has a heading");
            sections.insert(heading.trim_matches(['[', ']']), lines.collect());
        }
        let rng = Rng::with_seed(seed);
        Self { sections, rng }
    }

    fn draw(&mut self, section: &str, depth_left: usize) -> &'static str {
        let all = &self.sections[section];
        let plain: Vec<_> = all.iter().filter(|form| !form.contains('‹')).collect();
        if !plain.is_empty() && (depth_left == 0 || self.rng.u8(..4) == 0) {
            return plain[self.rng.usize(..plain.len())];
        }
        all[self.rng.usize(..all.len())]
    }

    fn expand(&mut self, section: &str, depth_left: usize, indentation: &str) -> String {
        if section == "BLOCK" {
            let inner = format!("{indentation}    ");
            let statements = 0..self.rng.usize(1..=2);
            return statements
                .map(|_| format!("\n{inner}{}", self.expand("S", depth_left, &inner)))
                .collect();
        }
        let form = self.draw(section, depth_left);
        let form = form.replace('¶', &format!("\n{indentation}"));
        let mut text = String::new();
        let mut rest = form.as_str();
        while let Some((before, after)) = rest.split_once('‹') {
            let (inner, after) = after.split_once('›').expect("each `‹` has its `›`");
            text += before;
            text += &self.expand(inner, depth_left.saturating_sub(1), indentation);
            rest = after;
        }
        text + rest
    }
}

impl Iterator for Generator {
    type Item = Program;

    fn next(&mut self) -> Option<Program> {
        let depth = self.rng.usize(3..=5);
        let text = self.expand("PROGRAM", depth, "").replace('↵', "\n") + "\n";
        let name = format!("{text:?}");
        Some(Program { name, text })
    }
}
