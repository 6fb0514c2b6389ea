//! Leaving out of a file the statements, members and items that cannot bear on a match.
//!
//! Why nothing is lost. A match holds its pattern's rarest run of tokens, a known number of blocks
//! deep, so it lies in the unit that many levels out from a hit, and that unit holds the pattern's
//! other runs too. Such a unit is kept, with the headers around it, so it parses as before. If the
//! pattern states a block or is a run, all inside the unit is kept. If not, any block in a match is
//! inside a hole or a free part, where its contents matter only to a repeated hole; the searcher
//! parses the whole file when that may be the case.
//!
//! A near match has no fixed run of tokens, but it keeps all but a few of its pattern's words. Of a
//! block that is wider than anything in the pattern, it is either inside one unit, or says nothing.
//! So from such blocks the units that lack too many words can go.

use crate::filter::{Outline, Prefilter};
use crate::pattern::NearReading;
use crate::search::CompiledPatterns;
use crate::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Keep {
    Nothing,
    /// Its own text, and those of its inner units that are kept themselves.
    Header,
    Whole,
}

/// What is left of a file, and scratch space for the next.
#[derive(Debug, Default)]
pub struct Reduction {
    pub code: String,
    /// For each piece, where it begins in `code` and in the file.
    pub pieces: Vec<(u32, u32)>,
    /// The units that were left out, in order.
    gaps: Vec<Span>,
    outline: Outline,
    keep: Vec<Keep>,
}

pub enum Verdict {
    NoMatch,
    Reduced,
    ParseWhole,
}

impl Reduction {
    pub fn reduce(
        &mut self,
        compiled: &CompiledPatterns,
        filter: &Prefilter,
        code: &str,
    ) -> Verdict {
        if self.outline.scan(compiled.language, code).is_none() {
            return Verdict::ParseWhole;
        }
        self.keep.clear();
        self.keep.resize(self.outline.units.len(), Keep::Nothing);
        if self.keep_hits(compiled, filter, code).is_none() {
            return Verdict::ParseWhole;
        }
        if self.keep.iter().all(|&keep| keep == Keep::Nothing) {
            return Verdict::NoMatch;
        }
        self.finish(compiled, code)
    }

    pub fn reduce_for_near(
        &mut self,
        compiled: &CompiledPatterns,
        near: &[NearReading],
        code: &str,
    ) -> Verdict {
        let widest = near.iter().try_fold(0, |widest, reading| {
            Some(reading.prepared.widest?.max(widest))
        });
        let Some(widest) = widest.filter(|_| self.outline.scan(compiled.language, code).is_some())
        else {
            return Verdict::ParseWhole;
        };
        let outline = &self.outline;
        let is_code = |offset| outline.prose_at(offset).is_none();
        let tests: Vec<_> = near
            .iter()
            .map(|reading| reading.may_be_within(code.as_bytes(), is_code))
            .collect();
        self.keep.clear();
        for (unit, width) in outline.units.iter().zip(outline.block_widths(code)) {
            let is_kept = unit
                .parent
                .is_none_or(|parent| self.keep[parent as usize] > Keep::Nothing)
                && (width <= widest || tests.iter().any(|may_be_in| may_be_in(unit.span)));
            self.keep
                .push(if is_kept { Keep::Header } else { Keep::Nothing });
        }
        drop(tests);
        self.finish(compiled, code)
    }

    fn finish(&mut self, compiled: &CompiledPatterns, code: &str) -> Verdict {
        if compiled.has_qualified_names {
            self.keep_imports(compiled, code);
        }
        self.keep_surroundings();
        self.cut(code);
        if self.pieces.is_empty() {
            Verdict::NoMatch
        } else {
            Verdict::Reduced
        }
    }

    /// Fails if a match could be as large as the file.
    fn keep_hits(
        &mut self,
        compiled: &CompiledPatterns,
        filter: &Prefilter,
        code: &str,
    ) -> Option<()> {
        let (outline, text) = (&self.outline, code.as_bytes());
        let counts = |offset: usize, in_string: bool| {
            outline
                .prose_at(offset as u32)
                .is_none_or(|is_string| is_string && in_string)
        };
        let mut examined = rustc_hash::FxHashSet::default();
        filter.try_for_each_hit(text, |hit| {
            let (reading, offset) = (hit.requirement, hit.offset);
            if !counts(offset, hit.is_in_string()) {
                return Some(());
            }
            let reach = compiled.readings[compiled.triggers[reading]]
                .requirement
                .reach();
            let index = outline
                .outward(outline.unit_at(offset as u32)?)
                .nth(reach.unwrap_or(0))? as usize;
            let wanted = if reach.is_some() {
                Keep::Whole
            } else {
                Keep::Header
            };
            if self.keep[index] < wanted
                && hit.may_echo(text, outline.units[index].span.start as usize)
                && examined.insert((index, reading))
                && filter.rest_holds(reading, text, outline.units[index].span.range(), &counts)
            {
                self.keep[index] = wanted;
            }
            Some(())
        })
    }

    fn keep_imports(&mut self, compiled: &CompiledPatterns, code: &str) {
        for keyword in &compiled.language.profile().outline.imports {
            for offset in memchr::memmem::find_iter(code.as_bytes(), keyword) {
                let is_word = |c: char| c.is_alphanumeric() || c == '_';
                let is_keyword = !code[..offset].ends_with(is_word)
                    && !code[offset + keyword.len()..].starts_with(is_word)
                    && self.outline.prose_at(offset as u32).is_none();
                if let Some(index) = self.outline.unit_at(offset as u32).filter(|_| is_keyword) {
                    let unit = self.outline.units[index as usize];
                    if self.keep[index as usize] < Keep::Whole
                        && compiled.may_depend_on_import(keyword, unit.span.of(code))
                    {
                        self.keep[index as usize] = Keep::Whole;
                    }
                }
            }
        }
    }

    /// A unit's parent and support come before it, so one pass backward reaches them all.
    fn keep_surroundings(&mut self) {
        for (index, unit) in self.outline.units.iter().enumerate().rev() {
            if self.keep[index] > Keep::Nothing {
                for needed in unit.parent.into_iter().chain(unit.support) {
                    self.keep[needed as usize] = self.keep[needed as usize].max(Keep::Header);
                }
            }
        }
    }

    fn cut(&mut self, code: &str) {
        self.code.clear();
        self.pieces.clear();
        self.gaps.clear();
        let (mut copied, mut decided) = (0, 0);
        let mut copy = |span: Span| {
            if !span.is_empty() {
                self.pieces.push((self.code.len() as u32, span.start));
                self.code.push_str(span.of(code));
            }
        };
        for (unit, &keep) in self.outline.units.iter().zip(&self.keep) {
            if unit.span.start < decided {
                continue;
            }
            decided = if keep == Keep::Header {
                unit.span.start
            } else {
                unit.span.end
            };
            let resumes = if keep == Keep::Nothing {
                unit.span.end
            } else {
                unit.span.start
            };
            if unit.lead < resumes {
                copy(Span {
                    start: copied,
                    end: unit.lead,
                });
                copied = resumes;
            }
            self.gaps
                .extend((keep == Keep::Nothing).then_some(unit.span));
        }
        copy(Span {
            start: copied,
            end: code.len() as u32,
        });
    }

    /// Whether code inside `span` was left out.
    pub fn has_gap_in(&self, span: Span) -> bool {
        self.gaps
            .get(self.gaps.partition_point(|gap| gap.end <= span.start))
            .is_some_and(|gap| gap.start < span.end)
    }
}
