//! How a loose search would differ from the usual one.

use rustc_hash::FxHashSet;

use crate::pattern::Match;

/// The difference in one text.
#[derive(Debug, Default)]
pub struct Hints<'q> {
    /// The matches that only the loose search has.
    pub more: Vec<Match<'q>>,
    /// Those that it lacks, since a negated pattern finds more too.
    pub fewer: Vec<Match<'q>>,
}

impl<'q> Hints<'q> {
    /// Takes the matches of loose readings out of the list.
    pub fn take_from(matches: &mut Vec<Match<'q>>) -> Self {
        Self {
            more: matches.extract_if(.., |found| found.is_loose).collect(),
            fewer: Vec::new(),
        }
    }

    pub fn between(usual: &[Match<'q>], loose: &[Match<'q>]) -> Self {
        Self {
            more: lacking_in(usual, loose),
            fewer: lacking_in(loose, usual),
        }
    }
}

fn lacking_in<'q>(these: &[Match<'q>], others: &[Match<'q>]) -> Vec<Match<'q>> {
    let places: FxHashSet<_> = these
        .iter()
        .map(|found| (found.span, found.pattern))
        .collect();
    let lacking = others
        .iter()
        .filter(|found| !places.contains(&(found.span, found.pattern)));
    lacking.cloned().collect()
}
