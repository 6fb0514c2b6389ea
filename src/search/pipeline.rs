//! One thread's way from a text to its matches: reduce, parse, run the engine, bind.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compiled::{CompiledPatterns, Coverage};
use super::error::SearchError;
use super::guards::{self, ParsedText};
use super::load::{TreeCache, linearise, load_concrete};
use super::near::{NearTarget, near_matches};
use super::question::{Looseness, Need};
use super::renamed::{RenamedPatterns, synonyms};
use super::settings::Settings;
use super::stats::{Stats, timed};
use super::syntax_errors;
use crate::engine::pda::Cache;
use crate::engine::{Binder, Binding, Candidate, Engine, TooMuchWork};
use crate::filter::{Prefilter, Reduction, Verdict};
use crate::pattern::{Match, NearReading, Reading, in_order};
use crate::source::Lines;
use crate::syntax::{Code, MacroPart, Parser, Syntax};
use crate::tree::{Position, Span};

/// Restoring a cached tree and searching it costs as much as parsing and searching this fraction of
/// its file: an eighth.
const CACHE_GAIN: usize = 8;

/// Up to this many bytes, a reduction is used however little it saves.
const SMALL_FILE: usize = 2048;

/// The binder's steps for hints alone, in a file and for each of its symbols. Real code needs a
/// hundredth of them, and no hint is worth waiting for.
const HINT_STEPS: usize = 1_000_000;
const HINT_STEPS_A_SYMBOL: usize = 200;

/// A match of the reading with this index.
pub type Hit = (usize, Binding);

/// The parser and the scratch space for one language.
pub(super) struct Pipeline<'q> {
    compiled: &'q CompiledPatterns,
    parser: Parser,
    pub syntax: Syntax,
    /// Whether the trees lack parts of the latest text.
    pub is_reduced: bool,
    /// Whether the latest text was parsed, and has a syntax error.
    pub has_errors: bool,
    reduction: Reduction,
    automaton_cache: Cache,
    candidates: Vec<Candidate>,
    renamed: RenamedPatterns,
    binder: Binder,
}

/// Exact matches.
impl<'q> Pipeline<'q> {
    pub fn new(compiled: &'q CompiledPatterns) -> Self {
        Self {
            compiled,
            parser: Parser::new(compiled.language),
            syntax: Syntax::new(compiled.language, Arc::clone(&compiled.alphabet)),
            is_reduced: false,
            has_errors: false,
            reduction: Reduction::default(),
            automaton_cache: Cache::default(),
            candidates: Vec::new(),
            renamed: RenamedPatterns::default(),
            binder: Binder::for_every_binding(!compiled.question.conditions.is_empty()),
        }
    }

    pub fn find(
        &mut self,
        code: &Code<'_>,
        cache: Option<&dyn TreeCache>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<Vec<Hit>, SearchError> {
        let filters = &self.compiled.filters;
        let question = &self.compiled.question;
        let mut filter = if settings.no_prefilter || question.has_main_selection() {
            None
        } else {
            timed(&mut stats.filtering, || filters.for_regions_of(code))
        };
        let verdict = if filter.is_some() && !settings.needs_whole_tree && is_one_stretch(code) {
            timed(&mut stats.outlining, || {
                self.reduction.reduce(filters, code)
            })
        } else {
            Verdict::ParseWhole
        };
        self.is_reduced = false;
        self.has_errors = false;
        if verdict == Verdict::NoMatch {
            stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        // A selection has no words, so it may be in any macro call.
        if !question.selections.is_empty() {
            filter = None;
        }
        self.syntax.concrete.wants_fields = settings.needs_whole_tree
            || settings.needs_fields
            || filters.has_qualified_names()
            || !question.is_plain();
        if verdict == Verdict::Reduced
            && question.need < Need::WholeFile
            && self.reduction_pays(code, cache)
        {
            self.search_reduced(code, filter, settings, stats)?;
            if self.is_reduced
                && let Some(hits) = self.decide(code, settings, stats)?
            {
                stats.count_reduced(true);
                return Ok(hits);
            }
        }
        self.is_reduced = false;
        self.load_whole(code, cache, stats)?;
        self.find_candidates(code, filter, settings, stats);
        Ok(self.decide(code, settings, stats)?.unwrap_or_default())
    }

    /// The hits among the candidates. There are none to give if code that was left out may hide an
    /// import that they rely on.
    fn decide(
        &mut self,
        code: &str,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<Option<Vec<Hit>>, SearchError> {
        if self.compares_unparsed_macro() {
            self.find_candidates(code, None, settings, stats);
        }
        if self.syntax.macros_too_deep {
            return Err(SearchError::MacrosTooDeep);
        }
        stats.accepted += self.candidates.len() as u64;
        let file = ParsedText::new(&self.syntax, code);
        let mut binder = std::mem::take(&mut self.binder);
        let hits = timed(&mut stats.binding, || self.bind(&mut binder, &file));
        let is_sure = !self.may_lack_declaration(&file);
        self.binder = binder;
        Ok(is_sure.then_some(hits?))
    }

    fn may_lack_declaration(&self, file: &ParsedText<'_>) -> bool {
        let language = self.compiled.language;
        self.is_reduced
            && file.any_imported_name(|name| {
                self.reduction
                    .may_lack_declaration(name, language, file.code)
            })
    }

    /// The whole file may yet have to be parsed, so a reduction must save a good part of it.
    fn reduction_pays(&self, code: &str, cache: Option<&dyn TreeCache>) -> bool {
        let left = self.reduction.code.len();
        let saves_little = 4 * left > 3 * code.len() && code.len() > SMALL_FILE;
        let cache_is_faster = cache.is_some() && left * CACHE_GAIN > code.len();
        !saves_little && !cache_is_faster
    }

    /// Finds the candidates in what is left of the file. `is_reduced` then says whether they can be
    /// trusted. They cannot if a repeated hole may compare code that was left out.
    fn search_reduced(
        &mut self,
        code: &str,
        filter: Option<&Prefilter>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<(), SearchError> {
        self.load_reduced(stats)?;
        if self.is_reduced {
            self.find_candidates(code, filter, settings, stats);
            let compares_gap = self.compared_spans().any(|span| self.has_gap_in(span));
            self.is_reduced = !compares_gap;
        }
        Ok(())
    }

    /// Parses what is left of the file, and sets `is_reduced` if that has no error. Recovery from an
    /// error depends on the text around it.
    fn load_reduced(&mut self, stats: &mut Stats) -> Result<(), SearchError> {
        let reduced = &self.reduction.code;
        timed(&mut stats.parsing, || {
            self.parser.parse(reduced, &mut self.syntax)
        })?;
        stats.bytes_parsed += reduced.len() as u64;
        self.is_reduced = !self.syntax.concrete.has_errors;
        if self.is_reduced {
            self.syntax.concrete.restore_offsets(&self.reduction.pieces);
        }
        Ok(())
    }

    fn load_whole(
        &mut self,
        code: &Code<'_>,
        cache: Option<&dyn TreeCache>,
        stats: &mut Stats,
    ) -> Result<(), SearchError> {
        load_concrete(&mut self.parser, &mut self.syntax, code, cache, stats)?;
        self.has_errors = self.syntax.concrete.has_errors;
        Ok(())
    }

    /// The lines of the latest text with a syntax error, if `may_match_in` accepts the code around it.
    pub fn syntax_error_lines(
        &self,
        code: &str,
        may_match_in: impl Fn(&str) -> bool,
    ) -> Vec<usize> {
        if !self.has_errors {
            return Vec::new();
        }
        syntax_errors::lines(&self.syntax.concrete, code, may_match_in)
    }

    fn has_gap_in(&self, span: Span) -> bool {
        self.is_reduced && self.reduction.has_gap_in(span)
    }

    /// Makes the linear tree and runs the engine. The arguments of a macro call are parsed if the
    /// call's text passes `filter`.
    fn find_candidates(
        &mut self,
        code: &str,
        filter: Option<&Prefilter>,
        settings: Settings,
        stats: &mut Stats,
    ) {
        let compiled = self.compiled;
        let passes = |span: Span| filter.is_none_or(|it| it.passes(span.of(code).as_bytes()));
        let mut is_wanted = |part| match part {
            MacroPart::Call(call) => compiled.has_inner_macro || passes(call),
            MacroPart::Piece { piece, callee } => {
                let name = compiled.language.lexicon().plain_spelling(callee.of(code));
                compiled.macros.may_include(&name) || passes(piece)
            }
        };
        timed(&mut stats.normalising, || {
            self.syntax.alphabet.reset();
            self.parser
                .normalise(code, code, &mut self.syntax, &mut is_wanted);
        });
        self.run_engine(settings, stats);
        self.renamed.clear();
        let can_rename = compiled.language.profile().names.rename.is_some();
        if compiled.filters.has_member_holes()
            || (can_rename && compiled.filters.has_qualified_names())
        {
            let file = ParsedText::new(&self.syntax, code);
            timed(&mut stats.binding, || {
                self.renamed.find(compiled, &file, &mut self.candidates);
            });
        }
    }

    fn run_engine(&mut self, settings: Settings, stats: &mut Stats) {
        let compiled = self.compiled;
        let tree = &self.syntax.tree;
        let cache = &mut self.automaton_cache;
        let coverage = if self.is_reduced || !self.syntax.unparsed_macros.is_empty() {
            Coverage::Partial
        } else {
            Coverage::Whole
        };
        self.candidates.clear();
        let started = std::time::Instant::now();
        compiled.scan(tree, coverage, cache, &mut self.candidates, stats);
        stats.matching += started.elapsed();
        if settings.counts_active_states && compiled.engine() == Engine::Pda {
            let activity = cache.measure(&compiled.automaton, tree);
            stats.activity.merge(activity);
        }
    }

    /// The candidates in which a repeated hole may compare code.
    fn compared_spans(&self) -> impl Iterator<Item = Span> {
        self.candidates
            .iter()
            .filter(|candidate| self.compiled.is_compared(candidate.pattern))
            .map(|candidate| self.syntax.tree.span(candidate.node))
    }

    /// Whether a repeated hole might stand for a macro call that is still tokens. Equal code can
    /// differ as tokens, and need not have been parsed in both places.
    fn compares_unparsed_macro(&self) -> bool {
        let calls = &self.syntax.unparsed_macros;
        let holds_call = |span: Span| {
            let earlier = calls.partition_point(|call| call.start < span.start);
            calls.get(earlier).is_some_and(|call| call.start < span.end)
        };
        !calls.is_empty() && self.compared_spans().any(holds_call)
    }

    /// A loose reading is not tried where a usual one has matched, unless conditions may prefer it.
    fn bind(&self, binder: &mut Binder, file: &ParsedText<'_>) -> Result<Vec<Hit>, SearchError> {
        let compiled = self.compiled;
        let is_loose = |candidate: &&Candidate| compiled.readings[candidate.pattern].is_loose;
        let mut hits = Vec::new();
        binder.budget = None;
        for candidate in self
            .candidates
            .iter()
            .filter(|candidate| !is_loose(candidate))
        {
            self.bind_at(candidate, binder, file, &mut hits)?;
        }
        let mut loose = self.candidates.iter().filter(is_loose).peekable();
        let mut decided = FxHashSet::default();
        if loose.peek().is_some() && !binder.gives_every_binding {
            let single = hits
                .iter()
                .filter(|(index, _)| compiled.readings[*index].pattern.run().is_none());
            decided.extend(
                single.map(|(index, binding)| (compiled.owners[*index], binding.run.start)),
            );
        }
        if compiled.question.looseness == Looseness::Hinted {
            binder.budget =
                Some(HINT_STEPS + HINT_STEPS_A_SYMBOL * self.syntax.tree.symbols().len());
        }
        for candidate in loose {
            if !decided.contains(&(compiled.owners[candidate.pattern], candidate.node)) {
                self.bind_at(candidate, binder, file, &mut hits)?;
            }
        }
        Ok(hits)
    }

    fn bind_at(
        &self,
        candidate: &Candidate,
        binder: &mut Binder,
        file: &ParsedText<'_>,
        hits: &mut Vec<Hit>,
    ) -> Result<(), SearchError> {
        let readings = &self.compiled.readings;
        let index = candidate.pattern;
        let pattern = self.renamed.pattern(readings, index);
        let guards = guards::of_reading(&readings[index], file);
        binder
            .bind_each(
                pattern,
                &self.syntax.tree,
                candidate.node,
                &guards,
                |binding| hits.push((index, binding)),
            )
            .map_err(|TooMuchWork| too_much_work(file, candidate.node))
    }

    /// Matches a reading again from `start`, with some holes already bound. `file` is the latest text.
    pub fn bind_again(
        &self,
        index: usize,
        start: Position,
        bound: Vec<Option<Range<Position>>>,
        file: &ParsedText<'_>,
    ) -> Result<Option<Binding>, SearchError> {
        let readings = &self.compiled.readings;
        let pattern = self.renamed.pattern(readings, index);
        let guards = guards::of_reading(&readings[index], file);
        Binder::default()
            .bind_from(pattern, &self.syntax.tree, start, &guards, bound)
            .map_err(|TooMuchWork| too_much_work(file, start))
    }

    pub fn matches(&self, hits: &[Hit], code: &str) -> Vec<Match<'q>> {
        let compiled = self.compiled;
        let mut matches = Vec::with_capacity(hits.len());
        for &(index, ref binding) in hits {
            let pattern = compiled.owners[index];
            let reading = &compiled.readings[index];
            if let Some(found) = Match::in_syntax(pattern, reading, binding, &self.syntax, code) {
                matches.push((index, found));
            }
        }
        in_order(matches)
    }
}

/// Near matches.
impl<'q> Pipeline<'q> {
    pub fn find_near(
        &mut self,
        near: &[NearReading],
        code: &Code<'_>,
        cache: Option<&dyn TreeCache>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let filters = &self.compiled.filters;
        self.syntax.concrete.wants_fields = filters.has_qualified_names();
        self.is_reduced = false;
        self.has_errors = false;
        if !settings.no_prefilter && cache.is_none() && is_one_stretch(code) {
            let words = self.compiled.near_filter(near);
            let reduce = || self.reduction.reduce_for_near(filters, near, words, code);
            match timed(&mut stats.outlining, reduce) {
                Verdict::NoMatch => {
                    stats.files_filtered += 1;
                    return Ok(Vec::new());
                }
                Verdict::Reduced => self.load_reduced(stats)?,
                Verdict::ParseWhole => {}
            }
        }
        if self.is_reduced {
            linearise(&mut self.parser, &mut self.syntax, code, stats)?;
            let file = ParsedText::new(&self.syntax, code);
            let matches = timed(&mut stats.matching, || self.near_matches(near, &file))?;
            // The distance of a match with a gap in it could be wrong.
            let has_gap = matches.iter().any(|found| self.has_gap_in(found.span));
            if !has_gap && !self.may_lack_declaration(&file) {
                stats.count_reduced(true);
                return Ok(matches);
            }
            self.is_reduced = false;
        }
        self.load_whole(code, cache, stats)?;
        linearise(&mut self.parser, &mut self.syntax, code, stats)?;
        let file = ParsedText::new(&self.syntax, code);
        timed(&mut stats.matching, || self.near_matches(near, &file))
    }

    /// The near matches in the trees of the latest text.
    pub fn near_matches(
        &self,
        near: &[NearReading],
        file: &ParsedText<'_>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let aliases = if self.compiled.filters.has_qualified_names() {
            file.own_imports().aliases()
        } else {
            Vec::new()
        };
        let target = NearTarget {
            file,
            synonyms: &|reading: &Reading| synonyms(reading, &aliases, file),
            has_gap: &|span| self.has_gap_in(span),
        };
        match near_matches(self.compiled, near, &target) {
            Ok(mut matches) => {
                for (index, found) in &mut matches {
                    let reading = &self.compiled.readings[*index];
                    found.capture_string_parts(reading, &self.syntax, file.code);
                }
                Ok(in_order(matches))
            }
            Err(node) => Err(too_much_work(file, node)),
        }
    }
}

/// An outline knows nothing of stretches, so only such a file can be reduced.
fn is_one_stretch(code: &Code<'_>) -> bool {
    code.stretches().is_none()
}

fn too_much_work(file: &ParsedText<'_>, node: Position) -> SearchError {
    let start = file.syntax.tree.span(node).start;
    SearchError::TooMuchWork(Lines::of(file.code).line_at(start) + 1)
}
