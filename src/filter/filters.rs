//! The filters of one language's patterns.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::imports::may_import_from;
use super::prefilter::Prefilter;
use super::probe::Probe;
use crate::language::{Language, Spelt};
use crate::pattern::{Guard, Reading, Requirement, TokenRun};
use crate::semantics::package_of_class;

/// Most files fail the filter for whole files, so the others are built on first use.
#[derive(Debug)]
pub struct Filters {
    pub(super) language: Language,
    readings: Arc<[Reading]>,
    /// The indices of the readings without which nothing is found. The others only qualify a rule's
    /// finding.
    triggers: Vec<usize>,
    /// Whether all that is inside a match must be parsed, though its pattern says nothing of it.
    pub keeps_subtrees: bool,
    /// The segments of the patterns' qualified names.
    segments: FxHashSet<String>,
    /// The segments that a hole follows in a qualified name.
    hole_qualifiers: FxHashSet<String>,
    /// Finds the import of a module, if that could stand for a package that a pattern names.
    module_import: Option<Probe>,
    /// What the patterns' words are made of.
    words: Spelt,
    files: Prefilter,
    renames: OnceLock<Prefilter>,
    regions: OnceLock<Prefilter>,
    trigger_regions: OnceLock<Prefilter>,
    rarest_words: OnceLock<Prefilter>,
}

impl Filters {
    pub fn new(language: Language, readings: Arc<[Reading]>, triggers: Vec<usize>) -> Self {
        let mut segments = FxHashSet::default();
        let mut hole_qualifiers = FxHashSet::default();
        let mut names_package = false;
        for guard in readings.iter().flat_map(|reading| &reading.guards) {
            let path = guard.imported_path().unwrap_or_default();
            segments.extend(path.iter().cloned());
            names_package |= package_of_class(path).is_some();
            if let Guard::ImportedFrom { .. } = guard {
                hole_qualifiers.extend(path.last().cloned());
            }
        }
        let words = &language.profile().names.module_import;
        let module_import = (names_package && !words.is_empty())
            .then(|| Probe::new(&TokenRun::of(words.clone()), language.lexicon()));
        let is_ascii = readings.iter().all(|reading| {
            let lexicon = language.lexicon();
            lexicon.without_unicode_escapes(&reading.snippet).is_ascii()
        });
        let required = triggers.iter().map(|&index| &readings[index].requirement);
        Self {
            language,
            files: Prefilter::for_files(language, required),
            readings,
            triggers,
            keeps_subtrees: false,
            segments,
            hole_qualifiers,
            module_import,
            words: if is_ascii {
                Spelt::Ascii
            } else {
                Spelt::Anything
            },
            renames: OnceLock::new(),
            regions: OnceLock::new(),
            trigger_regions: OnceLock::new(),
            rarest_words: OnceLock::new(),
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

    /// Whether some qualified name ends in a hole.
    pub fn has_member_holes(&self) -> bool {
        !self.hole_qualifiers.is_empty()
    }

    pub fn has_hole_after(&self, segment: &str) -> bool {
        self.hole_qualifiers.contains(segment)
    }

    /// Whether a file has the text that some trigger requires.
    pub fn passes_file(&self, code: &str) -> bool {
        self.files.passes(code.as_bytes()) || self.may_be_misled_by(code)
    }

    /// Whether the file may spell a token in a way that no filter sees, or not spell it at all.
    pub fn may_be_misled_by(&self, code: &str) -> bool {
        let text = code.as_bytes();
        let occurs = |probe: &Probe| probe.occurrences(text, 0..text.len()).next().is_some();
        self.language.lexicon().may_hide_words(code, self.words)
            || self.module_import.as_ref().is_some_and(occurs)
            || (self.has_member_holes()
                && may_import_from(self.language, code, |word| self.has_hole_after(word)))
    }

    /// Whether a part of a file has the rarest word of some trigger, or a trigger has no word.
    pub fn has_rarest_word(&self, region: &str) -> bool {
        let filter = self.rarest_words.get_or_init(|| {
            let triggers = self.triggers.iter().map(|&index| &self.readings[index]);
            // A loose reading has the words of the usual one, but may put a common one first.
            let usual = triggers.filter(|reading| !reading.is_loose);
            Prefilter::for_regions(self.language, usual.map(|reading| &reading.requirement))
        });
        filter.has_anchor(region.as_bytes())
    }

    /// The filter for the parts of this file. There is none if a match could lack a pattern's name,
    /// because an import renames it or the file spells it otherwise.
    pub fn for_regions_of(&self, code: &str) -> Option<&Prefilter> {
        let renames = self
            .renames
            .get_or_init(|| Prefilter::for_renames(self.language, self.requirements()));
        let may_lack_name = renames.passes(code.as_bytes()) || self.may_be_misled_by(code);
        (!may_lack_name).then(|| self.regions())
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
