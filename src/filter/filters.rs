//! The filters of one language's patterns.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::prefilter::Prefilter;
use crate::language::Language;
use crate::pattern::{Guard, Reading, Requirement};

/// Most files fail the filter for whole files, so the others are built on first use.
#[derive(Debug)]
pub struct Filters {
    pub(super) language: Language,
    readings: Arc<[Reading]>,
    /// The indices of the readings without which nothing is found. The others only qualify a rule's
    /// finding.
    triggers: Vec<usize>,
    /// The segments of the patterns' qualified names.
    segments: FxHashSet<String>,
    files: Prefilter,
    renames: OnceLock<Prefilter>,
    regions: OnceLock<Prefilter>,
    trigger_regions: OnceLock<Prefilter>,
}

impl Filters {
    pub fn new(language: Language, readings: Arc<[Reading]>, triggers: Vec<usize>) -> Self {
        let mut segments = FxHashSet::default();
        for guard in readings.iter().flat_map(|reading| &reading.guards) {
            if let Guard::Resolves { path, .. } = guard {
                segments.extend(path.iter().cloned());
            }
        }
        let required = triggers.iter().map(|&index| &readings[index].requirement);
        Self {
            language,
            files: Prefilter::for_files(language, required),
            readings,
            triggers,
            segments,
            renames: OnceLock::new(),
            regions: OnceLock::new(),
            trigger_regions: OnceLock::new(),
        }
    }

    pub fn triggers(&self) -> &[usize] {
        &self.triggers
    }

    pub fn has_qualified_names(&self) -> bool {
        !self.segments.is_empty()
    }

    /// Whether some qualified name has this segment.
    pub fn has_segment(&self, name: &str) -> bool {
        self.segments.contains(name)
    }

    /// Whether a file has the text that some trigger requires.
    pub fn passes_file(&self, code: &str) -> bool {
        self.files.passes(code.as_bytes())
    }

    /// The filter for the parts of this file. There is none if an import may rename a pattern's
    /// name, since a match could then lack that name.
    pub fn for_regions_of(&self, code: &str) -> Option<&Prefilter> {
        let renames = self
            .renames
            .get_or_init(|| Prefilter::for_renames(self.language, self.requirements()));
        (!renames.passes(code.as_bytes())).then(|| self.regions())
    }

    /// The same for the triggers alone, numbered as in `trigger_requirement`.
    pub(super) fn for_trigger_regions(&self) -> &Prefilter {
        if self.triggers.len() == self.readings.len() {
            return self.regions();
        }
        self.trigger_regions.get_or_init(|| {
            let required = (0..self.triggers.len()).map(|index| self.trigger_requirement(index));
            Prefilter::for_regions(self.language, required)
        })
    }

    pub(super) fn trigger_requirement(&self, trigger: usize) -> &Requirement {
        &self.readings[self.triggers[trigger]].requirement
    }

    /// Whether an import statement could give a meaning to a name of a pattern.
    pub(super) fn may_depend_on_import(&self, statement: &str) -> bool {
        let name = self.language.dialect().sole_imported_name(statement);
        name.is_none_or(|name| self.has_segment(name))
    }

    fn regions(&self) -> &Prefilter {
        self.regions
            .get_or_init(|| Prefilter::for_regions(self.language, self.requirements()))
    }

    fn requirements(&self) -> impl Iterator<Item = &Requirement> {
        self.readings.iter().map(|reading| &reading.requirement)
    }
}
