//! Near matches of compiled patterns in one tree.

use std::cell::OnceCell;

use super::CompiledPatterns;
use crate::engine::approximate::{NearSearch, Sizes, Subject};
use crate::pattern::{Guard, Match, NearReading, separator};
use crate::tree::{GuardId, Label, LinearTree, Position, Span};

/// Each with the index of its reading, or the place that is too much work. `near` is by reading.
pub(super) fn near_matches<'q>(
    (compiled, near): (&'q CompiledPatterns, &[NearReading]),
    tree: &LinearTree,
    holds: &dyn Fn(&Guard, Position) -> bool,
    synonyms: &dyn Fn(usize) -> Vec<(GuardId, Label)>,
    has_gap: &dyn Fn(Span) -> bool,
) -> Result<Vec<(usize, Match<'q>)>, Position> {
    let (sizes, parents, mut matches) = (
        Sizes::of(tree, separator(&compiled.alphabet)),
        OnceCell::new(),
        Vec::new(),
    );
    for (index, (reading, near)) in compiled.readings.iter().zip(near).enumerate() {
        let guard = |guard: GuardId, node| holds(&reading.guards[guard.0], node);
        let subject = Subject {
            tree,
            sizes: &sizes,
            guard: &guard,
            synonyms: &synonyms(index),
            has_gap,
        };
        for found in NearSearch::new(&reading.pattern, &near.prepared, subject).all()? {
            let differences = found.edits.iter().map(|edit| {
                reading.difference(
                    edit,
                    compiled.language,
                    (tree, parents.get_or_init(|| tree.parents())),
                    &compiled.alphabet,
                )
            });
            let exact = Match::new(
                compiled.owners[index],
                reading,
                &found.binding,
                (tree, &compiled.alphabet),
                |_| None,
            );
            matches.extend(exact.map(|exact| {
                (
                    index,
                    Match {
                        differences: differences.collect(),
                        ..exact
                    },
                )
            }));
        }
    }
    Ok(matches)
}
