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
        let loose: Vec<_> = matches.extract_if(.., |found| found.is_loose).collect();
        Self {
            more: lacking_in(matches, &loose),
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

/// A place counts once, however many patterns find it.
fn lacking_in<'q>(these: &[Match<'q>], others: &[Match<'q>]) -> Vec<Match<'q>> {
    if others.is_empty() {
        return Vec::new();
    }
    let mut places: FxHashSet<_> = these.iter().map(|found| found.span).collect();
    others
        .iter()
        .filter(|found| places.insert(found.span))
        .cloned()
        .collect()
}
