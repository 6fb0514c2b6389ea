//! Leaving out of a file the statements, members and items that cannot bear on a match.
//!
//! Why nothing is lost. A match holds its pattern's rarest run of tokens, a known number of blocks
//! deep. So it lies in the unit that many levels out from an occurrence of that run, and that unit
//! holds the pattern's other runs too. Such a unit is kept, with the headers around it, so it parses
//! as before. If the pattern states a block or several statements, all inside the unit is kept. If not, any
//! block in a match is inside a hole or a free part, where its contents matter only to a repeated
//! hole. The search parses the whole file when that may be the case, and when a declaration that was
//! left out could hide an import. A run that a loose match may have at any depth places no unit.
//!
//! A near match has no fixed run of tokens, but it keeps all but a few of its pattern's words. Take a
//! block that is wider than anything in the pattern. A near match is either inside one of its units,
//! or says nothing of the block. So from such blocks the units that lack too many words can go.

use std::ops::ControlFlow;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::filters::Filters;
use super::near::NearFilter;
use super::outline::{Outline, Prose};
use super::probe::Probe;
use crate::language::{Language, Piece};
use crate::pattern::NearReading;
use crate::tree::Span;

/// How much of a unit stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Keep {
    Nothing,
    /// Its own text, and those of its inner units that are kept themselves.
    Header,
    Whole,
}

/// What is left of a file. Its memory is reused for the next.
#[derive(Debug, Default)]
pub struct Reduction {
    pub code: String,
    /// Where the parts of `code` come from.
    pub pieces: Vec<Piece>,
    /// The units that were left out, in order.
    gaps: Vec<Span>,
    outline: Outline,
    /// By unit.
    keep: Vec<Keep>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    NoMatch,
    Reduced,
    ParseWhole,
}

impl Reduction {
    /// The file must be one for which `filters` has a filter for regions.
    pub fn reduce(&mut self, filters: &Filters, code: &str) -> Verdict {
        let profile = filters.language.profile();
        if filters.for_trigger_regions().passes_all() || self.outline.scan(profile, code).is_err() {
            return Verdict::ParseWhole;
        }
        self.keep.clear();
        self.keep.resize(self.outline.units.len(), Keep::Nothing);
        if self.keep_possible_matches(filters, code).is_break() {
            return Verdict::ParseWhole;
        }
        if self.keep.iter().all(|&keep| keep == Keep::Nothing) {
            return Verdict::NoMatch;
        }
        self.finish(filters, code)
    }

    pub fn reduce_for_near(
        &mut self,
        filters: &Filters,
        near: &[NearReading],
        words: &NearFilter,
        code: &str,
    ) -> Verdict {
        let mut widest = 0;
        for reading in near {
            match reading.prepared.widest {
                Some(width) => widest = widest.max(width),
                None => return Verdict::ParseWhole,
            }
        }
        let profile = filters.language.profile();
        if filters.may_be_misled_by(code) || self.outline.scan(profile, code).is_err() {
            return Verdict::ParseWhole;
        }
        self.keep_possible_near_matches(words, widest, code);
        self.finish(filters, code)
    }

    /// Whether code inside `span` was left out.
    pub fn has_gap_in(&self, span: Span) -> bool {
        let ended = self.gaps.partition_point(|gap| gap.end <= span.start);
        self.gaps.get(ended).is_some_and(|gap| gap.start < span.end)
    }

    /// Whether the code that was left out may declare the name. One next to a separator is a part
    /// of a path, and so is not declared there.
    pub fn may_lack_declaration(&self, name: &str, language: Language, code: &str) -> bool {
        let profile = language.profile();
        let separators = &profile.names.separators;
        memmem::find_iter(code.as_bytes(), name).any(|start| {
            let end = start + name.len();
            let follows = |separator: &String| {
                code[..start].ends_with(separator) && !code[..start].ends_with("..")
            };
            let precedes = |separator: &String| code[end..].starts_with(separator);
            self.has_gap_in(Span::new(start, end))
                && profile
                    .lexicon
                    .stands_at(name.as_bytes(), code.as_bytes(), start)
                && self.outline.prose_at(start as u32).is_none()
                && !separators.iter().any(|one| follows(one) || precedes(one))
        })
    }

    /// Breaks if a match could be as large as the file.
    fn keep_possible_matches(&mut self, filters: &Filters, code: &str) -> ControlFlow<()> {
        let outline = &self.outline;
        let text = code.as_bytes();
        let counts = |probe: &Probe, offset: usize| match outline.prose_at(offset as u32) {
            None => true,
            Some(Prose::String) => probe.is_in_string(),
            Some(Prose::Comment) => false,
        };
        let filter = filters.for_trigger_regions();
        let mut examined = FxHashSet::default();
        filter.visit_occurrences(text, |found| {
            if !counts(found.probe, found.offset) {
                return ControlFlow::Continue(());
            }
            let (levels, wanted) = match filters.trigger_requirement(found.requirement).reach() {
                Some(levels) => (levels, Keep::Whole),
                None if filters.keeps_subtrees => (0, Keep::Whole),
                None => (0, Keep::Header),
            };
            let innermost = outline.unit_at(found.offset as u32);
            let Some(index) = innermost.and_then(|unit| outline.outward(unit).nth(levels)) else {
                return ControlFlow::Break(());
            };
            let range = outline.units[index as usize].span.range();
            let keep = &mut self.keep[index as usize];
            if *keep < wanted
                && found.probe.may_echo(text, range.start, found.offset)
                && examined.insert((index, found.requirement))
                && filter.other_clauses_occur(found.requirement, text, range, &counts)
            {
                *keep = wanted;
            }
            ControlFlow::Continue(())
        })
    }

    /// `widest` is the most children that a node of a pattern can stand for.
    fn keep_possible_near_matches(&mut self, words: &NearFilter, widest: usize, code: &str) {
        let outline = &self.outline;
        let is_code = |offset| outline.prose_at(offset).is_none();
        let filter = words.for_parts_of(code.as_bytes(), is_code);
        self.keep.clear();
        for (unit, width) in outline.units.iter().zip(outline.block_widths(code)) {
            let is_left_out = |parent: u32| self.keep[parent as usize] == Keep::Nothing;
            let is_kept = !unit.parent.is_some_and(is_left_out)
                && (width <= widest || filter.passes(unit.span));
            let keep = if is_kept { Keep::Header } else { Keep::Nothing };
            self.keep.push(keep);
        }
    }

    fn finish(&mut self, filters: &Filters, code: &str) -> Verdict {
        if filters.has_qualified_names() {
            self.keep_imports(filters, code);
        }
        self.keep_surroundings();
        self.cut(code);
        if self.pieces.is_empty() {
            Verdict::NoMatch
        } else {
            Verdict::Reduced
        }
    }

    fn keep_imports(&mut self, filters: &Filters, code: &str) {
        let profile = filters.language.profile();
        let is_in_word = |c| profile.lexicon.is_word_character(c);
        for keyword in &profile.outline.imports {
            for offset in memmem::find_iter(code.as_bytes(), keyword) {
                let is_keyword = !code[..offset].ends_with(is_in_word)
                    && !code[offset + keyword.len()..].starts_with(is_in_word)
                    && self.outline.prose_at(offset as u32).is_none();
                if is_keyword && let Some(index) = self.outline.unit_at(offset as u32) {
                    let statement = self.outline.units[index as usize].span.of(code);
                    let keep = &mut self.keep[index as usize];
                    if *keep < Keep::Whole && filters.may_depend_on_import(statement) {
                        *keep = Keep::Whole;
                    }
                }
            }
        }
    }

    /// A unit parses as before only with its parent and its `support`, such as the label of its case.
    /// Both come before it, so one pass backward reaches them all.
    fn keep_surroundings(&mut self) {
        for (index, unit) in self.outline.units.iter().enumerate().rev() {
            if self.keep[index] == Keep::Nothing {
                continue;
            }
            for needed in unit.parent.into_iter().chain(unit.support) {
                let keep = &mut self.keep[needed as usize];
                *keep = Keep::Header.max(*keep);
            }
        }
    }

    /// Copies the file without the units that are not kept, and without the comments before units.
    fn cut(&mut self, code: &str) {
        self.code.clear();
        self.pieces.clear();
        self.gaps.clear();
        let mut copy = |start: u32, end: u32| {
            if start < end {
                self.pieces.push(Piece {
                    start_in_copy: self.code.len() as u32,
                    start_in_file: start,
                });
                self.code.push_str(Span { start, end }.of(code));
            }
        };
        let mut copied = 0;
        // The units before this offset are inside one that is kept or left out as a whole.
        let mut decided = 0;
        for (unit, &keep) in self.outline.units.iter().zip(&self.keep) {
            if unit.span.start < decided {
                continue;
            }
            if keep != Keep::Header {
                decided = unit.span.end;
            }
            let mut resumes = unit.span.start;
            if keep == Keep::Nothing {
                self.gaps.push(unit.span);
                resumes = unit.span.end;
            }
            if unit.lead < resumes {
                copy(copied, unit.lead);
                copied = resumes;
            }
        }
        copy(copied, code.len() as u32);
    }
}
