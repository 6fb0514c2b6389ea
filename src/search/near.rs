//! Near matches of compiled patterns in one tree.

use std::cell::OnceCell;

use super::compiled::CompiledPatterns;
use super::guards::{self, Inspected};
use crate::engine::approximate::{NearSearch, Sizes, Subject};
use crate::pattern::{Comparison, Match, NearReading, Reading, separator};
use crate::tree::{GuardId, Label, Position, Span};

/// A tree to search, with what the search must know of its file.
pub struct NearTarget<'a, File> {
    pub file: &'a File,
    /// The aliases that the file has for a reading's qualified names.
    pub synonyms: &'a dyn Fn(&Reading) -> Vec<(GuardId, Label)>,
    /// Whether code inside a span was left out of the tree.
    pub has_gap: &'a dyn Fn(Span) -> bool,
}

/// Each match with the index of its reading, or else the node that took too much work. `near` is by
/// reading.
pub fn near_matches<'q>(
    compiled: &'q CompiledPatterns,
    near: &[NearReading],
    target: &NearTarget<'_, impl Inspected>,
) -> Result<Vec<(usize, Match<'q>)>, Position> {
    let tree = target.file.tree();
    let alphabet = &*compiled.alphabet;
    let sizes = Sizes::of(tree, separator(alphabet));
    let parents = OnceCell::new();
    let mut matches = Vec::new();
    for (index, (reading, near)) in compiled.readings.iter().zip(near).enumerate() {
        let subject = Subject {
            tree,
            sizes: &sizes,
            guard: &guards::of_reading(reading, target.file),
            synonyms: &(target.synonyms)(reading),
            has_gap: target.has_gap,
        };
        for found in NearSearch::new(&reading.pattern, &near.prepared, subject).all()? {
            let Some(mut near_match) = compiled.match_in_tree(index, &found.binding, tree) else {
                continue;
            };
            for edit in &found.edits {
                let comparison = Comparison {
                    reading,
                    language: compiled.language,
                    alphabet,
                    tree,
                    parents: parents.get_or_init(|| tree.parents()),
                };
                near_match.differences.push(comparison.difference(edit));
            }
            matches.push((index, near_match));
        }
    }
    Ok(matches)
}
