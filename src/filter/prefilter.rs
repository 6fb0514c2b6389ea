//! Deciding from a text alone that no pattern can match in it.
//!
//! A text passes if it meets some pattern's requirement: for each of its clauses, one of that
//! clause's probes occurs. `probe` argues that no occurrence is overlooked.

use std::ops::{ControlFlow, Range};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use rustc_hash::FxHashSet;

use super::probe::Probe;
use crate::language::Language;
use crate::pattern::Requirement;

/// Up to this many requirements, a vector search for each beats one pass for all.
const FEW_REQUIREMENTS: usize = 8;

/// One of these must occur.
type ClauseProbes = Vec<Probe>;

#[derive(Debug)]
pub struct Prefilter {
    /// For each requirement its clauses, the rarest first.
    requirements: Vec<Vec<ClauseProbes>>,
    all_anchors: Option<AllAnchors>,
}

/// Finds the anchors of every first clause in one pass.
#[derive(Debug)]
struct AllAnchors {
    automaton: AhoCorasick,
    /// By the automaton's number for an anchor.
    owners: Vec<AnchorOwner>,
}

#[derive(Clone, Copy, Debug)]
struct AnchorOwner {
    requirement: usize,
    /// The index in the requirement's first clause.
    probe: usize,
}

/// A place where a requirement's first clause occurs.
pub struct Occurrence<'p> {
    /// The index of the requirement.
    pub requirement: usize,
    /// The offset of the probe's anchor.
    pub offset: usize,
    pub probe: &'p Probe,
}

impl Prefilter {
    pub fn for_files<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let mut all = Vec::new();
        for requirement in requirements {
            let mut clauses = Vec::new();
            for clause in &requirement.clauses {
                // An import that renames a name can take the place of the name.
                let runs = clause.runs.iter().chain(&clause.unless);
                let probes = runs.map(|run| Probe::new(run, language.lexicon()));
                clauses.push(probes.collect());
            }
            all.push(clauses);
        }
        Self::new(all)
    }

    /// A filter for the parts of a file in which no import renames a pattern's name.
    pub(super) fn for_regions<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let mut all = Vec::new();
        for requirement in requirements {
            let mut clauses = Vec::new();
            for clause in requirement.local() {
                let runs = clause.runs.iter();
                let probes = runs.map(|run| Probe::new(run, language.lexicon()));
                clauses.push(probes.collect());
            }
            all.push(clauses);
        }
        Self::new(all)
    }

    /// A filter that passes the files in which an import might rename a pattern's name.
    pub(super) fn for_renames<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let clauses = requirements.flat_map(Requirement::local);
        let runs: FxHashSet<_> = clauses.flat_map(|clause| &clause.unless).collect();
        let mut all = Vec::new();
        for run in runs {
            let clause = vec![Probe::new(run, language.lexicon())];
            all.push(vec![clause]);
        }
        Self::new(all)
    }

    fn new(mut requirements: Vec<Vec<ClauseProbes>>) -> Self {
        // If one pattern requires nothing, every text passes, whatever the others require.
        if requirements.iter().any(Vec::is_empty) {
            requirements = vec![Vec::new()];
        }
        Self {
            all_anchors: AllAnchors::new(&requirements),
            requirements,
        }
    }

    /// Whether some pattern requires no text at all.
    pub fn passes_all(&self) -> bool {
        self.requirements.first().is_some_and(Vec::is_empty)
    }

    pub fn passes(&self, text: &[u8]) -> bool {
        let hold = |clauses: &[ClauseProbes]| all_occur(clauses, text, 0..text.len(), &|_, _| true);
        if self.all_anchors.is_none() {
            return self.requirements.iter().any(|clauses| hold(clauses));
        }
        let mut examined = FxHashSet::default();
        let search = self.visit_occurrences(text, |Occurrence { requirement, .. }| {
            if examined.insert(requirement) && hold(&self.requirements[requirement][1..]) {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        search.is_break()
    }

    /// Whether the text has the anchor of some first clause, whatever stands around that.
    pub(super) fn has_anchor(&self, text: &[u8]) -> bool {
        let first_clauses = self.requirements.iter().filter_map(|all| all.first());
        self.passes_all() || first_clauses.flatten().any(|probe| probe.has_anchor(text))
    }

    /// Visits each occurrence of each requirement's first clause, until `visit` breaks. It breaks by
    /// itself if a requirement has no clause, and so could be met anywhere.
    pub(super) fn visit_occurrences(
        &self,
        text: &[u8],
        mut visit: impl FnMut(Occurrence<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if let Some(all) = &self.all_anchors {
            for anchor in all.automaton.find_overlapping_iter(text) {
                let owner = all.owners[anchor.pattern().as_usize()];
                let probe = &self.requirements[owner.requirement][0][owner.probe];
                if probe.occurs_at(text, anchor.start()) {
                    visit(Occurrence {
                        requirement: owner.requirement,
                        offset: anchor.start(),
                        probe,
                    })?;
                }
            }
            return ControlFlow::Continue(());
        }
        for (requirement, clauses) in self.requirements.iter().enumerate() {
            let Some(first_clause) = clauses.first() else {
                return ControlFlow::Break(());
            };
            for probe in first_clause {
                for offset in probe.occurrences(text, 0..text.len()) {
                    visit(Occurrence {
                        requirement,
                        offset,
                        probe,
                    })?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether a requirement's other clauses occur in `range`, at offsets that `counts` accepts.
    pub(super) fn other_clauses_occur(
        &self,
        requirement: usize,
        text: &[u8],
        range: Range<usize>,
        counts: &dyn Fn(&Probe, usize) -> bool,
    ) -> bool {
        all_occur(&self.requirements[requirement][1..], text, range, counts)
    }
}

fn all_occur(
    clauses: &[ClauseProbes],
    text: &[u8],
    range: Range<usize>,
    counts: &dyn Fn(&Probe, usize) -> bool,
) -> bool {
    let occurs = |probe: &Probe| {
        let mut offsets = probe.occurrences(text, range.clone());
        offsets.any(|offset| counts(probe, offset))
    };
    clauses.iter().all(|probes| probes.iter().any(occurs))
}

impl AllAnchors {
    /// None if the requirements are few.
    fn new(requirements: &[Vec<ClauseProbes>]) -> Option<Self> {
        if requirements.len() <= FEW_REQUIREMENTS {
            return None;
        }
        let mut owners = Vec::new();
        let mut anchors = Vec::new();
        for (requirement, clauses) in requirements.iter().enumerate() {
            for (index, probe) in clauses.first()?.iter().enumerate() {
                anchors.push(probe.anchor_text());
                owners.push(AnchorOwner {
                    requirement,
                    probe: index,
                });
            }
        }
        let automaton = AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::DFA))
            .build(anchors)
            .ok()?;
        Some(Self { automaton, owners })
    }
}
