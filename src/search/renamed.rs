//! Names that one file's imports invent, as in `import subprocess as sp`, or offer to a hole, as
//! `from os import stat` does to `os.$F`.
//!
//! The shared automaton cannot know them. The few patterns that they concern are copied with those
//! names added, and get an automaton of their own for that file.

use rustc_hash::FxHashSet;

use super::compiled::CompiledPatterns;
use super::guards::ParsedText;
use crate::engine::Candidate;
use crate::engine::pda::{Automaton, Cache};
use crate::pattern::{Guard, Reading};
use crate::semantics::Alias;
use crate::tree::{GuardId, Label, Sort, TreePattern};

/// The copies for the latest file, each with the index of its reading.
#[derive(Default)]
pub struct RenamedPatterns(Vec<(usize, TreePattern)>);

impl RenamedPatterns {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Makes the copies for `file`, and adds what they find to the candidates.
    pub fn find(
        &mut self,
        compiled: &CompiledPatterns,
        file: &ParsedText<'_>,
        candidates: &mut Vec<Candidate>,
    ) {
        let aliases = file.own_imports().aliases();
        let mut qualifiers = FxHashSet::default();
        if compiled.filters.has_member_holes() {
            qualifiers.extend(file.own_imports().qualifiers());
        }
        if aliases.is_empty() && qualifiers.is_empty() {
            return;
        }
        let has_member = |guard: &Guard| match guard {
            Guard::ImportedFrom { path, .. } => path
                .last()
                .is_some_and(|last| qualifiers.contains(last.as_str())),
            _ => false,
        };
        for (index, reading) in compiled.readings.iter().enumerate() {
            let synonyms = synonyms(reading, &aliases, file);
            if synonyms.is_empty() && !reading.guards.iter().any(has_member) {
                continue;
            }
            let labels_for = |wanted: GuardId| {
                let own = synonyms.iter().filter(|(guard, _)| *guard == wanted);
                own.map(|&(_, label)| label).collect()
            };
            self.0
                .push((index, reading.pattern.with_synonyms(labels_for)));
        }
        if self.0.is_empty() {
            return;
        }
        let automaton = Automaton::new(self.0.iter().map(|(_, pattern)| pattern));
        let mut found = Vec::new();
        Cache::default().scan(&automaton, &file.syntax.tree, &mut found);
        for Candidate { node, pattern } in found {
            let (reading, _) = self.0[pattern];
            candidates.push(Candidate {
                node,
                pattern: reading,
            });
        }
        candidates.sort_unstable();
        candidates.dedup();
    }

    /// The tree pattern that stands for the reading with this index in the latest file.
    pub fn pattern<'a>(&'a self, readings: &'a [Reading], index: usize) -> &'a TreePattern {
        match self.0.iter().find(|(reading, _)| *reading == index) {
            Some((_, copy)) => copy,
            None => &readings[index].pattern,
        }
    }
}

/// For the guards of a reading's qualified names, the aliases that may stand for them.
pub fn synonyms(
    reading: &Reading,
    aliases: &[Alias<'_>],
    file: &ParsedText<'_>,
) -> Vec<(GuardId, Label)> {
    let mut synonyms = Vec::new();
    for (index, guard) in reading.guards.iter().enumerate() {
        let Guard::Resolves { path, .. } = guard else {
            continue;
        };
        for alias in aliases {
            if path.last().is_some_and(|last| *last == alias.original)
                && file.own_imports().may_resolve(&alias.name, path)
                && let Some(label) = file.syntax.alphabet.find(Sort::Word, &alias.name)
            {
                synonyms.push((GuardId(index), label));
            }
        }
    }
    synonyms
}
