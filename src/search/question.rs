//! What a query asks of one language, besides its readings.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::condition::{Condition, HoleTest, Relation};
use crate::filter::Prefilter;
use crate::language::{Language, Role};
use crate::pattern::{Reading, Readings, Selection, written_holes};

/// How much of a file must be parsed to decide on a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The match, and the headers around it.
    #[default]
    Region,
    /// All that is inside the match too.
    Subtree,
    WholeFile,
}

/// The patterns are numbered: first the main ones, and then one for each condition, whether it has a
/// pattern or not. Rules have the default, which asks nothing.
#[derive(Debug, Default)]
pub struct Question {
    pub main_count: usize,
    pub conditions: Arc<[Condition]>,
    /// Each with the number of its pattern.
    pub selections: Vec<(usize, Selection)>,
    pub shared_holes: Vec<String>,
    pub looseness: Looseness,
    pub need: Need,
    /// A file that fails one of these has no match.
    pub required: Vec<Prefilter>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Looseness {
    #[default]
    Off,
    /// Loose matches are found, but only to be told of.
    Hinted,
    On,
}

impl Looseness {
    /// A longer pattern was not typed as a question, and its loose reading would be costly.
    const LONGEST_HINTED: usize = 1000;

    pub fn applies_to(self, snippet: &str) -> bool {
        match self {
            Self::Off => false,
            Self::Hinted => snippet.len() <= Self::LONGEST_HINTED,
            Self::On => true,
        }
    }
}

impl Question {
    /// Whether each match of a reading is an answer.
    pub fn is_plain(&self) -> bool {
        self.conditions.is_empty() && self.selections.is_empty()
    }

    pub fn has_main_selection(&self) -> bool {
        self.selections
            .iter()
            .any(|&(pattern, _)| pattern < self.main_count)
    }

    pub fn selection(&self, pattern: usize) -> Option<&Selection> {
        let (_, selection) = self.selections.iter().find(|(own, _)| *own == pattern)?;
        Some(selection)
    }

    /// Each condition with the number of its pattern.
    pub fn numbered_conditions(&self) -> impl Iterator<Item = (usize, &Condition)> {
        (self.main_count..).zip(self.conditions.iter())
    }

    /// Works out `need` and `required`.
    pub fn settle(&mut self, all: &Readings) {
        let mut need = if self.has_main_selection() {
            Need::WholeFile
        } else {
            Need::Region
        };
        let mut required = vec![self.filter_for(0..self.main_count, all)];
        for (pattern, condition) in self.numbered_conditions() {
            need = need.max(self.need_of(condition, pattern, all));
            if condition.needs_match() {
                required.push(self.filter_for(pattern..pattern + 1, all));
            }
        }
        self.need = need;
        self.required = required;
    }

    fn filter_for(&self, patterns: std::ops::Range<usize>, all: &Readings) -> Prefilter {
        let mut requirements = Vec::new();
        for pattern in patterns {
            requirements.extend(self.selection(pattern).map(Selection::requirement));
            requirements
                .extend(readings_of(pattern, all).map(|reading| reading.requirement.clone()));
        }
        Prefilter::for_files(all.language, requirements.iter())
    }

    fn need_of(&self, condition: &Condition, pattern: usize, all: &Readings) -> Need {
        match condition {
            Condition::OnHole(_, HoleTest::HasType(_)) => Need::WholeFile,
            Condition::OnHole(..) | Condition::Text(_) => Need::Region,
            Condition::Related {
                relation: Relation::Has | Relation::Same,
                ..
            } => Need::Subtree,
            Condition::Related {
                relation: Relation::Inside,
                ..
            } => {
                let is_shown_by_header = match self.selection(pattern) {
                    Some(selection) => {
                        matches!(selection, Selection::Role(role) if *role != Role::Comment)
                    }
                    None => readings_of(pattern, all)
                        .all(|reading| reading.requirement.reach().is_none()),
                };
                if is_shown_by_header {
                    Need::Region
                } else {
                    Need::WholeFile
                }
            }
        }
    }
}

fn readings_of(pattern: usize, all: &Readings) -> impl Iterator<Item = &Reading> {
    let first = all.owners.partition_point(|&owner| owner < pattern);
    let end = all.owners.partition_point(|&owner| owner <= pattern);
    all.readings[first..end].iter()
}

/// The names of the holes that a condition's pattern has in common with another pattern.
pub fn shared_holes(main: &[String], conditions: &[Condition], language: Language) -> Vec<String> {
    let names_in = |snippet| {
        written_holes(snippet, language.lexicon())
            .into_iter()
            .filter_map(|hole| hole.name)
    };
    let mut shared = BTreeSet::new();
    let mut patterns = conditions.iter().filter_map(Condition::pattern).peekable();
    if patterns.peek().is_some() {
        let mut known: BTreeSet<_> = main.iter().flat_map(|snippet| names_in(snippet)).collect();
        for pattern in patterns {
            let own: BTreeSet<_> = names_in(pattern).collect();
            shared.extend(own.intersection(&known).copied());
            known.extend(own);
        }
    }
    shared.into_iter().map(str::to_owned).collect()
}
